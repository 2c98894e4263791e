"""The lockstep search for the fewest insertions. docs/fewest.md explains it.

It tries one length after another, so the first insertion that it finds is a shortest one. It can
never say "no".
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import combinations_with_replacement, pairwise
from types import ModuleType

from binequal.certificate import Certificate, Placement
from binequal.decision.instance import Deadline, Instance
from binequal.decision.loading import in_time
from binequal.words import alphabet

Spend = Callable[[int], None]  # counts work, in the units of `Deadline`

# Some work is done in Python first, so that a tiny or easy question does not wait for Numba.
_TINY_WORK = 150_000
_EASY_WORK = 15_000
_TINY = 24  # letters in all the words together
_STEPS_PER_UNIT = 40  # of the kernel


class Lockstep:
    """The search for distinct words that need an insertion. Lengths below `length` are ruled out.

    >>> Lockstep(Instance(["1234", "2143"], "1234")).run(Deadline(60))["length"]
    6
    """

    def __init__(self, instance: Instance, plain_work: float | None = None) -> None:
        if plain_work is None:
            plain_work = _TINY_WORK if sum(map(len, instance.words)) <= _TINY else _EASY_WORK
        self.instance = instance
        self.length = len(instance.words[0]) + 1
        self.work = 0
        self._plain_work = plain_work
        self._deadline: Deadline  # of the current call
        # The largest groups come first, as they rule out the most.
        largest_first = sorted(instance.members, key=len, reverse=True)
        self._order = [j for members in largest_first for j in members]
        self._ordered = instance.only(self._order)

    def run(self, deadline: Deadline) -> Certificate:
        """Return a shortest witness, or raise `OutOfTime`."""
        while not (witness := self.at_this_length(deadline)):
            self.length += 1
        return witness

    def at_this_length(self, deadline: Deadline) -> Certificate | None:
        """Return a witness of the current length, if there is one."""
        self._deadline = deadline
        for placement in self._placements([0]):
            offset = dict(zip(self._order, placement.offsets()))
            shifts = [offset[j] for j in range(1, len(offset))]
            as_given = Placement(placement.positions, self.length, shifts)
            for witness in self.instance.witnesses(as_given, "lockstep"):
                if self.instance.keeps_apart(witness):
                    return witness
                self._spend(self.length * (2 + len(offset)))
        return None

    def _placements(self, offsets: list[int]) -> Iterator[Placement]:
        """Guess the offset of the next word, and go on only if the words so far fit."""
        j = len(offsets)
        count = len(self._order)
        if j == count:
            yield from self._fit(offsets)
            return
        first = self._ordered.firsts[j]
        if j == first:
            yield from self._placements([*offsets, 0])
            return
        for offset in range(self.length):
            if offset not in offsets[first:]:  # in a group, only equal words have equal offsets
                chosen = [*offsets, offset]
                if j + 1 == count or next(self._fit(chosen), None):
                    yield from self._placements(chosen)

    def _fit(self, offsets: list[int]) -> Iterator[Placement]:
        if self.work >= self._plain_work and self._compiled:
            return self._compiled.fit(self.length, offsets, self._spend)
        return fit(self._ordered, self.length, offsets, self._spend)

    def _spend(self, work: int) -> None:
        self.work += work
        self._deadline.spend(work)

    @cached_property
    def _compiled(self) -> "Compiled | None":
        kernel = in_time(load_kernel, "lockstep.advance", self._deadline)
        return Compiled(self._ordered, kernel) if kernel else None


def fit(instance: Instance, length: int, offsets: list[int], spend: Spend) -> Iterator[Placement]:
    """Yield each placement of the first words in which word j has its necklace from offsets[j] on.

    The offsets cut the positions into stretches, and the first column of each is guessed. Then all
    stretches are filled in step, so that a wrong choice soon puts two letters in one place.
    """
    columns = list(zip(*instance.words[: len(offsets)]))
    insertions = [(letter,) * len(offsets) for letter in instance.usable]
    bounds = [*sorted(set(offsets)), length]
    order = sorted((p - a, i, p) for i, (a, b) in enumerate(pairwise(bounds)) for p in range(a, b))
    starts = [group * length for group in instance.group_numbers]  # the necklaces lie end to end
    blank = [""] * (max(starts[: len(offsets)]) + length)
    spend(length // 2)
    for counts in combinations_with_replacement(range(length - len(columns) + 1), len(bounds) - 2):
        firsts = [0, *(a - before for a, before in zip(bounds[1:], counts)), len(columns)]
        # A state: the positions filled, those with columns, each stretch's next column, the letters
        stack: list[tuple[int, list[int], list[int], list[str]]] = [(0, [], firsts, blank)]
        found = set()
        spend(2)
        while stack and firsts == sorted(firsts):
            filled, positions, ahead, necklace = stack.pop()
            if filled == length:
                if tuple(positions) not in found:  # with other letters inserted
                    found.add(tuple(positions))
                    yield Placement(sorted(positions), length, offsets[1:])
                continue
            _, i, p = order[filled]
            places = [start + (p - offset) % length for start, offset in zip(starts, offsets)]
            left = firsts[i + 1] - ahead[i]
            if p > 0 and left < bounds[i + 1] - p:
                for written in filter(None, (_written(necklace, places, x) for x in insertions)):
                    stack.append((filled + 1, positions, ahead, written))
            if left and (written := _written(necklace, places, columns[ahead[i]])):
                onward = [*ahead[:i], ahead[i] + 1, *ahead[i + 1 :]]
                stack.append((filled + 1, [*positions, p], onward, written))
            spend(3 + len(insertions) + len(blank) // 100)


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

    def __init__(self, instance: Instance, kernel: ModuleType) -> None:
        import numpy as np

        number = {letter: k for k, letter in enumerate(alphabet(instance.words))}
        self._columns = np.array([[number[c] for c in cells] for cells in zip(*instance.words)])
        self._banned = np.array([letter not in instance.usable for letter in number])
        self._groups = np.array(instance.group_numbers)
        self._necklaces = len(instance.members)
        self._kernel = kernel
        self._array = np.array

    def fit(self, length: int, offsets: list[int], spend: Spend) -> Iterator[Placement]:
        kernel = self._kernel
        inserted = length - len(self._columns)
        starts = self._array(_starts(length, offsets))
        shifts = self._array(offsets)
        state = kernel.new_search(length, inserted, self._necklaces, len(self._banned), starts)
        depth = 0
        while depth >= 0:
            depth, steps = kernel.advance(
                self._columns, self._banned, self._groups, shifts, length, state, depth
            )
            spend(15 + (steps + length) // _STEPS_PER_UNIT)
            if depth == length - 1:
                before = state[kernel.BEFORE].tolist()
                positions = [p for p in range(length) if before[p] == before[p + 1]]
                yield Placement(positions, length, offsets[1:])


def load_kernel() -> ModuleType:
    """Return the module of the kernel, ready to run."""
    from binequal.kernels import lockstep

    next(Compiled(Instance(["01", "10"], "0"), lockstep).fit(3, [0, 1], lambda _: None))
    return lockstep


def _starts(length: int, offsets: list[int]) -> list[int]:
    """Return the positions from which the kernel fills in step. They change only its speed.

    For two words these are the first q multiples of the offset, where the next one is close to 0.
    Then the last stretch is compared with the first, and fixes the letters inserted there.

    >>> _starts(30, [0, 11])
    [0, 11, 22]
    """
    latest_first = [offset for offset in reversed(offsets) if offset]
    if len(latest_first) != 1:
        return [0, *latest_first[:3]]
    (d,) = latest_first
    q = min(range(2, 12), key=lambda q: min(q * d % length, -q * d % length) + q)
    return [i * d % length for i in range(q)]
