"""Where the titles and the header of a table end. A row that may be data is never skipped."""

import re
from collections.abc import Callable, Sequence
from itertools import permutations
from string import digits
from typing import NamedTuple

from verify.reading.cells import SPACE, Cells, is_missing
from verify.reading.columns import counts_rows, letters_of, names_metadata, names_words
from verify.reading.lines import Line
from verify.reading.markup import SUITS, plain
from verify.reading.notation import MISENCODED, are_permutations

_DATE_OR_TIME = r"\b\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\b|\b\d\d?:\d\d(?::\d\d)?\b"
_SAMPLE = 200  # lines from which the letters of a table are learnt


def _any_length(n: int) -> None:
    """Accept words of every length."""


class Layout(NamedTuple):
    """What the options say about a table. `header` is None unless the user says if it has one."""

    binary: bool = False
    header: bool | None = None
    columns: Sequence[str] = ()
    literal: bool = False
    transpose: bool = False  # one instance, with a word on each line
    check_length: Callable[[int], object] = _any_length  # raises InputError if words are too long
    group_by: Sequence[str] = ()  # the columns of the labels of that instance
    label_count: int = 0  # of the labels that the command gives to the words of each instance


class Top(NamedTuple):
    """A table's titles (the header is the last), lines that may be titles or words, and rows."""

    titles: list[Line]
    doubtful: list[Line]
    rows: list[Line]
    names: list[str]  # of the columns, if there is a header


def find_top(lines: list[Line], layout: Layout) -> Top:
    """Split the lines into titles and rows. Unless an option says so, no title looks like words."""
    top = Top([], [], [], [])
    sample = [line.cells.filled for line in lines[:_SAMPLE]]
    sure = [row for row in sample if are_permutations(list(map(letters_of, row)))]
    if len(sample) > 1 and (layout.transpose or len(sample[-1]) == 1):
        sure.append(sample[-1])
    known = {x for row in sure for cell in row for x in "".join(letters_of(cell))}
    textual = any(map(str.isalpha, known)) or not any(map(_has_numeric_words, sample))
    alphabet = known or set("" if textual else digits + SUITS)
    names = {name.casefold() for name in [*layout.columns, *layout.group_by] if not name.isdigit()}
    found = False  # a row that is surely the header
    for at, line in enumerate(lines):
        cells = line.cells
        below = [other.cells for other in lines[at + 1 : at + _SAMPLE]]
        numbering = is_numbering(cells.filled)
        data = _is_data(cells, known)
        named = any(text.casefold() in names for text in cells.texts)
        foreign = data and _is_other_text(cells, alphabet)
        if layout.header is False or line.fields:
            title = False
        elif found:
            title = not data and _is_header(cells) and not _is_header(top.titles[-1].cells)
        elif top.titles and data and not (numbering or foreign):
            title = False
        elif named or ((numbering or not data) and _heads_an_index(cells, below)):
            title = True
            found = True
        elif layout.header and not (top.titles and foreign):
            title = True
            found = data or _is_as_wide(cells, below)
        elif not foreign and (data or layout.binary or not _could_be_words(cells, below, textual)):
            title = not data
            found = _is_header(cells) and sum(map(names_words, cells.filled)) > 1
        else:
            top.doubtful.append(line)
            continue
        if not title:
            columns = _column_names(top.titles[-1].cells, [cells, *below]) if top.titles else []
            return top._replace(rows=lines[at:], names=columns)
        top.titles.append(line)
    return top


def is_numbering(texts: Sequence[str]) -> bool:
    """Tell whether a row is 0, 1, 2, ... or 1, 2, 3, ..., as columns are numbered."""
    return len(texts) > 1 and counts_rows(texts)


def _is_data(cells: Cells, known: set[str]) -> bool:
    """Tell whether a row looks like words, even like mistyped ones."""
    texts = cells.filled
    words = ["".join(letters_of(cell)) for cell in cells.filled]
    if are_permutations(words) or are_permutations(texts) or set("".join(words)) <= known:
        return True
    if _is_header(cells):
        return False
    damaged = any(is_missing(x) or re.match(MISENCODED, x) or x[0] in "[\\" for x in texts)
    parts = re.findall(r"\w{3,}", " ".join(words))[:_SAMPLE]
    letters = "".join(words)
    alike = any(set(u) <= set(v) for u, v in permutations(parts, 2))
    few_letters = letters.isalpha() and len(set(letters)) <= 3 < len(letters)
    numbered = bool(_numbers(texts)) and (len(texts) > 1 or not texts[0][0].isalpha())  # not n=4
    weak_sign = (alike or few_letters or numbered) and not _is_prose(cells)
    return damaged or _has_numeric_words(texts) or weak_sign


def _is_other_text(cells: Cells, alphabet: set[str]) -> bool:
    """Tell whether a row has text, and no word in the alphabet of the table, if that is known."""
    words = ["".join(letters_of(cell)) for cell in cells.filled if not is_missing(cell)]
    like_words = are_permutations(words) or any(set(word) <= alphabet for word in words)
    return bool(alphabet and re.search(r"[^\W\d_]{3}", " ".join(words))) and not like_words


def _could_be_words(cells: Cells, below: Sequence[Cells], textual: bool) -> bool:
    """Tell whether a top row could be an instance. Among `textual` words, typos count too."""
    texts = cells.filled
    if _is_header(cells) and not textual:  # such as u,v above rows of bits
        return False
    named = any((len(x) > 1 and names_words(x)) or names_metadata(x) for x in texts)
    lengths = {len(x) for x in texts}
    word_lengths = {len(letters_of(x)) for x in texts}
    even = len(texts) > 1 and (len(lengths) == 1 or len(word_lengths) == 1)
    if _is_prose(cells) and texts[0].istitle():
        return even and all(row.separator == SPACE for row in below[-1:])
    return (even and not _is_header(cells)) if named else (even or textual)


def _numbers(texts: Sequence[str]) -> list[str]:
    """Return the parts of a row that have a suit, or are mostly digits, and are no date."""
    parts = re.findall(rf"[\w{SUITS}]+", re.sub(_DATE_OR_TIME, "", plain(" ".join(texts))))
    return [x for x in parts if set(x) & set(SUITS) or 2 * sum(map(str.isdigit, x)) > len(x)]


def _has_numeric_words(texts: Sequence[str]) -> bool:
    numbers = _numbers(texts)
    bits = sum(len(number) for number in numbers if not number.strip("01" + SUITS))
    return len(numbers) > 3 or bits > 3 or sum(len(number) > 1 for number in numbers) > 1


def _is_prose(cells: Cells) -> bool:
    first, *rest = cells.filled
    return cells.separator == SPACE and first[:3].isalpha() and (first.istitle() or len(rest) > 1)


def _is_header(cells: Cells) -> bool:
    return len(cells.filled) > 1 and all(names_words(x) or names_metadata(x) for x in cells.filled)


def _is_as_wide(cells: Cells, below: Sequence[Cells]) -> bool:
    return len(cells.filled) > 1 and any(
        (cells.separator == SPACE) == (row.separator == SPACE)
        and len(row.filled) <= len(cells.texts)
        and len(cells.filled) <= len(row.texts)
        for row in below[-1:]
    )


def _column_names(cells: Cells, below: Sequence[Cells]) -> list[str]:
    """Return the names in the last title, with an empty one for an index that has none."""
    if _lacks_the_index(cells, below):
        return ["", *cells.texts]
    return cells.texts if _is_as_wide(cells, below) or _is_header(cells) else []


def _heads_an_index(cells: Cells, below: Sequence[Cells]) -> bool:
    """Recognize the header that pandas and R write over a table with an index."""
    names = cells.filled
    if len(names) > 1 and not cells.texts[0] and below and below[0].texts[0].isdigit():
        return True
    return (is_numbering(names) or all(map(names_words, names))) and _lacks_the_index(cells, below)


def _lacks_the_index(cells: Cells, below: Sequence[Cells]) -> bool:
    wider = len(cells.filled) > 1 and all(len(row.texts) == len(cells.texts) + 1 for row in below)
    return wider and counts_rows([row.texts[0] for row in below])
