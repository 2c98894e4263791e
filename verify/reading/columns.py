"""Which columns of a table hold the words. A column is skipped only for a stated reason."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

from binequal import InputError
from verify.reading.cells import is_missing
from verify.reading.markup import SUITS
from verify.reading.notation import Word, abbreviated, are_permutations, read_word

ADVICE = (
    "name the columns of the words with --columns; "
    "for one instance down a column, use decide --words FILE --columns NAME"
)
OPTIONS = ("insert", "without", "insertable")

_WORDS = re.compile(
    r"(?:[uvwxyz]|first|second|third|fourth|left|right|top|bottom"
    r"|(?:word|string|sequence|seq|pattern|perm|permutation|deck|cards)s?(?: ?[a-z])?)"
    r"(?: ?\d+| word)?"
)
_METADATA = re.compile(
    r"\b(?:id|idx|index|no|nr|num|number|n|row|line|key|name|label|case|pair|instance|unnamed"
    r"|note|remark|comment|description|expected|result|verdict|answer|status|equalizable"
    r"|length|len|size|weight|offset|shift|count|score|date|year|time|author)s?\b|^#$"
)
_IDENTIFIER = re.compile(r"\d{1,3}|[^\W\d]+\d+|\w+[-./:][-./:\w ]+")  # 12, P12, 0.12, left-right
_VERDICT_OR_DATE = re.compile(r"(?i)true|false|yes|no|\d+[-/.]\d+[-/.]\d+(?: [\d:]+)?")


def cell_at(row: Sequence[str], index: int) -> str:
    """Return a cell, which is empty if the row ends before it."""
    return row[index] if index < len(row) else ""


def letters_of(cell: str) -> Word:
    """Return a cell's letters, or its text if it is no word, to compare it with other cells."""
    try:
        return read_word(cell) or cell
    except InputError:
        return cell


def names_words(name: str) -> bool:
    """Tell whether a header is a usual one for a column of words."""
    return bool(_WORDS.fullmatch(_folded(name)))


def names_metadata(name: str) -> bool:
    """Tell whether a header is a usual one for identifiers, notes or results."""
    return bool(_METADATA.search(_folded(name))) and not names_words(name)


def counts_rows(cells: Sequence[str]) -> bool:
    """Tell whether the cells number their rows, from 0 or 1."""
    numbers = [int(x.strip("#.)")) for x in cells if re.fullmatch(r"#?(?:0|[1-9]\d{0,8})[.)]?", x)]
    steps = all(after == before + 1 for before, after in pairwise(numbers))
    return len(numbers) == len(cells) > 0 and numbers[0] <= 1 and steps


def chosen_columns(
    wanted: Sequence[str], header: Sequence[str], width: int, option: str = "--columns"
) -> list[int]:
    """Return the columns, from 0, that are given by name or by number from 1.

    >>> chosen_columns(["V", "2"], ["id", "u", "v"], 3)
    [2, 1]
    """
    columns = []
    for name in wanted:
        named = [i for i, text in enumerate(header) if text == name]
        named = named or [i for i, text in enumerate(header) if _folded(text) == _folded(name)]
        numbered = [int(name) - 1] if re.fullmatch(r"[1-9][0-9]{0,5}", name) else []
        found = sorted({*named, *(i for i in numbered if i < width)})
        if not found:
            known = f"the header has {', '.join(filter(None, header))}" if header else "no header"
            raise InputError(f"{option}: there is no column {name!r} ({width} columns; {known})")
        if len(found) > 1:
            raise InputError(
                f"{option}: {name!r} could be column {found[0] + 1} or {found[1] + 1}, counting "
                "from 1: give the header other names"
            )
        if found[0] in columns:
            raise InputError(f"{option} names column {found[0] + 1} twice: give different columns")
        columns += found
    return columns


def skipped_columns(header: Sequence[str], rows: Sequence[Sequence[str]]) -> dict[int, str]:
    """Return the columns that hold no words, each with the reason.

    >>> skipped_columns(["", "u", "v", "ok"], [["0", "0110", "1010", "True"]])
    {0: 'it numbers the rows', 3: 'it has verdicts or dates'}
    """
    columns: dict[int, dict[int, Word]] = {}  # the filled cells of each, by row
    for number, row in enumerate(rows):
        for i, cell in enumerate(row):
            if cell:
                columns.setdefault(i, {})[number] = letters_of(cell)
    if not header and {len(cells) for cells in columns.values()} != {max(len(rows), 2)}:
        return {}
    # Headers such as u and v say where the words are, but x and y may head a protocol's inputs.
    named = [i for i, x in enumerate(header) if names_words(x) and x.lower() not in "xyz"]
    sure = [word for i in named for word in columns.get(i, {}).values() if len(named) > 1]
    skipped = {}
    for i, cells in sorted(columns.items()):
        name = cell_at(header, i)
        texts = ["".join(cell) for cell in cells.values()]
        if _folded(name) in OPTIONS:
            raise InputError(f"the column {name!r} cannot set an option for its row: {ADVICE}")
        if _folded(name) == "groups":
            raise InputError(
                f"the column {name!r} cannot give labels here: name the columns of the words with "
                "--columns, and give decide the labels with --groups or --group-by"
            )
        if names_metadata(name):
            skipped[i] = "its header says that it holds no words"
        elif len(columns) < 3 or names_words(name):
            continue
        elif i == min(columns) and ((header and not name) or counts_rows(texts)):
            skipped[i] = "it numbers the rows"
        elif all(map(_VERDICT_OR_DATE.fullmatch, texts)):
            skipped[i] = "it has verdicts or dates"
        elif name and sure and _is_plain_text(texts, sure):
            skipped[i] = "it has text with other letters and lengths than the words"
    kept = [cells for i, cells in columns.items() if i not in skipped]
    words = [[cells[n] for cells in kept if n in cells] for n in range(len(rows))]
    for i in reversed(skipped):
        if _could_hold_words(columns[i], words, words_are_named=bool(sure)):
            raise InputError(f"{column_name(i, header)} could hold words or notes: {ADVICE}")
    return skipped


def overflows(row: Sequence[str], header: Sequence[str], columns: Sequence[int]) -> bool:
    """Tell whether a row has cells past its header that could be words, or the rest of a word."""
    last = max((i for i, name in enumerate(header) if name), default=len(row))
    words = [row[i] for i in columns if cell_at(row, i)]
    rest = [cell for cell in row[max(last, max(columns, default=0) + 1) :] if cell]
    if not (words and rest and any(row[last + 1 :])) or max(columns) > last:
        return False
    letters = set("01" + SUITS).union(*words)
    length = len(words[-1])
    goes_on = set(rest[0]) <= letters or len(rest[0]) <= length <= 3
    return goes_on or any(len(cell) >= length and set(cell) <= letters for cell in rest)


def possible_note(words: Sequence[Word]) -> str | None:
    """Among three or more words, find one that shares so few letters that it may be a note."""
    uses = Counter(x for word in [*words, "01" + SUITS] for x in set(word))  # by how many words
    strange = (word for word in words if 2 * sum(uses[x] > 1 for x in word) <= len(word))
    found = None if len(words) < 3 or are_permutations(words) else next(strange, None)
    return abbreviated("".join(found)) if found else None


def column_name(index: int, header: Sequence[str]) -> str:
    """Return how a message names a column: by its number from 1, and its header."""
    name = cell_at(header, index)
    return f"column {index + 1}" + (f" ({abbreviated(name)})" if name else "")


def _is_plain_text(texts: Sequence[str], words: Sequence[Word]) -> bool:
    """Tell whether no cell has a word's length, and each has mostly letters that no word has."""
    letters = {letter for word in words for letter in word}
    lengths = set(map(len, words))
    other = all(2 * sum(x.isalpha() and x not in letters for x in t) > len(t) for t in texts)
    return other and not any(is_missing(text) or len(text) in lengths for text in texts)


def _could_hold_words(
    cells: Mapping[int, Word], words: Sequence[Sequence[Word]], *, words_are_named: bool
) -> bool:
    """Tell whether a column is like the words of its rows, or like words by itself."""
    alike = sum(
        len(cell) >= max([2, *map(len, words[n])]) and set(cell) <= set("01").union(*words[n])
        for n, cell in cells.items()
    )
    cards = any(len(cell) > 1 and not "".join(cell).strip(SUITS) for cell in cells.values())
    only_letters = {len(word) for row in words for word in row} == {1}
    permuted = are_permutations(list(set(cells.values())))
    labels = words_are_named and all(_IDENTIFIER.fullmatch("".join(x)) for x in cells.values())
    return 2 * alike > len(cells) or cards or ((permuted or only_letters) and not labels)


def _folded(name: str) -> str:
    return re.sub(r"[\s_.$'{}-]+", " ", name).strip().casefold()
