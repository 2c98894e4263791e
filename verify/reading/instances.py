"""The instances of a file: one a row, or one down a column.

docs/reference/input.md states the rules.

A guess never drops or changes what could be words. Where it might, the row or the file is refused.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from binequal import InputError
from verify.reading import columns as table
from verify.reading.cells import SPACE, cut, is_missing
from verify.reading.columns import ADVICE, cell_at, column_name, letters_of
from verify.reading.headers import Layout, Top, find_top, is_numbering
from verify.reading.labels import column_labels, field_labels
from verify.reading.lines import Line, file_lines
from verify.reading.markup import SUITS, label_of, outline, plain
from verify.reading.notation import Reading, are_permutations, look_like_letters, read_instance
from verify.reading.quotes import refuse_joined_cells
from verify.reading.sizes import all_lines, too_long
from verify.reading.text import naming, read_bytes
from verify.reading.workbooks import UNCALCULATED

_NUMBER = re.compile(
    r"\d(?:[.,]\d+)?[Ee]\+\d+|\d+\.0+|\d{3,},0+|[1-9]\d{0,2}(?:[,.']\d{3})+(?:\.0+)?"
    r"|\d{4}-\d\d-\d\d(?:[ T][\d:]+)?"
)
_AS_TEXT = "format the cells as text, enter the words again, and save"
_STORED = f"a word is stored as a number, and may have lost leading zeros: {_AS_TEXT}"
_DROPPED = f"; if a spreadsheet dropped leading zeros, {_AS_TEXT}"
_DOUBT = "this could be a header or words: start the line with #, or give --header or --no-header"
_COMMENT = "# starts a comment, but could be in a word: put a space after #, or remove the #"
_WIDE = "it has more cells than the header names: put each word in one cell, or name every column"
_NOT_CALCULATED = (
    "a formula was never calculated, or its saved value is empty or 0: "
    "recalculate and save the workbook, or replace the formula by its value"
)
_SHIFTS = "enter its word, or the later words would get the wrong labels"
_BY_LINES = "; if the file has one word on each line, use decide --words FILE"


class InstanceLine(NamedTuple):
    """A line of a file, with its words, or with the error that makes it a bad row."""

    sheet: str  # empty unless the file has several
    line: int
    reading: Reading | InputError
    fields: Mapping[str, Any] | None = None


def file_rows(path: Path, layout: Layout, note: Callable[[str], None]) -> Iterator[InstanceLine]:
    """Yield the rows of a file. Call `note` with each warning, such as for a skipped column."""
    with naming(path):
        sheets = file_lines(read_bytes(path), layout.literal, note, partial(too_long, layout))
        book = {name: all_lines(lines, layout) for name, lines in sheets.items()}
        several = sum(any(line.cells.filled for line in lines) for lines in book.values()) > 1
        for name, lines in book.items():
            for line in lines:
                if layout.transpose and not line.cells.filled and re.match(r"[^#]*#\S", line.text):
                    raise InputError(f"line {line.number}: {_COMMENT}")
            sheet = name if several else ""
            top = find_top([x for x in lines if x.cells.filled], layout)
            _refuse_shifted_columns(top, layout)
            notes = [f"line {line.number} is taken as a title or header" for line in top.titles]
            rows = [InstanceLine(sheet, x.number, InputError(x.doubt)) for x in lines if x.doubt]
            rows += [InstanceLine(sheet, line.number, InputError(_DOUBT)) for line in top.doubtful]
            if top.rows and layout.transpose:
                rows.append(
                    InstanceLine(sheet, top.rows[0].number, _read_column(top, layout, notes))
                )
                yield from rows  # the doubts come first, as any of them refuses the file
            else:
                rows += _rows(sheet, top, layout, notes) if top.rows else []
                yield from sorted(rows, key=lambda row: row.line)
            for text in notes:
                note(f"sheet {sheet}: {text}" if sheet else text)


def _refuse_shifted_columns(top: Top, layout: Layout) -> None:
    """Where cells are told apart by their columns, refuse a row in which quotes join some."""
    models = top.titles[-1:] or (top.rows if layout.columns else [])
    width = max((len(line.cells.texts) for line in models), default=0)
    for line in top.rows:
        refuse_joined_cells(line.number, line.text, line.cells, width)


def _rows(sheet: str, top: Top, layout: Layout, notes: list[str]) -> Iterator[InstanceLine]:
    header = top.names
    lines = top.rows
    if header and not layout.literal:
        lines = [_cut_like(top.titles[-1], line) for line in lines]
    first = lines[0]
    warnings: dict[str | None, int] = {}
    too_short = False
    labels = [] if header else _labels(first)
    objects = any(line.fields for line in lines)
    titles = [x.cells.texts for x in top.titles if x.cells.separator == first.cells.separator]
    heading = header or (titles[-1] if titles else [])
    columns = _word_columns(header or labels, lines, layout, notes)
    skips = not layout.columns and not set(range(len(header))) <= set(columns)
    for line in lines:
        texts = line.cells.texts
        if header and line.cells.filled == top.titles[-1].cells.filled and not layout.literal:
            notes.append(f"line {line.number} repeats the header")
            continue
        cells = {i: texts[i] for i in columns if cell_at(texts, i)}
        numbering = line is first and is_numbering(list(cells.values()))
        if numbering and layout.header is None:
            notes.append(f"line {line.number} is taken as words; if it is a header, say --header")
        try:
            if labels and len(columns) < len(labels) and _labels(line) != labels:
                raise InputError(f"its labels differ from those of line {first.number}")
            if objects and line.text.lstrip().startswith("{"):
                raise InputError('it is not a valid JSON object with "words", as other rows are')
            unnamed = skips and max(cells, default=0) >= len(header)
            if unnamed or ((skips or layout.columns) and table.overflows(texts, heading, columns)):
                raise InputError(_WIDE)
            if len(cells) < 2 <= len(columns) and header:
                empty = column_name(min(set(columns) - set(cells)), header)
                raise InputError(f"{empty} is empty: enter its word, or remove the row")
            groups = field_labels(line.fields or {})
            if groups is not None and layout.columns:
                raise InputError('its "groups" are for all its words in order: drop --columns')
            gaps = [i for i in columns if _is_gap(i, texts, header, layout)]
            if layout.label_count and gaps:
                raise InputError(f"{column_name(gaps[0], header)} is empty: {_SHIFTS}")
            own = layout._replace(label_count=len(groups)) if groups else layout
            reading = _read_row(cells, line.numbers, own, numbering=numbering)
        except InputError as error:
            too_short |= _DROPPED in str(error)
            yield InstanceLine(sheet, line.number, error)
            continue
        yield InstanceLine(sheet, line.number, reading._replace(groups=groups), line.fields)
        for i in gaps:
            notes.append(f"line {line.number} has an empty cell in {column_name(i, header)}")
        warnings.setdefault(reading.warning, line.number)
        warnings.setdefault(_STORED if line.numbers & cells.keys() else None, line.number)
    notes += [f"first on line {number}, {text}" for text, number in warnings.items() if text]
    if too_short and not any(re.match(r"0\d", x) for line in lines for x in line.cells.texts):
        notes.append("no word starts with 0: other rows may have lost leading zeros as well")


def _is_gap(i: int, texts: Sequence[str], header: Sequence[str], layout: Layout) -> bool:
    """Tell whether a cell is empty, and is not just past the end of a shorter row."""
    return not cell_at(texts, i) and bool(layout.columns or any(texts[i:]) or cell_at(header, i))


def _read_column(top: Top, layout: Layout, notes: list[str]) -> Reading:
    """Read one instance, with a word from each line: one cell, or all of the line."""
    if len(top.rows) < 2 and not top.titles:
        raise InputError("--words needs two or more lines of words, not 1: for a row, use --input")
    if top.names and not layout.columns:
        raise InputError("the header has several columns: name the one of the words with --columns")
    header = top.names or [name for line in top.titles[-1:] for name in line.cells.texts]
    width = max(len(line.cells.texts) for line in top.rows)
    chosen = table.chosen_columns(layout.columns, header, width)
    labelling = table.chosen_columns(layout.group_by, header, width, "--group-by")
    if set(chosen) & set(labelling):
        raise InputError("--group-by names the column of the words: name that of their labels")
    groups = column_labels(top, labelling) if labelling else None
    words = {line.number: _word_of(line, chosen) for line in top.rows}
    lengths = {len(letters_of(word)) for word in words.values()}
    if chosen and len(header) <= chosen[0] and max(lengths) <= 2:  # it may be a word's first cell
        header = ["unnamed"] * (chosen[0] + 1)
    for line in top.rows:
        if layout.literal and not chosen and len(line.cells.filled) > 1:
            raise InputError(f"line {line.number} has separators: remove them, or drop --literal")
        if chosen and not line.fields and not words[line.number]:
            empty = f"line {line.number} has no word in {column_name(chosen[0], header)}"
            raise InputError(f"{empty}: enter its word, or remove the row")
        if line.fields or not words[line.number]:
            raise InputError(f"line {line.number} is not one clear word: use --columns or --input")
        if chosen and table.overflows(line.cells.texts, header, chosen):
            raise InputError(f"line {line.number}: {_WIDE}")
    for line in _guessed_titles(top, layout):
        text = _word_of(line, chosen)
        name = "".join(letters_of(text))
        given = text.lower() in map(str.lower, layout.columns)
        usual = table.names_words(name) or table.names_metadata(name)
        if len(letters_of(text)) in lengths and not (usual or given):
            raise InputError(f"line {line.number}: {_DOUBT}")
    if labelling:
        _refuse_words_in_titles(top, layout, list(words.values()))
    stored = frozenset(x.number for x in top.rows if x.numbers.intersection(chosen or [0]))
    reading = _read_row(words, stored, layout, numbering=False)
    loose = [x for line in top.rows if not chosen and _is_loose(line) for x in line.cells.filled]
    uniform = are_permutations(reading.words) and len(set(map(str.isdigit, loose))) == 1
    if "".join(loose).strip(SUITS) and not uniform:
        raise InputError(
            "a cell could be a letter, an input or a row's number: put brackets round each word, "
            "or put it in one cell and give --columns"
        )
    notes += filter(None, [reading.warning, _STORED if stored else None])
    return reading._replace(groups=groups)


def _guessed_titles(top: Top, layout: Layout) -> list[Line]:
    """Return the titles, without the first line if --header says that it is one."""
    return top.titles[1:] if layout.header else top.titles


def _refuse_words_in_titles(top: Top, layout: Layout, words: Sequence[str]) -> None:
    """A row with a missing cell must not pass for a title, whichever column its word is in."""
    letters = {letter for word in words for letter in letters_of(word)}
    length = len(letters_of(words[0]))
    for line in _guessed_titles(top, layout):
        cells = map(letters_of, line.cells.filled)
        if length > 1 and any(len(cell) == length and set(cell) <= letters for cell in cells):
            raise InputError(f"line {line.number}: {_DOUBT}")


def _word_of(line: Line, chosen: Sequence[int]) -> str:
    """Return the chosen cell, or else the whole line, or "" if that may be several words."""
    cells = [cell_at(line.cells.texts, chosen[0])] if chosen else line.cells.filled
    if len(cells) > 1 and any(len(plain(cell).removeprefix("10")) > 2 for cell in cells):
        return "" if _is_loose(line) or are_permutations(cells) else line.text.strip()
    return " ".join(cells)


def _is_loose(line: Line) -> bool:
    """Tell whether a line has several cells, with no brackets or quotes round them."""
    return len(line.cells.filled) > 1 and not re.fullmatch(r"[^\s,;|]+", outline(line.text.strip()))


def _word_columns(
    header: Sequence[str], lines: Sequence[Line], layout: Layout, notes: list[str]
) -> list[int]:
    """Return the columns to read. Without --columns, add a note for each one that is skipped."""
    rows = [line.cells.texts for line in lines]
    if layout.columns:
        return table.chosen_columns(layout.columns, header, max(map(len, [header, *rows])))
    explicit = layout.literal or any(line.fields for line in lines)
    if header and not explicit and table.names_metadata(header[-1]):
        rows = [row[: len(header)] for row in rows]  # a last column of notes may have separators
    skipped = {} if explicit else table.skipped_columns(header, rows)
    for i, reason in skipped.items():
        notes.append(f"{column_name(i, header)} is skipped, as {reason}; --columns overrides this")
    if [name.lower() for i, name in enumerate(header) if i not in skipped] == ["v", "u"]:
        notes.append("v comes first, so it is the first word; --columns u,v overrides this")
    return sorted({i for row in [header, *rows] for i, x in enumerate(row) if x} - skipped.keys())


def _read_row(
    cells: Mapping[int, str], numbers: frozenset[int], layout: Layout, *, numbering: bool
) -> Reading:
    texts = list(cells.values())
    by_lines = "" if layout.transpose else _BY_LINES
    for i, text in cells.items():
        if text == UNCALCULATED:
            raise InputError(_NOT_CALCULATED)
        if is_missing(text) and not (len(set(texts)) > 1 and are_permutations(texts)):
            raise InputError(f"{text} is a spreadsheet's error or a missing value: enter the word")
        zero = text == "0" and i in numbers and not numbering  # as 0000 and formulas are saved
        if (zero or _NUMBER.fullmatch(text)) and not layout.literal:
            raise InputError(f"a word seems to be rewritten as the number {text}: {_AS_TEXT}")
    if len(texts) < 2:
        raise InputError(f"an instance has two or more words, not {len(texts)}{by_lines}")
    reading = read_instance(texts, binary=layout.binary, literal=layout.literal)
    guessed = not (layout.literal or layout.columns)
    unequal = not are_permutations(texts)
    if guessed and unequal and any(text.startswith("#") for text in texts):
        raise InputError("this could be a comment or words: put a space after #, or give --literal")
    if guessed and unequal and reading.warning and re.search(r"[][(){}]", texts[0]):
        raise InputError(
            "the brackets could be letters, or part of a list that goes past this line: "
            "put each instance on one line, or give --literal"
        )
    if guessed and not numbering and look_like_letters(reading.words, layout.label_count):
        raise InputError(
            f"this could be {len(texts)} short words, or the letters of longer words: "
            f"put brackets round each word, or give --literal{by_lines}"
        )
    if len(lengths := dict.fromkeys(str(len(word)) for word in reading.words)) > 1:
        shortest = min(texts, key=len)
        advice = _DROPPED if shortest.isdigit() and shortest[0] != "0" else ""
        if len(texts) > 2 and guessed:
            advice += f"; if a column holds no words, {ADVICE}"
        raise InputError(f"unequal lengths ({' and '.join(lengths)}){advice}")
    if guessed and not numbering and (note := table.possible_note(reading.words)):
        raise InputError(f"{note!r} could be a word or a note: {ADVICE}")
    return reading


def _cut_like(header: Line, line: Line) -> Line:
    """Cut a row at the separator of its header, if that gives it the header's columns."""
    separator = header.cells.separator
    if line.text and separator not in (SPACE, line.cells.separator):
        cells = cut(line.text, separator=separator)
        if len(cells.texts) == len(header.cells.texts):
            return line._replace(cells=cells)
    return line


def _labels(line: Line) -> list[str]:
    labels = [label_of(text) for text in line.cells.filled]
    return labels if all(labels) and not are_permutations(line.cells.filled) else []
