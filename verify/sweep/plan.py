"""A sweep, cut into chunks. A chunk is all the pairs that have a core in some range.

The support of a pair is its columns that are not both 0, and its core is the letters in them.
"""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from math import comb
from typing import NamedTuple

from verify.runs.job import Chunk

MAX_LENGTH = 26
_CORE_COST = 20  # the work of solving a core, in pairs; a change would give other chunks


class Cores(NamedTuple):
    """The cores of `size` columns with ranks from `start` up to `stop`."""

    size: int
    start: int
    stop: int


@dataclass(frozen=True)
class Sweep:
    """Every pair of each length under one method."""

    method: str
    min_length: int
    max_length: int
    seed: int = 0
    use_symmetry: bool = True  # where the method allows it
    insert: str = "0"
    # Seconds for each pair. Without it, a function has no limit, and a search has the usual one.
    timeout: float | None = None

    def chunk_counts(self) -> dict[int, int]:
        return {n: len(plan(n)) for n in range(self.min_length, self.max_length + 1)}

    def size(self, chunk: Chunk) -> int:
        cores = plan(chunk.n)[chunk.part]
        return (cores.stop - cores.start) * comb(chunk.n, cores.size)


@cache
def plan(n: int) -> list[Cores]:
    """Cut a length into chunks of about equal work: about 100, and more from n = 16 on."""
    target = max(min(comb(2 * n, n) // 64, 1 << (n + 6)), 512)
    chunks = []
    for size in range(n + 1):
        count = sum(comb(size, 2 * a) * comb(2 * a, a) for a in range(size // 2 + 1))
        work = count * (comb(n, size) + _CORE_COST)
        parts = min((work + target - 1) // target, count)
        borders = [count * part // parts for part in range(parts + 1)]
        chunks += [Cores(size, start, stop) for start, stop in pairwise(borders)]
    return chunks
