"""A sweep, cut into chunks. A chunk is all the pairs that have a core in some range.

The support of a pair is its columns that are not both 0, and its core is the letters in them.
"""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from math import comb
from typing import NamedTuple

from binequal import InputError
from binequal.binary.methods import METHODS
from verify.runs.job import Chunk, check_lengths
from verify.schema.sweep import SweepParameters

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
    use_symmetry: bool = True  # only for `shortest`: the other methods change under rotation

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(f"no method {self.method!r}: choose {', '.join(METHODS)}")
        check_lengths(self.min_length, self.max_length, MAX_LENGTH)

    @property
    def by_classes(self) -> bool:
        return self.method == "shortest" and self.use_symmetry

    def parameters(self) -> SweepParameters:
        return {
            "method": self.method,
            "min_length": self.min_length,
            "max_length": self.max_length,
            "seed": self.seed,
            "by_classes": self.by_classes,
        }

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
        parts = min(-(-count * (comb(n, size) + _CORE_COST) // target), count)
        borders = [count * part // parts for part in range(parts + 1)]
        chunks += [Cores(size, start, stop) for start, stop in pairwise(borders)]
    return chunks
