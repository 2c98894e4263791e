"""The guaranteed witness of a flexible matching: one with no cycle and a solvable order system.

Each chain is an edge from one insertable letter to another, and the edges split into closed walks.
Each walk gets an orbit of the shift, and steps along it until its next chain is near enough to
where the order system wants it.
"""

from collections import defaultdict
from itertools import pairwise
from math import gcd, sqrt
from typing import NamedTuple

from binequal import limits
from binequal.certificate import Placement
from binequal.decision.deadline import Deadline, GaveUp
from binequal.matchings import Chain, Matching


class Piece(NamedTuple):
    """Columns that move together: how far each is from their start, and the steps they span."""

    ahead: dict[int, int]
    steps: int


def closed_walks(edges: list[tuple[str, str]]) -> list[list[int]]:
    """Join edges from letter to letter, in an Euler circuit for each group that they link.

    >>> closed_walks([("a", "b"), ("c", "c"), ("b", "a")])
    [[0, 2], [1]]
    """
    leaving: dict[str, list[int]] = defaultdict(list)
    for edge, (letter, _) in enumerate(edges):
        leaving[letter].append(edge)
    walks = []
    for unused in list(leaving.values()):
        trail = [unused.pop()] if unused else []
        walk = []
        while trail:
            if onward := leaving[edges[trail[-1]][1]]:
                trail.append(onward.pop())
            else:
                walk.append(trail.pop())
        if walk:
            walks.append(walk[::-1])
    return walks


def flexible_placement(
    u: str, v: str, matching: Matching, model: Placement, deadline: Deadline
) -> Placement:
    """Return a placement that equalizes the words, given one solution of the order system."""
    chains = matching.chains
    walks = closed_walks([(v[chain.columns[0]], u[chain.columns[-1]]) for chain in chains])
    g = len(walks)
    longest = max(len(chain.columns) for chain in chains)
    # Irrational, and so near the model's ratio that no chain drifts by half a column.
    ratio = (model.shifts[0] + (sqrt(2) - 1) / longest) / model.length
    m = model.length
    while g * m <= limits.WITNESS_LENGTH:
        deadline.spend(10 * matching.n + g * m // 5)
        a = round(ratio * m)
        while gcd(a, m) > 1:
            m += 1
            a = round(ratio * m)
        pieces = [[_piece(chains[edge], g * a, g * m) for edge in walk] for walk in walks]
        if positions := lay_out(pieces, model, g * a, g * m):
            return Placement(positions, g * m, [g * a])
        m += 1 + m // 10
    raise GaveUp(
        f"a matching is flexible, but its witness would pass {limits.WITNESS_LENGTH:,} letters"
    )


def lay_out(
    walks: list[list[Piece]], model: Placement, shift: int, length: int
) -> list[int] | None:
    """Lay each walk along its own residue class, or return None if one does not close in time."""
    g = len(walks)
    x = model.positions
    period = length // gcd(shift, length)
    around = [x[-1] - model.length, *x, x[0] + model.length]
    # Column j owns the positions from borders[j] up to borders[j + 1], which keeps the order.
    borders = [(p + q) * length // (2 * model.length) for p, q in pairwise(around)]
    positions = [0] * len(x)
    for residue, walk in enumerate(walks):
        position = None
        steps = 0
        for ahead, past in walk:
            low = max(borders[j] - lead for j, lead in ahead.items())
            width = min(borders[j + 1] - lead for j, lead in ahead.items()) - low
            if width < g:
                return None
            if position is None:
                position = low + (residue - low) % g
            while (position - low) % length >= width and steps <= period:
                position += shift
                steps += 1
            for j, lead in ahead.items():
                positions[j] = low + (position - low) % length + lead
            position += past * shift
            steps += past
            if steps > period:
                return None
    return positions


def _piece(chain: Chain, shift: int, length: int) -> Piece:
    ahead = {j: t * shift - chain.turns[t] * length for t, j in enumerate(chain.columns)}
    return Piece(ahead, len(ahead))
