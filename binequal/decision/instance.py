"""An instance to decide, with its witnesses and refutations, and the deadline for deciding it."""

import math
import sys
import time
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from heapq import nsmallest
from itertools import combinations
from operator import ne

from binequal.certificate import (
    Case,
    Certificate,
    Placement,
    Refutation,
    inserting_letters,
    inserting_one_letter,
    not_equalizable,
)
from binequal.words import InputError, alphabet


class OutOfReach(Exception):
    """A limit of time or work was met. This says nothing about the answer."""


def check_timeout(seconds: float) -> None:
    """Refuse a time-out that is not a positive number."""
    if not 0 < seconds < math.inf:
        raise InputError(f"the time-out must be a positive number of seconds, not {seconds}")


class Deadline:
    """The time and the work left for a decision, or for one procedure of it.

    Procedures estimate their work in units of about a microsecond, the same on every machine.
    """

    def __init__(self, seconds: float, work: float = math.inf) -> None:
        seconds = float(min(seconds, sys.float_info.max))
        self.reason = f"the time-out of {seconds:g} s was reached"
        self._start, self._seconds, self._work = time.monotonic(), seconds, work

    def spent(self) -> float:
        return time.monotonic() - self._start

    def left(self) -> float:
        """Return the seconds that are left, which are none once the work is used up."""
        return self._seconds - self.spent() if self._work >= 0 else 0

    def check(self, work: int = 0) -> float:
        """Count some work, and return the seconds that are left, or raise if there are none."""
        self._work -= work
        if (left := self.left()) <= 0:
            raise OutOfReach(self.reason)
        return left

    def share(self, fraction: float, work: float = math.inf) -> "Deadline":
        """Return a deadline with this fraction of the time that is left, and this much work."""
        return Deadline(fraction * self.left(), work)


@dataclass(frozen=True)
class Instance:
    """Words of equal length, and the letters that may be inserted."""

    words: list[str]
    insert: str

    @cached_property
    def usable(self) -> str:
        """Return the insertable letters that occur in the words; no other letter ever helps."""
        return "".join(letter for letter in alphabet(self.words) if letter in self.insert)

    @cached_property
    def distinct(self) -> list[int]:
        """Return the indices of the words that repeat no earlier one."""
        return sorted(set(map(self.words.index, self.words)))

    def only(self, among: Iterable[int]) -> "Instance":
        """Return the instance of the words with these indices."""
        return Instance([self.words[j] for j in among], self.insert)

    def with_repeats(self, witness: Certificate) -> Certificate:
        """Turn a witness for the distinct words into one for all."""
        offset = dict(zip(witness["words"], witness["offsets"]))
        return {**witness, "words": list(self.words), "offsets": [offset[w] for w in self.words]}

    def closest(self, size: int, most: int) -> list[tuple[int, ...]]:
        """Return the pairs or triples of distinct words that differ in the fewest columns.

        >>> Instance(["0011", "1100", "0101"], "01").closest(2, 2)
        [(0, 2), (1, 2)]
        """
        differ: dict[tuple[int, ...], int] = {  # a bit for each column
            (i, j): int.from_bytes(bytes(map(ne, self.words[i], self.words[j])))
            for i, j in combinations(self.distinct, 2)
        }
        sets = combinations(self.distinct, size)
        return nsmallest(most, sets, lambda s: (differ[s[:2]] | differ[s[0], s[-1]]).bit_count())

    def without_insertion(self) -> Certificate | None:
        """Return the witness that inserts nothing, if the words are rotations already."""
        first = self.words[0]
        shifts = [(word + word).find(first) for word in self.words[1:]]
        if min(shifts) < 0:
            return None
        return self.witness(Placement(range(len(first)), len(first), shifts), "rotation")

    def witness(self, placement: Placement, method: str) -> Certificate:
        """Return the "yes" with this placement, inserting the letters that its shifts force."""
        if len(self.usable) <= 1:
            return inserting_one_letter(self.words, self.insert, self.usable, placement, method)
        padded = self.forced_letters(placement)
        if padded is None:
            raise ArithmeticError(f"the letters of {self.words} clash in {placement}")
        padded = [letter or self.usable[0] for letter in padded]
        return inserting_letters(self.words, self.insert, padded, placement, method)

    def forced_letters(self, placement: Placement) -> list[str] | None:
        """Return the first padded word, with "" where any letter will do; None if none works."""
        length = placement.length
        padded = [""] * length
        pending = []
        for i, position in enumerate(placement.positions):
            padded[position % length] = self.words[0][i]
            pending.append((position, [word[i] for word in self.words[1:]]))
        while pending:
            position, letters = pending.pop()
            for shift, letter in zip(placement.shifts, letters):
                source = (position - shift) % length
                if padded[source] != letter:
                    if padded[source] or letter not in self.usable:
                        return None
                    padded[source] = letter
                    pending.append((source, [letter] * len(letters)))
        return padded

    def refuted(self, among: list[int], cases: list[Case]) -> Certificate:
        """Return the "no" with a case for every matching of the words with these indices."""
        refutation: Refutation = {"kind": "matchings", "among": among, "cases": cases}
        return not_equalizable(self.words, self.insert, refutation)
