"""Rigid matchings: those with a cycle, which fixes the ratio of the shift to the length.

The cycle cuts the words into rows. The matching succeeds exactly when the rows can be aligned in a
grid whose columns are orbits of the shift. A column (c, c) with c insertable can always have an
orbit to itself, so the search leaves those out.
"""

from collections import deque
from dataclasses import dataclass
from itertools import pairwise

from binequal.certificate import Placement
from binequal.decision.deadline import Deadline, GaveUp
from binequal.decision.instance import Instance

Heads = tuple[int, ...]  # how many columns of each row have been read


@dataclass(frozen=True)
class Alignment:
    """The outcome of a search: a placement if there is one, and the states that it took."""

    placement: Placement | None
    states: int


def rows(n: int, cycle: list[int]) -> list[list[int]]:
    """Return the columns between each column of the cycle and the next one round the word.

    >>> rows(9, [1, 8])
    [[2, 3, 4, 5, 6, 7], [0]]
    """
    ordered = sorted(cycle)
    following = dict(zip(ordered, [*ordered[1:], ordered[0] + n]))
    return [[j % n for j in range(column + 1, following[column])] for column in cycle]


def searched_rows(instance: Instance, cycle: list[int]) -> list[list[int]]:
    """Return the rows without the columns that have one insertable letter in both words."""
    u, v = instance.words
    grid = rows(len(u), cycle)
    return [[j for j in row if u[j] != v[j] or u[j] not in instance.usable] for row in grid]


def align(instance: Instance, cycle: list[int], work: int, deadline: Deadline) -> Alignment:
    """Search over tuples of read positions, within `work` steps as the checker counts them."""
    u, v = instance.words
    grid = searched_rows(instance, cycle)
    start, goal = (0,) * len(grid), tuple(map(len, grid))
    came_from = {start: start}
    pending = [start]
    states = 0
    while pending and goal not in came_from:
        heads = pending.pop()
        states += 1
        # Fill one orbit a row at a time: (the heads so far, its first letter, its current letter).
        firsts = {v[grid[0][heads[0]]]} if heads[0] < goal[0] else set()
        orbits: set[tuple[Heads, str, str]] = {((), c, c) for c in firsts.union(instance.usable)}
        for row, head in zip(grid, heads):
            deadline.spend(3 * len(orbits))
            longer = {((*read, head), a, c) for read, a, c in orbits if c in instance.usable}
            if head < len(row):
                j = row[head]
                longer |= {((*read, head + 1), a, u[j]) for read, a, c in orbits if c == v[j]}
            orbits = longer
            states += len(orbits)
            if states * (25 + len(cycle)) > work:
                raise GaveUp(f"aligning {len(cycle)} rows passes the limit of work")
        for read in sorted({read for read, a, c in orbits if a == c}, key=lambda r: (sum(r), r)):
            if read not in came_from:
                came_from[read] = heads
                pending.append(read)
    if goal not in came_from:
        return Alignment(None, states)
    path = [goal]
    while path[-1] != start:
        path.append(came_from[path[-1]])
    return Alignment(_placement(len(u), cycle, grid, path[::-1]), states)


def _placement(n: int, cycle: list[int], grid: list[list[int]], path: list[Heads]) -> Placement:
    """Lay out the orbits of the path, and before each the columns that the search left out."""
    unread = [deque(row) for row in rows(n, cycle)]
    orbits = [dict(enumerate(cycle))]  # each maps a row to the column that it has there
    for before, after in pairwise(path):
        orbit = {t: grid[t][head] for t, head in enumerate(before) if after[t] > head}
        for t, column in orbit.items():
            while (left_out := unread[t].popleft()) != column:
                orbits.append({t: left_out})
        orbits.append(orbit)
    orbits += [{t: left_out} for t, row in enumerate(unread) for left_out in row]
    starts = {column: rank * len(orbits) for rank, column in enumerate(sorted(cycle))}
    positions = [0] * n
    for step, orbit in enumerate(orbits):
        for t, column in orbit.items():
            positions[column] = starts[cycle[t]] + step
    return Placement(positions, len(cycle) * len(orbits), [starts[cycle[0]] - starts[cycle[-1]]])
