"""Enumerate the pairs of equal weight.

A pair is a support, the columns where either word has a 1, and a core, the pair on those columns.
"""

import numpy as np

from binequal.kernels.jit import Array, int32, jit

_AT_ONCE = 6  # O columns that one pass over the lanes puts in; few supports leave more


@jit
def core_counts(m: int) -> Array:
    """Tabulate, at [l, m + 1 + e], the cores of l columns where v has e more 1s than u."""
    counts = np.zeros((m + 1, 2 * m + 3), np.int64)
    counts[0, m + 1] = 1
    for size in range(m):
        for e in range(1, 2 * m + 2):
            counts[size + 1, e] = counts[size, e - 1] + counts[size, e] + counts[size, e + 1]
    return counts


@jit
def cores(counts: Array, start: int, stop: int) -> tuple[Array, Array]:
    """Return the cores of equal weight with these ranks, ordering columns as 01 < 11 < 10."""
    m = len(counts) - 1
    core_u, core_v = np.zeros(stop - start, np.int32), np.zeros(stop - start, np.int32)
    rank = np.arange(start, stop)
    excess = np.full(stop - start, m + 1, np.uint32)
    for j in range(m):
        for lane in range(stop - start):
            rising = counts[m - 1 - j, excess[lane] - 1]
            level = counts[m - 1 - j, excess[lane]]
            past_rising = int(rank[lane] >= rising)
            past_level = int(rank[lane] >= rising + level)
            rank[lane] -= past_rising * rising + past_level * level
            excess[lane] += past_rising + past_level - 1
            core_u[lane] |= past_rising << j
            core_v[lane] |= (1 - past_level) << j
    return core_u, core_v


@jit
def next_subset(subset: int) -> int:
    """Return the next larger number with as many 1 bits (Gosper's method), or 0 after 0."""
    lowest = max(subset & -subset, 1)
    carried = subset + (subset & -subset)
    return carried | ((subset ^ carried) >> 2) // lowest


@jit
def supports_from(first: int, count: int) -> tuple[Array, int]:
    """Return `count` supports of one size in increasing order, and the one after them."""
    supports = np.empty(count, np.int32)
    for block in range(count):
        supports[block], first = first, next_subset(first)
    return supports, first


@jit
def spread(n: int, supports: Array, core: Array) -> Array:
    """Return the words with each core's letters on each support, and 0s elsewhere."""
    words = np.empty((len(supports), len(core)), np.int32)
    from_zero = np.empty(_AT_ONCE, np.int32)
    for block in range(len(supports)):
        zeros = ~supports[block] & ((1 << n) - 1)
        for t in range(len(from_zero)):
            from_zero[t] = -(zeros & -zeros)  # the columns from the next O on, if there is one
            zeros &= zeros - 1
        for lane in range(len(core)):
            word = core[lane]
            for t in range(_AT_ONCE):
                word = int32(word + (word & from_zero[t]))  # move those letters up by one
            words[block, lane] = word
        while zeros:
            columns = int32(-(zeros & -zeros))
            zeros &= zeros - 1
            for lane in range(len(core)):
                words[block, lane] += words[block, lane] & columns
    return words
