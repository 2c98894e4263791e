"""A sweep, cut into chunks. A chunk is all the pairs that have a core in some range.

The support of a pair is its columns that are not both 0, and its core is the letters in them.
"""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from math import comb
from typing import NamedTuple

from binequal import InputError, limits
from binequal.binary.methods import METHODS
from binequal.decision.instance import check_timeout
from verify.runs.job import Chunk, check_lengths
from verify.schema.sweep import SweepParameters, names_a_function
from verify.sweep.function import FORMS, split_method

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
    insert: str = "0"
    timeout: float = limits.DEFAULT_TIMEOUT  # for each pair that the lockstep search is given

    def __post_init__(self) -> None:
        if not isinstance(self.method, str):
            raise InputError(f"a sweep takes the name of a function, as a string: write {FORMS}")
        if self.calls_a_function:
            split_method(self.method)
        elif self.method not in METHODS:
            raise InputError(f"no method {self.method!r}: choose {', '.join(METHODS)}, or {FORMS}")
        if self.insert not in ("0", "01", "10"):
            raise InputError(f"--insert must be 0, or 01 for both letters, not {self.insert!r}")
        if self.insert != "0" and self.method in ("paper", "compact"):
            raise InputError(
                f"method {self.method} inserts only 0s: "
                "--insert 01 goes with --method shortest, or with a function of yours"
            )
        check_timeout(self.timeout)
        check_lengths(self.min_length, self.max_length, MAX_LENGTH)

    @property
    def calls_a_function(self) -> bool:
        return names_a_function(self.method)

    @property
    def searches(self) -> bool:
        """Whether the lockstep search finds the insertions."""
        return self.method == "shortest" and self.insert != "0"

    @property
    def by_classes(self) -> bool:
        return self.method == "shortest" and self.use_symmetry

    def parameters(self) -> SweepParameters:
        parameters: SweepParameters = {
            "method": ":".join(split_method(self.method)) if self.calls_a_function else self.method,
            "min_length": self.min_length,
            "max_length": self.max_length,
            "seed": self.seed,
            "by_classes": self.by_classes,
        }
        if self.insert != "0":
            parameters["insert"] = "01"
        return parameters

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
