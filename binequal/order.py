"""The order system of a matching, solved without a solver.

The system asks for increasing positions x, a shift d and a length L that satisfy every link. For
fixed (d, L) it consists of difference constraints, so Bellman-Ford finds x or a violated cycle. The
cycle is a half-plane that every solution obeys, and the search moves to the integer point of least
L that obeys all the half-planes found so far.
"""

from typing import NamedTuple

from binequal.certificate import Placement
from binequal.matchings import Matching


class HalfPlane(NamedTuple):
    """The condition c + a*d + b*L <= 0."""

    c: int
    a: int
    b: int


class Edge(NamedTuple):
    """Neighbouring columns, by their chains' starts: y[head] >= y[tail] + 1 + a*d + b*L."""

    tail: int
    head: int
    a: int
    b: int


class OrderSystem:
    """The order system of one matching on at least one column, and the half-planes found."""

    def __init__(self, matching: Matching) -> None:
        self.matching = matching
        self.planes = [HalfPlane(1, -1, -1), HalfPlane(1, 1, -1)]  # -L < d < L
        self._home = [(0, 0, 0)] * matching.n  # each column's chain, depth in it, and turns
        for number, chain in enumerate(matching.chains):
            for depth, column in enumerate(chain.columns):
                self._home[column] = number, depth, chain.turns[depth]
            if chain.is_cycle:
                size = len(chain.columns)
                turns = chain.turns[-1]
                self.planes += [HalfPlane(0, size, -turns), HalfPlane(0, -size, turns)]
        self.edges = []
        for j, (tail, depth, turns) in enumerate(self._home):
            lap, after = divmod(j + 1, matching.n)
            head, head_depth, head_turns = self._home[after]
            self.edges.append(Edge(tail, head, depth - head_depth, head_turns - turns - lap))

    def least_solution(self, below: int | None = None) -> Placement | None:
        """Return the solution of least L and then least d, if there is one with L < `below`."""
        length = self.matching.n
        while below is None or length < below:
            shifts, next_length = self.shifts_at(length)
            if shifts:
                if placement := self.place(shifts[0], length):
                    return placement
            elif next_length is None:
                break
            else:
                length = next_length
        return None

    def shifts_at(self, length: int) -> tuple[range, int | None]:
        """Return the shifts that the half-planes leave at a length, and the next length to try."""
        low, under = max((-((p.c + p.b * length) // p.a), p) for p in self.planes if p.a < 0)
        high, over = min((-(p.c + p.b * length) // p.a, p) for p in self.planes if p.a > 0)
        without_d = HalfPlane(*(over.a * p - under.a * q for p, q in zip(under, over)))
        for c, a, b in [*self.planes, without_d]:
            if a == 0 and c + b * length > 0:
                return range(0), None if b >= 0 else -(c // b)
        return range(low, high + 1), length + 1

    def place(self, shift: int, length: int) -> Placement | None:
        """Return the least positions with column 0 at 0, or learn a half-plane against (d, L)."""
        weights = [1 + edge.a * shift + edge.b * length for edge in self.edges]
        root, depth, turns = self._home[0]
        start = {root: turns * length - depth * shift}
        raised_by: dict[int, Edge] = {}
        while True:
            last = None
            for edge, weight in zip(self.edges, weights):
                needed = start[edge.tail] + weight
                if edge.head not in start or start[edge.head] < needed:
                    start[edge.head] = needed
                    raised_by[edge.head] = edge
                    last = edge.head
            if last is None:
                x = [start[chain] + t * shift - turns * length for chain, t, turns in self._home]
                return Placement(x, length, [shift])
            if cycle := _cycle_behind(last, raised_by):
                a, b = sum(edge.a for edge in cycle), sum(edge.b for edge in cycle)
                self.planes.append(HalfPlane(len(cycle), a, b))
                return None


def _cycle_behind(chain: int, raised_by: dict[int, Edge]) -> list[Edge]:
    """Follow the edges that raised a chain backwards, and return the cycle that they run into."""
    path: list[Edge] = []
    met: dict[int, int] = {}
    while chain in raised_by:
        if chain in met:
            return path[met[chain] :]
        met[chain] = len(path)
        path.append(raised_by[chain])
        chain = raised_by[chain].tail
    return []
