"""The lines of a text or of a workbook's sheets, as cells, without comments and tables' rules."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from binequal.words import spelled
from verify.reading.cells import Cells, comment_start, cut
from verify.reading.json_rows import as_json, json_rows, nested_table, parsed, table_of_lists
from verify.reading.quotes import QUOTED_CELL, refuse_quoted_rows
from verify.reading.rules import borders, plain_rules
from verify.reading.text import WORKBOOK_MARKS, decode
from verify.reading.workbooks import read_workbook

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
_LAYOUT = re.compile(
    r'\s*(?:"?sep=|```\w*\s*$|'
    r"\|[ :]*---[-|: ]*$|\\(?:hline|\w+rule|(?:begin|end)\{tabular\}\S*)\s*$)"
)
# A line goes on past a line end only inside a quoted cell, and a comment opens no cell.
_LINE = re.compile(rf"(?:{QUOTED_CELL}|[^\n#])*+.*\n?")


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
        joined = text.replace("\n", " ")
        if doubt := refusal(joined):
            return Line(number, Cells([]), doubt=doubt)
        line = _text_line(number, joined, literal)
        refuse_quoted_rows(number, text, line.cells)
        return line

    if not data.startswith(WORKBOOK_MARKS):
        text = spelled(decode(data)).translate(_INVISIBLE)
        texts = _numbered(text) if literal else json_rows(text) or _without_rules(text, note)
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
        yield number, line.removesuffix("\n")
        number += line.count("\n")


def _without_rules(text: str, note: Callable[[str], None]) -> list[tuple[int, str]]:
    """Return the numbered lines, without the rules that only the other lines tell from words."""
    lines = [(number, line) for number, line in _numbered(text) if line.strip()]
    texts = [line.strip() for _, line in lines]
    sure = borders(texts)
    guessed = plain_rules(["" if i in sure else x for i, x in enumerate(texts)])
    for i in sorted(guessed):
        note(f"line {lines[i][0]} is taken as a rule; if it has words, give --literal")
    return [line for i, line in enumerate(lines) if i not in sure and i not in guessed]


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
