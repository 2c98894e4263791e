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
        first, second, offset = u[block], v[block], offsets[block]
        for lane in range(lanes):
            length[lane] = bits[lane] = gaps[block, 0, lane]
            unmatched[lane] = 0
        for i in range(n):
            bit, gap, u_row, v_row = int32(1 << i), gaps[block, i + 1], moved[i], ones[i]
            for lane in range(lanes):
                position = length[lane]
                u_row[lane] = position
                v_row[lane] = position if int32(second[lane] & bit) else int32(-2)
                length[lane] = position + 1 + gap[lane]
                bits[lane] |= gap[lane]
        for i in range(n):
            bit, u_row = int32(1 << i), moved[i]
            for lane in range(lanes):
                in_u, in_v = int32(first[lane] & bit) != 0, int32(second[lane] & bit) != 0
                target = int32(u_row[lane] + offset[lane])
                target = int32(target - length[lane]) if target >= length[lane] else target
                u_row[lane] = target if in_u else int32(-1)
                unmatched[lane] += int32(in_u) + int32(in_v)
        # Compare all with all, four rows by four. Positions are distinct on each side, so every
        # match accounts for one 1 of u and one of v.
        for i in range(0, rows, 4):
            p0, p1, p2, p3 = moved[i], moved[i + 1], moved[i + 2], moved[i + 3]
            for j in range(0, rows, 4):
                q0, q1, q2, q3 = ones[j], ones[j + 1], ones[j + 2], ones[j + 3]
                for lane in range(lanes):
                    a, b, c, d = q0[lane], q1[lane], q2[lane], q3[lane]
                    left = unmatched[lane]
                    for p in (p0[lane], p1[lane], p2[lane], p3[lane]):
                        left = int32(left - 2) if (p == a) | (p == b) | (p == c) | (p == d) else left
                    unmatched[lane] = left
        for lane in range(lanes):
            in_range = (offset[lane] >= 0) & (offset[lane] < max(length[lane], 1))
            accepted = in_range & (bits[lane] >> GAP_BITS == 0) & (unmatched[lane] == 0)
            lengths[block, lane] = length[lane] if accepted else REJECTED
    return lengths
