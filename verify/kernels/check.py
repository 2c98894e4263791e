"""The check of the sweep, for compiling: from the two words and the insertion alone.

It shares no code with the constructions. Only 0s are inserted, so the padded words are rotations
of each other exactly when the offset carries the positions of u's 1s onto those of v's.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

GAP_BITS = 25  # a larger gap is rejected: the sums below then fit 32 bits for up to 30 letters
REJECTED = -1

Array = NDArray[Any]
int32: Any = np.int32
uint32: Any = np.uint32


def checked_lengths(n: int, u: Array, v: Array, gaps: Array, offsets: Array) -> Array:
    """Return the padded length of each pair of a batch, or REJECTED for a wrong insertion."""
    blocks, lanes = u.shape
    if v.shape != u.shape or offsets.shape != u.shape or gaps.shape != (blocks, n + 1, lanes):
        raise ValueError("a batch needs one insertion for each pair")
    lengths = np.empty((blocks, lanes), np.int32)
    rows = (n + 3) // 4 * 4
    moved = np.full((rows, lanes), -1, np.int32)  # where each 1 of u goes; -1 for a 0
    ones = np.full((rows, lanes), -2, np.int32)  # where each 1 of v is; -2 for a 0
    length, bits = np.empty(lanes, np.int32), np.empty(lanes, np.int32)
    unmatched = np.empty(lanes, np.int32)
    for block in range(blocks):
        for lane in range(lanes):
            length[lane] = bits[lane] = gaps[block, 0, lane]
            unmatched[lane] = 0
        for i in range(n):
            bit = int32(1 << i)
            for lane in range(lanes):
                position, gap = length[lane], gaps[block, i + 1, lane]
                moved[i, lane] = position
                ones[i, lane] = position if int32(v[block, lane] & bit) else int32(-2)
                length[lane] = position + 1 + gap
                bits[lane] |= gap
        for i in range(n):
            bit = int32(1 << i)
            for lane in range(lanes):
                in_u, in_v = int32(u[block, lane] & bit) != 0, ones[i, lane] >= 0
                target, around = int32(moved[i, lane] + offsets[block, lane]), length[lane]
                target = int32(target - around) if target >= around else target
                moved[i, lane] = target if in_u else int32(-1)
                unmatched[lane] += int32(in_u) + int32(in_v)
        # Compare all with all, four rows by four: p ^ q is 0 where they are equal. Positions are
        # distinct on each side, so every match accounts for one 1 of u and one of v.
        for i in range(0, rows, 4):
            for j in range(0, rows, 4):
                for lane in range(lanes):
                    a, b = ones[j, lane], ones[j + 1, lane]
                    c, d = ones[j + 2, lane], ones[j + 3, lane]
                    left = unmatched[lane]
                    for t in range(4):
                        p = moved[i + t, lane]
                        nearest = min(uint32(p ^ a), uint32(p ^ b), uint32(p ^ c), uint32(p ^ d))
                        left = left if nearest else int32(left - 2)
                    unmatched[lane] = left
        for lane in range(lanes):
            offset, total = offsets[block, lane], length[lane]
            in_range = (offset >= 0) & (offset < max(total, 1)) & (bits[lane] >> GAP_BITS == 0)
            lengths[block, lane] = total if in_range & (unmatched[lane] == 0) else REJECTED
    return lengths
