"""The chain search: a short witness for two words. It proves nothing when it finds nothing.

For a length, a matching and a shift, the order system leaves each chain a few possible starts. A
depth-first search puts the chains along the orbits of the shift so that their letters join up.
"""

from collections.abc import Callable, Iterator
from math import gcd

from binequal.certificate import Certificate, Placement
from binequal.decision.deadline import Deadline
from binequal.decision.instance import Instance
from binequal.decision.pair import order_systems
from binequal.order import OrderSystem

_EFFORT = 2_500_000  # steps in all
_STEPS_PER_UNIT = 5
_TRIES = 12  # the chains that one attempt may place, for each chain there is
_FAR = 1 << 60

Starts = dict[int, list[int]]


def by_chains(
    instance: Instance, deadline: Deadline, below: Callable[[], int]
) -> Iterator[Certificate]:
    """Yield a witness if one turns up at a length under `below()`, which may fall meanwhile."""
    u, v = instance.words
    n = len(u)
    chains = sum(map(u.count, instance.usable))  # and cycles, of which there are seldom any
    if chains**3 // 2 > _EFFORT:
        return
    systems = order_systems(instance, deadline)
    effort = 0
    length = n + 1
    while length < below():
        for system in systems:
            for shift in system.shifts_at(length)[0]:
                steps = 20 * n
                placement = None
                if (shift >= 0 or system.matching.links) and system.place(shift, length):
                    steps += len(system.matching.chains) ** 3 // 2
                    if effort + steps > _EFFORT:
                        return
                    attempt = _Attempt(u, v, system, shift, length)
                    placement = attempt.search()
                    steps += attempt.effort
                if placement:
                    yield instance.witness(placement, "search")
                    return
                effort += steps
                if effort > _EFFORT:
                    return
                deadline.spend(steps // _STEPS_PER_UNIT)
        deadline.spend(5 * len(systems))
        # Go on by single letters while that is cheap, and then in ever larger steps.
        length += 1 + 2 * (length - n) * effort // _EFFORT


class _Attempt:
    """One attempt, at a shift and a length where the order system has solutions."""

    def __init__(self, u: str, v: str, system: OrderSystem, shift: int, length: int) -> None:
        self.chains = system.matching.chains
        self.shift = shift
        self.length = length
        self.enters = [v[chain.columns[0]] for chain in self.chains]
        self.leaves = [u[chain.columns[-1]] for chain in self.chains]
        self.orbits = gcd(shift, length)
        self.period = length // self.orbits
        self.step = [0] * length  # how far along its orbit each position is
        for residue in range(self.orbits):
            for t in range(self.period):
                self.step[(residue + t * shift) % length] = t
        # start[j] - start[i] >= apart[i][j], by Floyd-Warshall.
        size = len(self.chains)
        apart = self.apart = [[0 if i == j else -_FAR for j in range(size)] for i in range(size)]
        for tail, head, a, b in system.edges:
            apart[tail][head] = max(apart[tail][head], 1 + a * shift + b * length)
        for via, onward in enumerate(apart):
            for row in apart:
                reach = row[via]
                row[:] = [old if old > reach + w else reach + w for old, w in zip(row, onward)]
        self.placed: dict[int, int] = {}
        self.tries = _TRIES * size
        self.effort = length

    def search(self) -> Placement | None:
        starts = {c: list(range(self.apart[0][c], 1 - row[0])) for c, row in enumerate(self.apart)}
        if not self._place(starts, 0, 0, 0):
            return None
        positions = {
            j: self.placed[c] + t * self.shift - chain.turns[t] * self.length
            for c, chain in enumerate(self.chains)
            for t, j in enumerate(chain.columns)
        }
        return Placement([positions[j] for j in sorted(positions)], self.length, [self.shift])

    def _place(self, starts: Starts, chain: int, start: int, first: int) -> bool:
        """Put a chain on the orbit that the chain `first` opened, and then all that are left."""
        self.tries -= 1
        if self.tries < 0:
            return False
        self.placed[chain] = start
        origin = self.placed[first]
        step = self.step
        length = self.length
        period = self.period
        zero = step[origin % length]
        used = (step[start % length] - zero) % period + len(self.chains[chain].columns)
        rest: Starts = {}  # the starts that each other chain can still have
        elsewhere: Starts = {}  # those of them that are on other orbits
        onward = []  # those further along this orbit, where the letters join up
        for c, options in starts.items():
            if c == chain:
                continue
            self.effort += 8 + 2 * len(options)
            low, high = start + self.apart[chain][c], start - self.apart[c][chain]
            last = period - len(self.chains[c].columns)
            rest[c], elsewhere[c] = [], []
            for y in options:
                if not low <= y <= high:
                    continue
                if (y - origin) % self.orbits:
                    rest[c].append(y)
                    elsewhere[c].append(y)
                elif used <= (t := (step[y % length] - zero) % period) <= last:
                    rest[c].append(y)
                    if self.enters[c] == self.leaves[chain]:
                        onward.append((t, c, y))
            if not rest[c]:
                return False
        if any(self._place(rest, c, y, first) for _, c, y in sorted(onward)):
            return True
        if self.leaves[chain] != self.enters[first]:
            return False
        if not rest:
            return True
        c = min(elsewhere, key=lambda c: len(elsewhere[c]))
        return any(self._place(elsewhere, c, y, c) for y in elsewhere[c])
