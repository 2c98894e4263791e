"""The compact construction, compiled. Its output is exactly that of `binequal.binary.compact`."""

import numpy as np

from binequal.kernels.jit import Array, int64, jit


@jit
def compact_batch(n: int, u: Array, v: Array) -> tuple[Array, Array]:
    """Return the gaps and offsets for a batch of pairs."""
    blocks, lanes = u.shape
    gaps = np.zeros((blocks, n + 1, lanes), np.int32)
    offsets = np.zeros((blocks, lanes), np.int32)
    work = np.empty((5, 64), np.uint32)  # unsigned, so that Numba tests no index for its sign
    after = np.empty((2, n), np.int64)
    for block in range(blocks):
        for lane in range(lanes):
            first, second = int64(u[block, lane]), int64(v[block, lane])
            if first == second:
                continue
            length, turn = _wind(n, first, second, work, after, 0)
            other_length, other_turn = _wind(n, second, first, work, after, 1)
            swapped = 1 if other_length < length else 0
            offsets[block, lane] = other_turn % other_length if swapped else -turn % length
            for i in range(n):
                gaps[block, i + 1, lane] = after[swapped, i]
    return gaps, offsets


@jit
def _wind(n: int, u: int, v: int, work: Array, after: Array, row: int) -> tuple[int, int]:
    """Leave the gap after each column in `after[row]`; return the length and the turn."""
    following, taken, queue, number, begins = 0, 1, 2, 3, 4
    # The least key is the first lowest X, or else the first lowest column.
    height = n
    key = 1 << 30
    for i in range(n):
        key = min(key, height << 7 | (~(u & v) >> i & 1) << 6 | i)
        height += (v >> i & 1) - (u >> i & 1)
    start = key & 63
    cut = 1 - (key >> 6 & 1)
    everything = (1 << n) - 1
    closes = (u >> start | u << (n - start)) & everything & ~cut | cut << n
    opens = (v >> start | v << (n - start)) & everything
    # A track is named by the column that took it first. No branch depends on a letter.
    front = back = track = size = turn = 0
    for t in range(n + cut):
        closing = closes >> t & 1
        new_block = front == back
        previous = t if new_block else track
        work[following, t] = t
        work[following, t] = work[following, previous]
        work[following, t if closing else previous] = t
        track = work[queue, front] if closing else t
        front += closing
        work[queue, back] = work[taken, t] = track
        back += opens >> t & 1
        size = 1 if new_block else size + 1 - closing
        turn = max(turn, size)
        work[begins, t] = new_block
    work[begins, n + cut] = 1
    # Walk each block's circle once: one step for each of its columns that took a new track.
    place = 0
    for t in range(n + cut):
        fresh = 1 - (closes >> t & 1)
        onward = work[following, track] if fresh else track
        track = t if work[begins, t] else onward
        place = 0 if work[begins, t] else place + fresh
        work[number, track] = place
    length = n
    for t in range(n):
        ahead = int64(work[number, work[taken, min(t + 1, n + cut - 1)]])
        gap = ahead - work[number, work[taken, t]] - 1
        gap = 0 if work[begins, t + 1] else gap + (turn if gap < 0 else 0)
        after[row, start + t - (n if start + t >= n else 0)] = gap
        length += gap
    return length, turn
