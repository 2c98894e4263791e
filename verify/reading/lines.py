"""The lines of a text or of a workbook's sheets, as cells, without comments and tables' rules."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from binequal.words import spelled
from verify.reading.cells import Cells, comment_start, cut
from verify.reading.json_rows import as_json, json_rows, nested_table, parsed, table_of_lists
from verify.reading.text import WORKBOOK_MARKS, decode
from verify.reading.workbooks import read_workbook

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
_LAYOUT = re.compile(
    r'\s*(?:"?sep=|```\w*\s*$|'
    r"\|[ :]*---[-|: ]*$|\\(?:hline|\w+rule|(?:begin|end)\{tabular\}\S*)\s*$)"
)
# A line goes on past a line end only inside a quoted cell, and a comment opens no cell.
_LINE = re.compile(r'(?:(?<![^\s,;])"(?:[^"]|"")*+"(?![^\s,;])|[^\n#])*+.*\n?')


class Line(NamedTuple):
    """A line of a table, with its number from 1."""

    number: int
    cells: Cells
    text: str = ""
    numbers: frozenset[int] = frozenset()  # the cells that a workbook stores as numbers
    fields: Mapping[str, Any] | None = None  # of a JSON object; the cells are its "words"
    doubt: str | None = None  # why the line is a bad row; it then has no cells


def file_lines(
    data: bytes, literal: bool, note: Callable[[str], None], refusal: Callable[[str], str | None]
) -> dict[str, Iterator[Line]]:
    """Return the lines of each sheet. A text is a sheet named "", and a comment has no cells.

    `refusal` may say why a line of text is a bad row, before the work of cutting it.
    """

    def text_line(number: int, text: str) -> Line:
        if doubt := refusal(text):
            return Line(number, Cells([]), doubt=doubt)
        return _text_line(number, text, literal)

    if not data.startswith(WORKBOOK_MARKS):
        text = spelled(decode(data)).translate(_INVISIBLE)
        texts = _numbered(text) if literal else json_rows(text) or _numbered(text)
        return {"": (text_line(n, x) for n, x in texts if x and not _LAYOUT.match(x))}
    book, hides = read_workbook(data)
    if hides:
        note("hidden sheets, rows and columns are read like the others")
    return {
        name: (_sheet_line(n, row, literal) for n, row in enumerate(rows, 1) if row)
        for name, rows in book.items()
    }


def _numbered(text: str) -> Iterator[tuple[int, str]]:
    number = 1
    for line in _LINE.findall(text):
        yield number, line.removesuffix("\n").replace("\n", " ")
        number += line.count("\n")


def _text_line(number: int, text: str, literal: bool) -> Line:
    fields = parsed(text)
    if isinstance(fields, dict) and isinstance(words := fields.get("words"), list) and words:
        texts = [x if isinstance(x, str) and x else as_json([] if x == "" else x) for x in words]
        line = Line(number, Cells(texts, ","), fields=fields)
    else:
        line = Line(number, cut(text, literal=literal), text)
    if not literal and (doubt := nested_table(fields) or table_of_lists(text, line.cells.filled)):
        return Line(number, Cells([]), doubt=doubt)
    return line


def _sheet_line(number: int, values: Sequence[object], literal: bool) -> Line:
    numbers = frozenset(i for i, value in enumerate(values) if type(value) in (int, float))
    texts = [f"{value:.15G}" if i in numbers else str(value) for i, value in enumerate(values)]
    texts = [" ".join(spelled(text).translate(_INVISIBLE).splitlines()).strip() for text in texts]
    filled = [text for text in texts if text]
    if len(filled) == 1 and not numbers:
        return _text_line(number, filled[0], literal)
    if filled and comment_start(filled) == 0 and filled[0] != "#":
        return Line(number, Cells([]), filled[0])
    texts = [re.sub(r"^'(?=\d+$)", "", text) for text in texts]
    return Line(number, Cells(texts, "\t"), numbers=numbers)
