"""The values in an .xlsx, .xls or .ods workbook. No cell that holds something is read as empty.

Calamine reads an error, and a formula with no saved value, as an empty cell. So an .xlsx is
rewritten before Calamine sees it, and the two other formats are read without it.
"""

import io
import re
import struct
from typing import Any
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from binequal import InputError
from verify.reading import text

UNCALCULATED = "#UNCALCULATED!"  # in place of a formula's value that cannot be trusted

_MOST_CELLS = 20_000_000  # a sheet is held as a full rectangle, which one far cell makes large
_HIDDEN = rb"hidden=.(1|true)|state=.(veryH|h)idden|visibility=.(collapse|filter)|display=.false"
_DOCUMENT_PARTS = {"[Content_Types].xml", "xl/workbook.xml", "content.xml", "META-INF/manifest.xml"}
_ENCRYPTED = (b":encryption-data", "EncryptedPackage".encode("utf-16-le"))

Sheets = dict[str, list[list[Any]]]


def read_workbook(data: bytes) -> tuple[Sheets, bool]:
    """Return the rows of each sheet, and whether any sheet, row or column is hidden."""
    parts: dict[str, bytes] = {}
    try:
        if not data.startswith(b"PK"):
            return _xls(data)
        with ZipFile(io.BytesIO(data)) as archive:
            if not _DOCUMENT_PARTS & set(archive.namelist()):
                raise InputError("this is a ZIP archive, and no workbook: unpack it first")
            if sum(member.file_size for member in archive.infolist()) > text.MAX_BYTES:
                raise InputError(f"unpacked, it is over the limit of {text.MAX_BYTES >> 20} MiB")
            parts = {name: archive.read(name) for name in archive.namelist()}
        hides = any(re.search(_HIDDEN, parts[x]) for x in parts if re.match("xl/work|content", x))
        return _xlsx(parts) if "xl/workbook.xml" in parts else _ods(parts), hides
    except (InputError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException as error:  # damaged bytes raise many kinds, and Calamine may panic
        listing = parts.get("META-INF/manifest.xml", data)
        if "is encrypted" in str(error) or any(mark in listing for mark in _ENCRYPTED):
            raise InputError("the workbook has a password: save it without one") from None
        raise InputError(
            f"this is no .xlsx, .xls or .ods that can be read ({error}): save it as CSV"
        ) from None


def _xlsx(parts: dict[str, bytes]) -> Sheets:
    from python_calamine import CalamineWorkbook

    # A library that writes formulas saves 0 for each, and asks for a calculation on loading.
    stale = re.search(rb"fullCalcOnLoad=.(1|true)|calcMode=.manual", parts["xl/workbook.xml"])
    copy = io.BytesIO()
    formats = _number_formats(parts.get("xl/styles.xml", b"<none/>"))
    with ZipFile(copy, "w") as archive:
        for name, part in parts.items():
            if b"sheetData>" in part:
                part = _zeros_as_text(_faults_as_text(part, bool(stale)), formats)
            archive.writestr(name, part)
    book = CalamineWorkbook.from_filelike(io.BytesIO(copy.getvalue()))
    return {x: book.get_sheet_by_name(x).to_python(skip_empty_area=False) for x in book.sheet_names}


def _faults_as_text(sheet: bytes, stale: bool) -> bytes:
    """Give each error and each uncalculated formula of a sheet's XML a text as its value."""

    def formula(cell: re.Match[bytes]) -> bytes:
        if not stale and re.search(rb"[<:]v\b[^>/]*>[^<]|t=.str.*[<:]v\b", cell[0], re.DOTALL):
            return cell[0]
        return _text_cell(cell[2], UNCALCULATED)

    rows = columns = 0
    for letters, row in re.findall(rb"[<:]c\s[^>]*?\br=.([A-Z]{1,3})(\d+)[^>]*(?<!/)>", sheet):
        column = sum((letter - 64) * 26**i for i, letter in enumerate(reversed(letters)))
        rows = max(rows, int(row))
        columns = max(columns, column)
    _check_size(rows * columns)
    sheet = re.sub(rb"(?s)<(\w+:|)c\b([^>]*)>\s*<\1f\b.*?</\1c>", formula, sheet)
    return re.sub(rb"""\st=["']e["'](?=[^<>]*>)""", b' t="str"', sheet)


def _zeros_as_text(sheet: bytes, formats: dict[int, str]) -> bytes:
    """Give each number that its format fills with zeros the text that it shows."""

    def number(cell: re.Match[bytes]) -> bytes:
        value = re.search(rb"[<:]v>(\d+(?:\.0)?)<", cell[0])
        if not value or re.search(rb"\st=.[^n]", cell[2]):
            return cell[0]
        computed = bool(re.search(rb"<(\w+:|)f\b", cell[0]))
        shown = _with_zeros(float(value[1]), formats.get(int(cell[3]), ""), computed)
        return _text_cell(cell[2], shown) if shown else cell[0]

    return re.sub(rb"(?s)<(\w+:|)c\b([^>]*\ss=.(\d+)[^>]*)(?<!/)>.*?</\1c>", number, sheet)


def _text_cell(attributes: bytes, value: str) -> bytes:
    place = b"".join(re.findall(rb"\sr=.\w+.", attributes))
    return b'<c%b t="str"><v>%b</v></c>' % (place, value.encode())


def _number_formats(styles: bytes) -> dict[int, str]:
    """Return the custom number format of each style of an .xlsx."""
    root = fromstring(styles)
    codes = {x.get("numFmtId"): x.get("formatCode", "") for x in root.iterfind("{*}numFmts/*")}
    return dict(enumerate(codes.get(x.get("numFmtId"), "") for x in root.iterfind("{*}cellXfs/*")))


def _with_zeros(number: float, code: str, computed: bool = False) -> str | None:
    """Return the digits of a whole number, if its format fixes how many there are.

    A `computed` 0 is not trusted: it is what libraries save for a formula that they only write.

    >>> _with_zeros(110, "0000"), _with_zeros(110, "00"), _with_zeros(110, "0.000")
    ('0110', None, None)
    """
    width = code.count("0") if re.fullmatch(r"0(?:0|\\?[ -])*", code) else 0
    exact = 0 <= number < 10 ** min(width, 15) and number % 1 == 0  # a cell keeps 15 digits
    if not exact or width < 2:
        return None
    return UNCALCULATED if computed and number == 0 else f"{number:0{width}.0f}"


def _xls(data: bytes) -> tuple[Sheets, bool]:
    import xlrd

    def value(cell: xlrd.sheet.Cell, computed: bool) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_TEXT:  # an empty one is the saved value of a formula
            return cell.value or UNCALCULATED
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            code = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            return _with_zeros(cell.value, code or "", computed) or cell.value
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def next_record() -> tuple[int, int, bytes]:
        """Note the place of each formula as xlrd reads it, for its cells do not say so."""
        code, length, record = xlrd.book.Book.get_record_parts(book)
        if code in xlrd.biffh.XL_FORMULA_OPCODES:
            formulas.add(struct.unpack_from("<HH", record))
        return code, length, record

    options = {"formatting_info": True, "ragged_rows": True, "on_demand": True}
    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), **options)
    book.get_record_parts = next_record
    formulas: set[tuple[int, ...]] = set()
    sheets: Sheets = {}
    for sheet in book:
        sheets[sheet.name] = [
            _trimmed([value(cell, (r, c) in formulas) for c, cell in enumerate(row)])
            for r, row in enumerate(sheet)
        ]
        formulas.clear()
    lines = [line for x in book for line in (*x.rowinfo_map.values(), *x.colinfo_map.values())]
    hides = any(sheet.visibility for sheet in book) or any(line.hidden for line in lines)
    return sheets, hides


def _trimmed(values: list[object]) -> list[object]:
    while values and values[-1] == "":
        values.pop()
    return values


def _ods(parts: dict[str, bytes]) -> Sheets:
    sheets: Sheets = {}
    for table in fromstring(parts["content.xml"]).iterfind(".//{*}spreadsheet/{*}table"):
        rows = sheets.setdefault(_attributes(table)["name"], [])
        for row in table.iterfind(".//{*}table-row"):
            values = [x for cell in row for x in [_ods_value(cell)] * _repeats(cell, "columns")]
            rows += [_trimmed(values)] * _repeats(row, "rows")
            _check_size(len(rows) * max(len(values), 1))
    return sheets


def _ods_value(cell: Element) -> object:
    """Return the text that a cell shows, or its number if it shows that plainly."""
    given = _attributes(cell)
    for blank in (x for x in cell.iter() if x.tag.endswith(("}s", "}tab", "}line-break"))):
        blank.text = " "
    shown = " ".join("".join(paragraph.itertext()) for paragraph in cell.iterfind("{*}p"))
    shown = shown or given.get("string-value") or given.get("value", "")
    if given.get("value-type") == "float" and re.fullmatch(r"0|[1-9][0-9]*", shown):
        return float(given.get("value", shown))
    if given.get("value") == "0" and "formula" in given and re.fullmatch("0[0 -]+", shown):
        return UNCALCULATED
    return given.get("date-value") or shown or (UNCALCULATED if "formula" in given else "")


def _attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.items()}


def _repeats(element: Element, kind: str) -> int:
    count = int(_attributes(element).get(f"number-{kind}-repeated", 1))
    _check_size(count)
    return count


def _check_size(cells: int) -> None:
    if cells > _MOST_CELLS:
        raise InputError(f"a sheet spans {cells:,} cells; the limit is {_MOST_CELLS:,}")
