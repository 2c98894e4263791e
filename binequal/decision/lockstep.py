"""The lockstep search for the fewest insertions. docs/mathematics/fewest.md explains it.

It tries one length after another, so the first insertion that it finds is a shortest one. It can
never say "no".
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import combinations_with_replacement, pairwise
from types import ModuleType

from binequal.certificate import Certificate, Placement
from binequal.decision.deadline import Deadline
from binequal.decision.instance import Instance
from binequal.decision.loading import in_time
from binequal.words import alphabet

Spend = Callable[[int], None]  # counts work, in the units of `Deadline`

# A step that `fit` has yet to take: how many positions are then filled, those with an insertion,
# each stretch's next column, how many letters of the necklaces it keeps, and what it writes where.
_Step = tuple[int, tuple[int, ...], list[int], int, list[int], tuple[str, ...]]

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
    size = max(starts[: len(offsets)]) + length
    necklaces = _Necklaces(size)
    work_of_a_step = 3 + len(insertions) + size // 100
    spend(length // 2)
    for counts in combinations_with_replacement(range(length - len(columns) + 1), len(bounds) - 2):
        firsts = [0, *(a - before for a, before in zip(bounds[1:], counts)), len(columns)]
        stack: list[_Step] = [(0, (), firsts, 0, [], ())]
        found = set()
        spend(2)
        while stack and firsts == sorted(firsts):
            filled, inserted, ahead, kept, places, letters = stack.pop()
            if filled == length:
                if inserted not in found:  # with other letters inserted
                    found.add(inserted)
                    positions = sorted(set(range(length)).difference(inserted))
                    yield Placement(positions, length, offsets[1:])
                continue
            necklaces.undo(kept)
            necklaces.write(places, letters)
            kept = len(necklaces.written)
            _, i, p = order[filled]
            places = [start + (p - offset) % length for start, offset in zip(starts, offsets)]
            left = firsts[i + 1] - ahead[i]
            if p > 0 and left < bounds[i + 1] - p:
                for letters in insertions:
                    if necklaces.allow(places, letters):
                        stack.append((filled + 1, (*inserted, p), ahead, kept, places, letters))
            if left and necklaces.allow(places, column := columns[ahead[i]]):
                onward = [*ahead[:i], ahead[i] + 1, *ahead[i + 1 :]]
                stack.append((filled + 1, inserted, onward, kept, places, column))
            spend(work_of_a_step)


class _Necklaces:
    """The letters that are known so far. Backtracking erases them, so no step needs a copy."""

    def __init__(self, size: int) -> None:
        self._letters = [""] * size
        self.written: list[int] = []  # the places that have a letter, the latest last

    def allow(self, places: list[int], letters: tuple[str, ...]) -> bool:
        """Tell whether each place is empty, or has its letter already."""
        known = self._letters
        return all(known[place] in ("", letter) for place, letter in zip(places, letters))

    def write(self, places: list[int], letters: tuple[str, ...]) -> None:
        for place, letter in zip(places, letters):
            if not self._letters[place]:
                self._letters[place] = letter
                self.written.append(place)

    def undo(self, kept: int) -> None:
        """Erase all but the first `kept` letters that were written."""
        while len(self.written) > kept:
            self._letters[self.written.pop()] = ""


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
