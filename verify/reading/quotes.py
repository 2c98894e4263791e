"""Double quotes that may open no cell, such as ditto marks. Two of them hide what is between."""

import re

from binequal import InputError
from verify.reading.cells import Cells, cut
from verify.reading.markup import SUITS
from verify.reading.notation import are_permutations

QUOTED_CELL = r'(?<![^\s,;])"(?:[^"]|"")*+"(?![^\s,;])'


def refuse_quoted_rows(number: int, text: str, cells: Cells) -> None:
    """Refuse a row that goes on past a line end, if its quotes may hide another row."""
    if "\n" not in text:
        return
    inside = [quoted[1:-1] for quoted in re.findall(QUOTED_CELL, text) if "\n" in quoted]
    if any(_is_between_dittos(x) or _holds_a_row(x, cells) for x in inside):
        last = number + text.count("\n")
        raise InputError(
            f"lines {number} to {last} could be one row with a quoted cell, or "
            'several rows: write out what a ditto mark (") stands for, remove a stray quote, '
            "or put the cell on one line"
        )


def refuse_joined_cells(number: int, text: str, cells: Cells, width: int) -> None:
    """Refuse a row that lacks cells and has two lone quotes, as its columns may have shifted."""
    if len(cells.texts) < width and len(re.findall(r'(?<![^\s,;])"(?![^\s,;])', text)) > 1:
        raise InputError(
            f"line {number} lacks cells, as two quotes make one cell of several: "
            'write out what a ditto mark (") stands for'
        )


def _is_between_dittos(inside: str) -> bool:
    """Tell whether both quotes round a text are cells of their own, in lines with other cells."""
    first, *_, last = inside.split("\n")
    alone = all(end.isspace() or end in ",;" for end in (inside[0], inside[-1]))
    return alone and bool(first.strip() or last.strip())


def _holds_a_row(inside: str, row: Cells) -> bool:
    first, *whole, last = inside.split("\n")
    # Two quotes in one column hide the end of one row and the start of another, which make a row.
    return any(_is_like(cut(line), row) for line in [*whole, last + first])


def _is_like(line: Cells, row: Cells) -> bool:
    """Tell whether a line has the columns of a row, with a like word in one of them."""
    if line.separator != row.separator or abs(len(line.texts) - len(row.texts)) > 1:
        return False
    pairs = [pair for pair in zip(line.texts, row.texts) if min(map(len, pair)) > 1]
    return any(are_permutations(x) or re.fullmatch(rf"[\d{SUITS}]+", "".join(x)) for x in pairs)
