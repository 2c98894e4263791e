"""The two rules of the walk search, and the equations that each one offers.

Column c is at position x[c] of L, and word j is shifted by d[j], with d[0] = 0. The point (c, j) is
x[c] + d[j]. A step (s, t) subtracts d[s], looks at the position that it is on, and adds d[t].
Each group has a circle of its own, and the step goes from that of word s to that of word t.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations, product
from operator import mul, neg
from typing import NamedTuple, Self

from binequal.certificate import RuleNode
from binequal.decision.instance import Instance

Point = tuple[int, int]
Step = tuple[int, int]

_PIVOTAL_WORDS = 4  # a listed triangle has two of the first few words; spreading finds any other


class Solution(NamedTuple):
    """Integers that satisfy some equations. They need not be in order."""

    x: list[int]
    d: list[int]
    length: int


class Equation(NamedTuple):
    """x[c] - x[e] + (the sum of shifts[j] * d[j]) - z * L = 0, where shifts[0] is 0."""

    c: int
    e: int
    shifts: tuple[int, ...]
    z: int

    def negated(self) -> "Equation":
        return Equation(self.e, self.c, tuple(map(neg, self.shifts)), -self.z)

    def value(self, at: Solution) -> int:
        moved = sum(map(mul, self.shifts, at.d))
        return at.x[self.c] - at.x[self.e] + moved - self.z * at.length


class Rule(NamedTuple):
    """A walk from `start` to `end`, or with no end a ban, whose one step (s, s) looks in word s."""

    start: Point
    steps: tuple[Step, ...]
    end: Point | None

    @classmethod
    def of(cls, node: RuleNode) -> Self:
        """Return the rule at a node of a certificate."""
        c, j = node["from"]
        if node["rule"] == "ban":
            return cls((c, j), ((node["word"], node["word"]),), None)
        e, k = node["to"]
        return cls((c, j), tuple((s, t) for s, t in node["steps"]), (e, k))

    def looks(self, words: Sequence[str]) -> Iterator[tuple[tuple[int, ...], list[int]]]:
        """Yield, for each step, where it looks (as shifts) and the columns that it may meet."""
        c, j = self.start
        letter = words[j][c]
        shifts = [int(i == j) for i in range(len(words))]
        for s, t in self.steps:
            shifts[s] -= 1
            columns = [e for e, found in enumerate(words[s]) if found == letter]
            yield (0, *shifts[1:]), [e for e in columns if not self.end or words[t][e] != letter]
            shifts[t] += 1

    def equations(self, words: Sequence[str]) -> Iterator[Equation]:
        """Yield the equations of which one must hold, in the order of a certificate.

        >>> [e[1:] for e in Rule((0, 0), ((1, 1),), None).equations(["01", "10"])]
        [(1, (0, -1), -1)]
        """
        c = self.start[0]
        for shifts, columns in self.looks(words):
            below = sum(min(shift, 0) for shift in shifts)
            above = sum(shifts) - below
            for e in columns:
                turns = set(range(below - (c < e) + 1, above + (c > e)))
                for z in sorted(turns | {0} if c == e else turns):
                    yield Equation(c, e, shifts, z)

    def closing(self, words: int) -> Equation:
        """Return the equation which says that a walk gets to its end, with no whole turn."""
        assert self.end
        c, j = self.start
        e, k = self.end
        shifts = [0] * words
        for s, t in [*self.steps, (k, j)]:
            shifts[s] -= 1
            shifts[t] += 1
        return Equation(c, e, (0, *shifts[1:]), 0)


def standing_rules(instance: Instance) -> Iterator[Rule]:
    """Yield rules that apply whatever the equations are: bans, triangles and squares."""
    groups = [members for members in instance.members if len(members) > 1]
    for members in groups:
        yield from _bans_and_triangles(instance, members)
    pivotal = 3 if len(instance.words) <= 5 else 2
    for one, other in combinations(groups[:_PIVOTAL_WORDS], 2):
        yield from _squares(instance, one[:pivotal], other[:pivotal])


def _bans_and_triangles(instance: Instance, members: list[int]) -> Iterator[Rule]:
    pivotal = members[:_PIVOTAL_WORDS]
    pairs = [(j, k) for j, k in permutations(members, 2) if j in pivotal or k in pivotal]
    binary = len(set(instance.words[members[0]])) <= 2
    for c, column in enumerate(zip(*instance.words)):
        for j, k in pairs:
            if column[j] not in instance.insert:
                yield Rule((c, j), ((k, k),), None)
            # Over two letters, a triangle has the same equations in both directions.
            if column[j] != column[k] and (j < k or not binary):
                for i in members if j in pivotal and k in pivotal else pivotal:
                    if i not in (j, k):
                        yield Rule((c, j), ((i, k), (j, i)), (c, k))


def _squares(instance: Instance, one: list[int], other: list[int]) -> Iterator[Rule]:
    """Shift within one group and within the other, and undo both, from (c, j) to (c, t)."""
    for (j, k), (t, s) in product(permutations(one, 2), permutations(other, 2)):
        for c, column in enumerate(zip(*instance.words)):
            if column[j] != column[t]:
                yield Rule((c, j), ((k, t), (s, k), (j, s)), (c, t))
