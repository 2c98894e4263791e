"""The instances of a file: one a row, or one down a column. docs/input.md states the rules.

A guess never drops or changes what could be words. Where it might, the row or the file is refused.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from binequal import InputError
from verify.reading.cells import SPACE, Cells, cut, is_missing
from verify.reading.columns import ADVICE, chosen_columns, column_name, skipped_columns, stranger
from verify.reading.headers import Layout, Top, find_top, header_advice, is_numbering
from verify.reading.lines import Line, file_lines
from verify.reading.markup import label_of, outline, plain
from verify.reading.notation import Reading, are_permutations, look_like_letters, read_instance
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
_BY_LINES = "if the file has one word on each line, use decide --words FILE"


class Row(NamedTuple):
    """The words on a line, or the reason why they cannot be taken, and its JSON fields, if any."""

    sheet: str  # empty unless the file has several
    line: int
    reading: Reading | InputError
    fields: Mapping[str, Any] | None = None
    advice: str = ""  # to add to the message if the row is refused, here or by the command


def file_rows(path: Path, layout: Layout, note: Callable[[str], None]) -> Iterator[Row]:
    """Yield the rows of a file, and `note` all that is left out or in doubt."""
    with naming(path):
        for sheet, lines in file_lines(read_bytes(path), layout.literal, note).items():
            top = find_top(lines, layout)
            notes = [f"line {line.number} is taken as a title or header" for line in top.titles]
            yield from (Row(sheet, line.number, InputError(_DOUBT)) for line in top.doubtful)
            if top.rows:
                first, advice = top.rows[0].number, header_advice(top, layout)
                top = _transposed(top, layout, advice) if layout.transpose else top
                for row in _rows(sheet, top, layout, notes):
                    yield row._replace(advice=advice) if row.line == first else row
            for text in notes:
                note(f"sheet {sheet}: {text}" if sheet else text)


def _rows(sheet: str, top: Top, layout: Layout, notes: list[str]) -> Iterator[Row]:
    header, lines = top.names, top.rows
    if header and not layout.literal:
        lines = [_cut_like(top.titles[-1], line) for line in lines]
    first, warnings, too_short = lines[0], dict[str | None, int](), False
    labels = [] if header else _labels(first)
    objects = any(line.fields for line in lines)
    columns = _word_columns(header or labels, lines, layout, notes)
    skips = not layout.columns and not set(range(len(header))) <= set(columns)
    for line in lines:
        texts = line.cells.texts
        if header and line.cells.filled == top.titles[-1].cells.filled and not layout.literal:
            notes.append(f"line {line.number} repeats the header")
            continue
        cells = {i: texts[i] for i in columns if any(texts[i : i + 1])}
        numbering = line is first and is_numbering(list(cells.values()))
        if numbering and layout.header is None:
            notes.append(f"line {line.number} is taken as words; if it is a header, say --header")
        try:
            if labels and len(columns) < len(labels) and _labels(line) != labels:
                raise InputError(f"its labels are not those of line {first.number}")
            if objects and not line.fields:
                raise InputError('it is no valid JSON object with "words", as other rows are')
            if skips and max(cells, default=0) >= len(header):
                raise InputError(f"it has more cells than the header: {ADVICE}")
            reading = _read_row(cells, line.numbers, layout, numbering=numbering)
        except InputError as error:
            too_short |= _DROPPED in str(error)
            yield Row(sheet, line.number, error)
            continue
        yield Row(sheet, line.number, reading, line.fields)
        for i in columns:
            if i not in cells and (layout.columns or any(texts[i:]) or any(header[i : i + 1])):
                notes.append(f"line {line.number} has an empty cell in {column_name(i, header)}")
        warnings.setdefault(reading.warning, line.number)
        warnings.setdefault(_STORED if line.numbers & cells.keys() else None, line.number)
    notes += [f"first on line {number}, {text}" for text, number in warnings.items() if text]
    if too_short and not any(re.match(r"0\d", x) for line in lines for x in line.cells.texts):
        notes.append("no word starts with 0: other rows may have lost leading zeros as well")


def _transposed(top: Top, layout: Layout, advice: str) -> Top:
    """Return a table of one row, with a word from each line: one cell, or all of the line."""
    if top.names and not layout.columns:
        raise InputError("the header has several columns: name the one of the words with --columns")
    header = top.names or [name for line in top.titles[-1:] for name in line.cells.texts]
    chosen = chosen_columns(layout.columns, header, max(len(x.cells.texts) for x in top.rows))
    words = []
    for line in top.rows:
        cells = line.cells.texts[chosen[0] : chosen[0] + 1] if chosen else line.cells.filled
        if len(cells) > 1 and any(len(plain(cell).removeprefix("10")) > 2 for cell in cells):
            cells = [] if re.search(r"[\s,;|]", outline(line.text.strip())) else [line.text.strip()]
        if not any(cells) or line.fields:
            remedy = "use --columns or --input" + (advice if line is top.rows[0] else "")
            raise InputError(f"line {line.number} lacks one clear word: {remedy}")
        words.append(" ".join(cells))
    stored = [i for i, line in enumerate(top.rows) if line.numbers.intersection(chosen or [0])]
    return Top([], [], [Line(top.rows[0].number, Cells(words), numbers=frozenset(stored))], [])


def _word_columns(
    header: Sequence[str], lines: Sequence[Line], layout: Layout, notes: list[str]
) -> list[int]:
    """Return the columns to read, and add a note for each that is left out unasked."""
    rows = [line.cells.texts for line in lines]
    if layout.columns and not layout.transpose:
        return chosen_columns(layout.columns, header, max(map(len, [header, *rows])))
    explicit = layout.literal or any(line.fields for line in lines)
    skipped = {} if explicit else skipped_columns(header, rows)
    for i, reason in skipped.items():
        notes.append(f"{column_name(i, header)} is skipped, as {reason}; --columns overrides this")
    return sorted({i for row in [header, *rows] for i, x in enumerate(row) if x} - skipped.keys())


def _read_row(
    cells: Mapping[int, str], numbers: frozenset[int], layout: Layout, *, numbering: bool
) -> Reading:
    texts = list(cells.values())
    for i, text in cells.items():
        if text == UNCALCULATED:
            raise InputError("a formula was never calculated: recalculate and save the workbook")
        if is_missing(text) and not (len(set(texts)) > 1 and are_permutations(texts)):
            raise InputError(f"{text} is a spreadsheet's error or a missing value, and no word")
        zero = text == "0" and i in numbers and not numbering  # as 0000 and formulas are saved
        if (zero or _NUMBER.fullmatch(text)) and not layout.literal:
            raise InputError(f"a word seems to be rewritten as the number {text}: {_AS_TEXT}")
    if len(texts) < 2:
        raise InputError(f"an instance has two or more words, not {len(texts)}; {_BY_LINES}")
    reading = read_instance(texts, binary=layout.binary, literal=layout.literal)
    guessed, unequal = not (layout.literal or layout.columns), not are_permutations(texts)
    if guessed and unequal and any(text.startswith("#") for text in texts):
        raise InputError("this could be a comment or words: put a space after #, or give --literal")
    if guessed and unequal and reading.warning and re.search(r"[][(){}]", texts[0]):
        raise InputError(
            "the brackets could be letters, or part of a list that goes past this line: "
            "put each instance on one line, or give --literal"
        )
    if guessed and not numbering and look_like_letters(reading.words):
        raise InputError(
            f"this could be {len(texts)} short words, or the letters of longer words: "
            f"put brackets round each word, or give --literal; {_BY_LINES}"
        )
    if len(lengths := dict.fromkeys(str(len(word)) for word in reading.words)) > 1:
        advice = _DROPPED * (min(texts, key=len).isdigit() and min(texts, key=len)[0] != "0")
        advice += f"; if a column holds no words, {ADVICE}" * (len(texts) > 2 and guessed)
        raise InputError(f"unequal lengths ({' and '.join(lengths)}){advice}")
    if guessed and not numbering and (note := stranger(reading.words)):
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
