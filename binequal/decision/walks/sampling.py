"""Shorter witnesses from the equations of a walk search, by trying their solutions at random."""

import random
from collections.abc import Iterator
from math import gcd

from binequal.certificate import Placement
from binequal.decision.walks.orbits import Orbits, ahead

_EFFORT = 60_000  # columns placed, over all the tries


def sampled(orbits: Orbits, below: int) -> Iterator[Placement]:
    """Yield ever shorter placements, of lengths under `below`. The choices are seeded."""
    rng = random.Random(0)
    n = len(orbits.model.positions)
    no_order: set[tuple[int, ...]] = set()  # the solutions at which no positions are in order
    for _ in range(min(_EFFORT // n, 80 * n * n)):
        if below <= n + 1:
            return
        length = round(n * (below / n) ** rng.uniform(0, 1))
        nudges = [rng.gauss(0, rng.random() / n) for _ in orbits.basis]
        solution = orbits.nudged(length, nudges)
        orbits.deadline.spend(20)
        if gcd(*solution) % orbits.unit or tuple(solution) in no_order:
            continue
        point = [value // orbits.unit for value in solution]
        orbits.deadline.spend(10 * n)
        if not (x := _in_order(orbits, point, rng)):
            no_order.add(tuple(solution))
        elif (placement := orbits.if_it_fits(x, point)) and placement.length < below:
            below = placement.length
            yield placement


def _in_order(orbits: Orbits, point: list[int], rng: random.Random) -> list[int] | None:
    """Place each component at random near its place in the model, then move it into order."""
    model = orbits.model
    length = point[0]
    n = len(model.positions)
    x = [0] * n
    for component in orbits.components:
        place = model.positions[next(iter(component))] / model.length
        start = round((place + rng.gauss(0, 1 / n)) * length)
        for c, lead in ahead(component, point).items():
            x[c] = start + lead
    home = {c: component for component in orbits.components for c in component}
    for _ in range(len(orbits.components) + 1):
        before = x.copy()
        for c in range(n):
            if (push := x[c - 1] - length * (c == 0) + 1 - x[c]) > 0:
                for e in home[c]:
                    x[e] += push
        if x == before:
            return x
    return None
