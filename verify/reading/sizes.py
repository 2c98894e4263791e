"""Refuse what is far past a limit before it is cut into cells, which would take seconds."""

from collections.abc import Iterable

from binequal import InputError, limits
from verify.reading.headers import Layout
from verify.reading.lines import Line
from verify.reading.markup import SUITS

_HUGE = 100_000  # characters in a line
_MOST_LINES = 3 * limits.WORDS  # of one instance, with its titles


def too_long(layout: Layout, text: str) -> str | None:
    """Refuse a huge line at once if, whichever cells are its words, one of them is too long."""
    if len(text) < _HUGE or "#" in text:
        return None
    cells = text.replace(",", " ").replace(";", " ").split(maxsplit=3)
    errors = []
    for cell in (cell.strip("\"'[]") for cell in cells):
        try:
            if cell.isalnum() or not cell.strip(SUITS):
                layout.check_length(len(cell))
        except InputError as error:
            errors.append(str(error))
    spare = 0 if layout.transpose else 1  # a row has two words or more
    return errors[0] if errors and len(cells) <= min(len(errors) + spare, 3) else None


def all_lines(lines: Iterable[Line], layout: Layout) -> list[Line]:
    """Return the lines of a sheet. Stop early if they are far too many for one instance."""
    found = []
    filled = 0
    for line in lines:
        found.append(line)
        filled += bool(line.cells.filled or line.doubt)
        if layout.transpose and filled > _MOST_LINES:
            raise InputError(
                f"it has more than {_MOST_LINES} lines, and an instance has 2 to {limits.WORDS} "
                "words: for an instance on each line, use --input"
            )
    return found
