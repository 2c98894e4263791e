"""The lockstep search for the fewest insertions. docs/fewest.md explains it.

It tries one length after another, so the first insertion that it finds is a shortest one. It can
never say "no". Its parts are generators that yield the work done, in the units of `Deadline`, so a
search that was stopped can go on.
"""

import math
from collections.abc import Generator, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import combinations_with_replacement, pairwise

from binequal.certificate import Certificate, Placement
from binequal.decision.instance import Deadline, Instance
from binequal.words import alphabet

Attempt = Generator[int, None, Placement | None]

# Some work is done in Python first, so that a tiny or easy question does not wait for Numba.
_TINY_WORK, _EASY_WORK = 150_000, 15_000
_TINY = 24  # letters in all the words together
_STEPS_PER_UNIT = 40  # of the kernel


class Lockstep:
    """The search for distinct words that are not rotations. Lengths below `length` are ruled out.

    >>> Lockstep(Instance(["1234", "2143"], "1234")).run(Deadline(60))["length"]
    6
    """

    def __init__(self, instance: Instance, plain_work: float | None = None) -> None:
        self.instance, self.length = instance, len(instance.words[0]) + 1
        if plain_work is None:
            plain_work = _TINY_WORK if sum(map(len, instance.words)) <= _TINY else _EASY_WORK
        self.work = -plain_work  # negative as long as the work is done in Python
        self._placement: Placement | None = None
        self._search = self._lengths()

    def run(self, deadline: Deadline, limit: float = math.inf) -> Certificate | None:
        """Return a shortest witness, or None once the work of all runs so far passes `limit`."""
        while self._placement is None and self.work <= limit:
            deadline.check()
            self.work += next(self._search, 0)
        return self.instance.witness(self._placement, "lockstep") if self._placement else None

    def ruled_out(self) -> str:
        """Return a clause to end a reason with, or nothing if no length was searched in full."""
        n, last = len(self.instance.words[0]), self.length - 1
        return f"; the lengths {n} to {last} were ruled out" if last > n else ""

    def _lengths(self) -> Iterator[int]:
        while (placement := (yield from self._extend([0]))) is None:
            self.length += 1
        self._placement = placement

    def _extend(self, offsets: list[int]) -> Attempt:
        """Guess the offset of the next word, and go on only if the words so far fit."""
        for offset in range(self.length):
            if offset in offsets:  # only equal words have equal offsets
                continue
            chosen = [*offsets, offset]
            if self.work >= 0 and self._compiled:
                placement = yield from self._compiled.fit(self.length, chosen)
            else:
                placement = yield from fit(self.instance, self.length, chosen)
            if placement and len(chosen) < len(self.instance.words):
                placement = yield from self._extend(chosen)
            if placement:
                return placement
        return None

    @cached_property
    def _compiled(self) -> "Compiled | None":
        with suppress(RuntimeError):  # under NUMBA_DISABLE_JIT
            return Compiled(self.instance)
        return None


def fit(instance: Instance, length: int, offsets: list[int]) -> Attempt:
    """Find an insertion for the first words, in which word j has the necklace from offsets[j] on.

    The offsets cut the positions into stretches, and the first column of each is guessed. Then all
    stretches are filled in step, so that a wrong choice soon puts two letters in one place.
    """
    columns = list(zip(*instance.words[: len(offsets)]))
    insertions = [(letter,) * len(offsets) for letter in instance.usable]
    bounds = [*sorted(offsets), length]
    order = sorted((p - a, i, p) for i, (a, b) in enumerate(pairwise(bounds)) for p in range(a, b))
    yield length // 2
    for counts in combinations_with_replacement(range(length - len(columns) + 1), len(offsets) - 1):
        firsts = [0, *(a - before for a, before in zip(bounds[1:], counts)), len(columns)]
        # A state: the positions filled, those with columns, each stretch's next column, the letters
        stack: list[tuple[int, list[int], list[int], list[str]]] = [(0, [], firsts, [""] * length)]
        yield 2
        while stack and firsts == sorted(firsts):
            filled, positions, ahead, necklace = stack.pop()
            if filled == length:
                return Placement(sorted(positions), length, offsets[1:])
            _, i, p = order[filled]
            places, left = [p - offset for offset in offsets], firsts[i + 1] - ahead[i]
            if p > 0 and left < bounds[i + 1] - p:
                for written in filter(None, (_written(necklace, places, x) for x in insertions)):
                    stack.append((filled + 1, positions, ahead, written))
            if left and (written := _written(necklace, places, columns[ahead[i]])):
                onward = [*ahead[:i], ahead[i] + 1, *ahead[i + 1 :]]
                stack.append((filled + 1, [*positions, p], onward, written))
            yield 3 + len(insertions) + length // 100
    return None


def _written(necklace: list[str], places: list[int], letters: tuple[str, ...]) -> list[str]:
    """Return the necklace with these letters at these places, or nothing if it has others there."""
    if any(necklace[place] not in ("", letter) for place, letter in zip(places, letters)):
        return []
    necklace = necklace.copy()
    for place, letter in zip(places, letters):
        necklace[place] = letter
    return necklace


class Compiled:
    """The same as `fit`, by the kernel. It leaves letters open, so one must be usable."""

    def __init__(self, instance: Instance) -> None:
        import numpy as np

        from binequal.kernels import lockstep

        number = {letter: k for k, letter in enumerate(alphabet(instance.words))}
        self._columns = np.array([[number[c] for c in cells] for cells in zip(*instance.words)])
        self._banned = np.array([letter not in instance.usable for letter in number])
        self._kernel, self._array = lockstep, np.array

    def fit(self, length: int, offsets: list[int]) -> Attempt:
        kernel, spare, depth = self._kernel, length - len(self._columns), 0
        starts, shifts = self._array(_starts(length, offsets)), self._array(offsets)
        state = kernel.new_search(length, spare, len(self._banned), starts)
        while 0 <= depth < length - 1:
            depth, steps = kernel.advance(self._columns, self._banned, shifts, length, state, depth)
            yield 15 + (steps + length) // _STEPS_PER_UNIT
        before = state[kernel.BEFORE]
        positions = (p for p in range(length) if before[p] == before[p + 1])
        return Placement(list(positions), length, offsets[1:]) if depth >= 0 else None


def _starts(length: int, offsets: list[int]) -> list[int]:
    """Return the positions from which the kernel fills in step. They change only its speed.

    For two words these are the first q multiples of the offset, where the next one is close to 0.
    Then the last stretch is compared with the first, and fixes the letters inserted there.

    >>> _starts(30, [0, 11])
    [0, 11, 22]
    """
    if len(offsets) > 2:
        return [0, *offsets[:0:-1]][:4]
    d = offsets[1]
    q = min(range(2, 12), key=lambda q: min(q * d % length, -q * d % length) + q)
    return [i * d % length for i in range(q)]
