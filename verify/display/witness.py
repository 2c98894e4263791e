"""A "yes": the padded words aligned, with the inserted letters marked."""

import unicodedata
from collections.abc import Callable, Iterator
from itertools import groupby, islice
from typing import NamedTuple

from binequal import Certificate
from binequal.words import shown_word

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
    "reduction": "the words are rotations without their constant columns, which were put back",
    "z3": "the solver Z3 shortened the first insertion that was found",
}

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


def witness_lines(answer: Certificate, spell: Spelling, colour: bool) -> list[str]:
    """Return the verdict, the padded words and the offsets."""
    length, names = answer["length"], word_names(len(answer["words"]))
    added = length - len(answer["words"][0])
    lines = [
        f"Equalizable: {count_of(added, 'letter')} added, length {length:,} "
        f"(method {answer['method']}).",
        "",
    ]
    if length <= LETTER_BY_LETTER:
        cells = [run._replace(size=1) for run in runs(answer) for _ in range(run.size)]
        lines += _aligned(cells, names, " " if "names" in answer else "", spell, colour)
    else:
        groups = groupby(runs(answer), key=lambda run: (run.letters, run.inserted))
        merged = (Run(key[0], sum(run.size for run in group), key[1]) for key, group in groups)
        cells = list(islice(merged, MOST_RUNS))
        lines += _aligned(cells, names, " ", spell, colour)
        if rest := length - sum(run.size for run in cells):
            lines.append(f"... and {count_of(rest, 'more letter')}; --json gives them all.")
        lines.append(f"Shown as runs: {spell(cells[0].letters[0])}*5 is five of that letter.")
    if added:
        lines.append("^ marks the inserted letters.")
    for name, offset in zip(names[1:], answer["offsets"][1:]):
        rule = f": {names[0]}[i] = {name}[(i + {offset}) mod {length}]" if length else ""
        lines.append(f"Offset {offset}{rule}.")
    if meaning := METHODS.get(answer["method"]):
        lines.append(f"Method {answer['method']}: {meaning}.")
    if "least" in answer:
        lines.append(_why_least(answer) if answer["least"] else f"But {answer['reason']}.")
    return lines


def _why_least(answer: Certificate) -> str:
    if "potentials" in answer:
        return "Checked potentials prove that no shorter insertion exists."
    if answer["length"] == len(answer["words"][0]):
        return "Nothing is inserted, so this length is the least."
    prover = "The lockstep search" if answer["method"] == "lockstep" else "Z3"
    return f"{prover} showed that no shorter insertion exists."


def _aligned(
    cells: list[Run], names: list[str], space: str, spell: Spelling, colour: bool
) -> list[str]:
    lines: list[str] = []
    labels, used = [*names, ""], WIDTH
    for run in cells:
        texts = [spell(letter) + (f"*{run.size}" if run.size > 1 else "") for letter in run.letters]
        width = max(map(_width, texts))
        if used + width > WIDTH:
            lines += [f"  {label:<{len(names[-1])}}  " for label in labels]
            used = 0
        for row, text in enumerate([*texts, "^" * width if run.inserted else ""], -len(labels)):
            shown = f"\x1b[1;36m{text}\x1b[0m" if colour and run.inserted else text
            lines[row] += shown + " " * (width - _width(text)) + space
        used += width + len(space)
    return [line.rstrip() for line in lines]


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)
