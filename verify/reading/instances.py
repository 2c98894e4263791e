"""Instances, one a row, from a file as a person or a spreadsheet saved it. See docs/input.md."""

import re
from collections import Counter
from dataclasses import dataclass, field
from string import digits

from binequal.words import CLUB, HEART, spelled

_FIELD = re.compile(
    r"""(?: =?"(?P<double>(?:[^"]|"")*+)"
          | [\u201c\u201e](?P<curly>[^\u201c\u201d\u201e]*+)[\u201c\u201d]
          | ['\u2018](?P<single>[^'\u2018\u2019,;]*+)['\u2019]
        )(?=[\s,;]|$)
      | (?:'(?=\d+(?:[\s,;]|$)))?(?P<bare>[^\s,;]+)""",
    re.VERBOSE,
)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
_EXPONENT = re.compile(r"(?<![^\s,;\"'])\d(?:[.,]\d+)?[Ee]\+\d+(?![^\s,;\"'])")
_NUMBER = re.compile(r"\d+\.0+|[1-9]\d{0,2}(?:,\d{3})+")
_AS_TEXT = "format the cells as text, enter the words again, and save"


@dataclass(frozen=True)
class Row:
    """The words on a line, or the reason why they cannot be taken."""

    line: int
    words: list[str]
    error: str | None = None


@dataclass
class Table:
    """The rows of a file, and what its reader should be told about the rest."""

    rows: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_instances(text: str, *, binary: bool, header: bool | None = None) -> Table:
    """Split a text into rows. `header` settles whether a first row that could be words is.

    >>> read_instances('Pairs\\nu;v\\n"0110";1010 # an example\\n', binary=True).rows
    [Row(line=3, words=['0110', '1010'], error=None)]
    """
    lines = [(n, line, _fields(line)) for n, line in enumerate(text.split("\n"), 1)]
    lines = [entry for entry in lines if entry[2] and not re.match(r'\s*"?sep=', entry[1])]
    known = set(digits + CLUB + HEART)
    if not binary:
        known.update(*(words[0] for _, _, words in lines if _are_permutations(words)))
    table, at_top = Table(), header is not False
    for number, line, words in lines:
        damage = _spreadsheet_damage(line, words)
        if at_top:
            could_be_words = len(words) > 1 and len({len(word) for word in words}) == 1
            is_data = bool(damage) or _looks_like_data(words, known, binary)
            if header or not (is_data or (could_be_words and not binary)):
                table.notes.append(f"line {number} is taken as a title or header")
                if len(words) > 1 and (is_data or could_be_words):
                    header = None
                continue
            at_top = not is_data
            if not is_data:
                damage = (
                    f"this could be a header or {len(words)} words: start the line with #, "
                    "or say which with --header or --no-header"
                )
            elif words == ["0", "1"]:
                table.notes.append(
                    f"line {number} is taken as words; if it is a header, say --header"
                )
        table.rows.append(Row(number, words, damage))
    if any(_lost_zeros(row.words) for row in table.rows) and not any(
        word.startswith("0") and len(word) > 1 for row in table.rows for word in row.words
    ):
        table.notes.append("no word starts with 0: other rows may have lost leading zeros as well")
    return table


def _fields(line: str) -> list[str]:
    """Return the non-empty fields of a line, up to a comment."""
    fields = _split(spelled(line).translate(_INVISIBLE))
    if len(fields) == 1:  # a spreadsheet quotes a whole line that it holds in one cell
        fields = _split(fields[0])
    if _are_permutations(fields) and len(set(fields[0])) > 1:
        return fields  # here # is a letter
    return fields[: next((i for i, text in enumerate(fields) if text.startswith("#")), None)]


def _split(line: str) -> list[str]:
    fields = []
    for match in _FIELD.finditer(line):
        text = match[match.lastgroup or 0].strip()
        fields.append(text.replace('""', '"') if match.lastgroup == "double" else text)
    return [text for text in fields if text]


def _are_permutations(words: list[str]) -> bool:
    return len(words) > 1 and all(Counter(word) == Counter(words[0]) for word in words[1:])


def _looks_like_data(words: list[str], known: set[str], binary: bool) -> bool:
    """Tell a row of words, even one with a slip in it, from a title or a header."""
    if len(words) == 1:
        return set(words[0]) <= known
    if not binary and _are_permutations(words):
        return True
    mostly = [2 * sum(letter in known for letter in word) > len(word) for word in words]
    bits = sum(len(word) for word in words if set(word) <= set("01" + CLUB + HEART))
    if len(words) == 2 and (len(words[0]) == len(words[1]) or mostly[0]):
        return any(mostly)
    return all(mostly) or bits >= 4


def _spreadsheet_damage(line: str, words: list[str]) -> str | None:
    number = _EXPONENT.search(line.partition("#")[0])
    number = number or next(filter(None, map(_NUMBER.fullmatch, words)), None)
    if number:
        return f"a spreadsheet seems to have rewritten a word as the number {number[0]}: {_AS_TEXT}"
    if _lost_zeros(words):
        lengths = " and ".join(str(len(word)) for word in words[:9])
        return f"unequal lengths ({lengths}); if a spreadsheet dropped leading zeros, {_AS_TEXT}"
    return None


def _lost_zeros(words: list[str]) -> bool:
    longest = max(map(len, words))
    shorter = [word for word in words if len(word) < longest]
    numeric = all(word.isascii() and word.isdigit() for word in words)
    return numeric and bool(shorter) and all(word == "0" or word[0] != "0" for word in shorter)
