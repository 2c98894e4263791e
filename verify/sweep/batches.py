"""The pairs of a chunk with their insertions, in batches that stay in the processor's cache."""

from collections.abc import Iterator
from math import comb
from typing import NamedTuple

from binequal.kernels.compact import compact_batch
from binequal.kernels.jit import Array
from binequal.kernels.paper import narrowed, pad_cores, solve_cores
from binequal.kernels.shortest import shortest_batch
from verify.kernels import pairs
from verify.kernels.symmetry import representatives
from verify.sweep.plan import Cores, Sweep

LANES = 256
BATCH = 8192


class Batch(NamedTuple):
    """Pairs with their insertions. With `weights`, each pair represents that many by symmetry."""

    u: Array
    v: Array
    gaps: Array
    offsets: Array
    weights: Array | None = None


def batches(job: Sweep, n: int, cores: Cores) -> Iterator[Batch]:
    """Yield all pairs of length n that have these cores, equalized by the job's method."""
    counts = pairs.core_counts(cores.size)
    for start in range(cores.start, cores.stop, LANES):
        core_u, core_v = pairs.cores(counts, start, min(start + LANES, cores.stop))
        if job.method == "paper":
            steps, offsets = solve_cores(cores.size, core_u, core_v)
            steps = narrowed(n, steps)
        support, blocks, total = (1 << cores.size) - 1, BATCH // len(core_u), comb(n, cores.size)
        for done in range(0, total, blocks):
            supports, support = pairs.supports_from(support, min(blocks, total - done))
            u, v = pairs.spread(n, supports, core_u), pairs.spread(n, supports, core_v)
            if job.method == "paper":
                yield Batch(u, v, *pad_cores(n, supports, steps, offsets))
            elif job.method == "compact":
                yield Batch(u, v, *compact_batch(n, u, v))
            elif job.by_classes and n > 0:
                u, v, weights = representatives(n, u, v)
                if u.size:
                    yield Batch(u, v, *shortest_batch(n, u, v), weights)
            else:
                yield Batch(u, v, *shortest_batch(n, u, v))
