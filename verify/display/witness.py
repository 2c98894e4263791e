"""A "yes": the padded words aligned, with the inserted letters marked."""

import unicodedata
from collections.abc import Callable, Iterator
from itertools import groupby, islice
from typing import NamedTuple

from binequal import Certificate
from binequal.words import shown_word
from verify.display.groups import APART, members, shown_label

WIDTH = 72
LETTER_BY_LETTER = 3 * WIDTH  # longer results are shown as runs
MOST_RUNS = 2000

METHODS = {
    "paper": "the construction in the paper, step by step",
    "compact": "a fast construction that inserts far fewer letters than the paper's",
    "shortest": "a search for the fewest inserted 0s",
    "rotation": "the words are rotations of each other as they stand",
    "order": "one letter is inserted, in amounts that solve linear constraints on the positions",
    "rigid": "the letters that may not be inserted fix the shift, and the rest is aligned to it",
    "lockstep": "a search tried each length in turn, and this is the first that works",
    "flexible": "a construction for two words that always works, but may insert many letters",
    "orbits": "the general search found a solution, which may insert many letters",
    "search": "short lengths were tried until the columns fitted",
    "walks": "the general search found a solution, and then a shorter one by trial",
    "reduction": "the words are rotations without their constant columns, which were put back",
    "z3": "the solver Z3 shortened the first insertion that was found",
}

_WITH_GROUPS = {"rotation": "the words of each group are rotations of each other as they stand"}

Spelling = Callable[[str], str]


class Run(NamedTuple):
    """Equal neighbouring columns of the padded words."""

    letters: tuple[str, ...]
    size: int
    inserted: bool


def runs(answer: Certificate) -> Iterator[Run]:
    """Yield each inserted run and each original column, from the left."""
    words = answer["words"]
    for i, gap in enumerate(answer["gaps"]):
        yield from (Run((letter,) * len(words), count, True) for letter, count in gap)
        if i < len(words[0]):
            yield Run(tuple(word[i] for word in words), 1, False)


def by_name(answer: Certificate) -> Spelling:
    """Return how to write a stored letter or word of an answer with its names."""
    names = answer.get("names", {})
    return lambda text: names.get(text, text) if len(text) == 1 else shown_word(text, names)


def word_names(count: int) -> list[str]:
    """Return what the words are called."""
    return ["u", "v"] if count == 2 else [f"w{j + 1}" for j in range(count)]


def count_of(number: int, noun: str) -> str:
    """Return "1 letter" or "2 letters"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def joined(texts: list[str], word: str) -> str:
    """Return a list as in a sentence, with this word before its last entry."""
    if len(texts) < 2:
        return "".join(texts)
    return f"{', '.join(texts[:-1])} {word} {texts[-1]}"


def witness_lines(answer: Certificate, spell: Spelling, colour: bool) -> list[str]:
    """Return the verdict, the padded words group by group, and the offsets."""
    length = answer["length"]
    added = length - len(answer["words"][0])
    apart = APART if len(members(answer)) > 1 else ""
    rows = _row_headings(answer)
    lines = [
        f"Equalizable{apart}: {count_of(added, 'letter')} added, length {length:,} "
        f"(method {answer['method']}).",
        "",
    ]
    if length <= LETTER_BY_LETTER:
        cells = [run._replace(size=1) for run in runs(answer) for _ in range(run.size)]
        lines += _aligned(cells, rows, " " if "names" in answer else "", spell, colour)
    else:
        alike = groupby(runs(answer), key=lambda run: (run.letters, run.inserted))
        merged = (
            Run(letters, sum(run.size for run in neighbours), inserted)
            for (letters, inserted), neighbours in alike
        )
        cells = list(islice(merged, MOST_RUNS))
        lines += _aligned(cells, rows, " ", spell, colour)
        if rest := length - sum(run.size for run in cells):
            lines.append(f"... and {count_of(rest, 'more letter')}; --json gives them all.")
        lines.append(f"Shown as runs: {spell(cells[0].letters[0])}*5 is five of that letter.")
    if added:
        lines.append("^ marks the inserted letters.")
    for label, group in members(answer).items():
        if label:
            lines.append(f"Group {shown_label(label)} has {_necklace(answer, group[0], spell)}.")
        lines += [("  " if label else "") + line for line in _offset_lines(answer, group)]
    if apart:
        lines.append("No two of these necklaces are rotations of each other.")
    if meaning := (METHODS | (_WITH_GROUPS if apart else {})).get(answer["method"]):
        lines.append(f"Method {answer['method']}: {meaning}.")
    if "least" in answer:
        lines.append(_why_least(answer) if answer["least"] else f"But {answer['reason']}.")
    return lines


def _row_headings(answer: Certificate) -> dict[int, str]:
    """Return what stands before each padded word, in the order in which they are shown."""
    names = word_names(len(answer["words"]))
    if "groups" not in answer:
        return dict(enumerate(names))
    groups = [(f"group {shown_label(label)}", group) for label, group in members(answer).items()]
    width = max(_width(title) for title, _ in groups)
    return {
        j: f"{_filled(title if j == group[0] else '', width)}  {names[j]}"
        for title, group in groups
        for j in group
    }


def _necklace(answer: Certificate, j: int, spell: Spelling) -> str:
    """Name the necklace of a padded word by its least rotation, or if it is long by that word."""
    if not 0 < answer["length"] <= LETTER_BY_LETTER:
        return f"the necklace of {word_names(len(answer['words']))[j]}"
    word = "".join(run.letters[j] * run.size for run in runs(answer))
    return f"the necklace {spell(min(word[i:] + word[:i] for i in range(len(word))))}"


def _offset_lines(answer: Certificate, group: list[int]) -> Iterator[str]:
    """Say how each further word of a group is turned against its first."""
    length = answer["length"]
    names = word_names(len(answer["words"]))
    for j in group[1:]:
        offset = answer["offsets"][j]
        rule = f": {names[group[0]]}[i] = {names[j]}[(i + {offset}) mod {length}]" if length else ""
        yield f"Offset {offset}{rule}."


def _why_least(answer: Certificate) -> str:
    if "potentials" in answer:
        return "Checked potentials prove that no shorter insertion exists."
    if answer["length"] == len(answer["words"][0]):
        return "Nothing is inserted, so this length is the least."
    prover = "The lockstep search" if answer["method"] == "lockstep" else "An exhaustive search"
    return f"{prover} showed that no shorter insertion exists."


def _aligned(
    cells: list[Run], rows: dict[int, str], space: str, spell: Spelling, colour: bool
) -> list[str]:
    lines: list[str] = []
    headings = [*rows.values(), ""]
    margin = max(map(_width, headings))
    used = WIDTH
    for run in cells:
        texts = [spell(run.letters[j]) + (f"*{run.size}" if run.size > 1 else "") for j in rows]
        width = max(map(_width, texts))
        if used + width > WIDTH:
            lines += [f"  {_filled(heading, margin)}  " for heading in headings]
            used = 0
        for row, text in enumerate([*texts, "^" * width if run.inserted else ""], -len(headings)):
            shown = f"\x1b[1;36m{text}\x1b[0m" if colour and run.inserted else text
            lines[row] += shown + " " * (width - _width(text)) + space
        used += width + len(space)
    return [line.rstrip() for line in lines]


def _filled(text: str, width: int) -> str:
    return text + " " * (width - _width(text))


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)
