"""The guaranteed witness of a flexible matching: one with no cycle and a solvable order system.

Each chain is an edge from one insertable letter to another, and the edges split into closed walks.
Each walk gets an orbit of the shift, and steps along it until its next chain is near enough to
where the order system wants it.
"""

from collections import defaultdict
from itertools import pairwise
from math import gcd, sqrt

from binequal import limits
from binequal.certificate import Placement
from binequal.decision.instance import Deadline, OutOfReach
from binequal.matchings import Chain, Matching


def closed_walks(u: str, v: str, chains: list[Chain]) -> list[list[Chain]]:
    """Join the chains end to end, in an Euler circuit for each group of letters that they link."""
    leaving: dict[str, list[Chain]] = defaultdict(list)
    for chain in chains:
        leaving[v[chain.columns[0]]].append(chain)
    walks = []
    for unused in list(leaving.values()):
        trail, walk = [unused.pop()] if unused else [], []
        while trail:
            if onward := leaving[u[trail[-1].columns[-1]]]:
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
    walks = closed_walks(u, v, matching.chains)
    g, longest = len(walks), max(len(chain.columns) for chain in matching.chains)
    # Irrational, and so near the model's ratio that no chain drifts by half a column.
    ratio = (model.shifts[0] + (sqrt(2) - 1) / longest) / model.length
    m = model.length
    while g * m <= limits.WITNESS_LENGTH:
        deadline.check()
        a = round(ratio * m)
        while gcd(a, m) > 1:
            m += 1
            a = round(ratio * m)
        if placement := _thread(walks, model, g * a, g * m):
            return placement
        m += 1 + m // 10
    raise OutOfReach(
        f"a matching is flexible, but its witness would pass {limits.WITNESS_LENGTH:,} letters"
    )


def _thread(
    walks: list[list[Chain]], model: Placement, shift: int, length: int
) -> Placement | None:
    """Lay each walk along its own residue class, or return None if one does not close in time."""
    g, x = len(walks), model.positions
    around = [x[-1] - model.length, *x, x[0] + model.length]
    # Column j owns the positions from borders[j] up to borders[j + 1], which keeps the order.
    borders = [(p + q) * length // (2 * model.length) for p, q in pairwise(around)]
    positions = [0] * len(x)
    for residue, walk in enumerate(walks):
        position, steps = None, 0
        for chain in walk:
            ahead = {j: t * shift - chain.turns[t] * length for t, j in enumerate(chain.columns)}
            low = max(borders[j] - lead for j, lead in ahead.items())
            width = min(borders[j + 1] - lead for j, lead in ahead.items()) - low
            if width < g:
                return None
            if position is None:
                position = low + (residue - low) % g
            while (position - low) % length >= width:
                position, steps = position + shift, steps + 1
            for j, lead in ahead.items():
                positions[j] = low + (position - low) % length + lead
            position, steps = position + len(ahead) * shift, steps + len(ahead)
            if steps > length // g:
                return None
    return Placement(positions, length, [shift])
