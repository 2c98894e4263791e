"""The check of the sweep, for compiling: from the two words and the insertion alone.

It shares no code with the constructions. Only 0s are inserted, so the padded words are rotations
of each other exactly when they have equally many 1s, and the offset carries each 1 of u onto a 1
of v: no two can land on the same one.
"""

from typing import Any

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

GAP_BITS = 25  # a larger gap is rejected, so that a length fits 32 bits for up to 30 letters
REJECTED = -1

_TILE = 256  # pairs that are checked side by side
_WINDOW = 6  # columns of v that are searched at a time
_NO_ONE = 0xFFFF  # in place of the position of a 0; no 1 can land there

Array = NDArray[Any]
int32: Any = np.int32
uint16: Any = np.uint16
uint32: Any = np.uint32


def checked_lengths(n: int, u: Array, v: Array, gaps: Array, offsets: Array) -> Array:
    """Return the padded length of each pair of a batch, or REJECTED for a wrong insertion."""
    blocks, lanes = u.shape
    if v.shape != u.shape or offsets.shape != u.shape or gaps.shape != (blocks, n + 1, lanes):
        raise ValueError("a batch needs one insertion for each pair")
    if not 0 <= n <= 30:
        raise ValueError("a word has at most 30 letters")
    lengths = np.empty((blocks, lanes), np.int32)
    if not _all_short_and_right(n, u, v, gaps, offsets, lengths):
        for b in range(blocks):
            for k in range(lanes):
                lengths[b, k] = _checked_length(n, u[b, k], v[b, k], gaps[b, :, k], offsets[b, k])
    return lengths


@register_jitable  # type: ignore[untyped-decorator]
def _checked_length(n: int, u: int, v: int, gaps: Array, offset: int) -> int:
    """Check one pair, in 64 bits."""
    positions = np.empty(n + 1, np.int64)
    length = -1
    for i in range(n + 1):
        if gaps[i] >> GAP_BITS:
            return REJECTED
        positions[i] = length = length + 1 + gaps[i]
    if not 0 <= offset < max(length, 1) or _weight(u, n) != _weight(v, n):
        return REJECTED
    for i in range(n):
        target = (positions[i] + offset) % length
        found = 0
        for j in range(n):
            found |= v >> j & (positions[j] == target)
        if u >> i & 1 and not found:
            return REJECTED
    return length


@register_jitable  # type: ignore[untyped-decorator]
def _all_short_and_right(
    n: int, u: Array, v: Array, gaps: Array, offsets: Array, lengths: Array
) -> bool:
    """Check many pairs at once, in 16 bits: True if all are right, and then `lengths` is set.

    False decides nothing. The casts keep Numba from widening the lanes to 64 bits.
    """
    positions = np.empty((32, _TILE), np.uint16)  # of each column, then the length
    ones = np.empty((32 + _WINDOW, _TILE), np.uint16)  # the same, but only where v has a 1
    halves = np.empty((4, _TILE), np.uint16)  # the low and the high 16 columns of u, then of v
    shift = np.empty(_TILE, np.uint16)
    miss = np.empty(_TILE, np.uint16)
    for b in range(len(u)):
        for start in range(0, u.shape[1], _TILE):
            lanes = min(u.shape[1] - start, _TILE)
            first = uint32(start)
            in_u = in_v = wrong = uint32(0)  # the columns with a 1 in any lane
            for k in range(lanes):
                x, y = uint32(u[b, first + k]), uint32(v[b, first + k])
                halves[0, k], halves[1, k], halves[2, k], halves[3, k] = x, x >> 16, y, y >> 16
                in_u, in_v = uint32(in_u | x), uint32(in_v | y)
                wrong = uint32(wrong | (_weight(x, n) ^ _weight(y, n)))
            # The guard: every gap and every sum is below 2^15, so no sum of two has wrapped round.
            bits = gaps.dtype.type(0)
            for k in range(lanes):
                positions[0, k] = gaps[b, 0, first + k]
                bits = gaps.dtype.type(bits | gaps[b, 0, first + k])
            for i in range(n):
                for k in range(lanes):
                    gap = gaps[b, i + 1, first + k]
                    positions[i + 1, k] = position = uint16(positions[i, k] + 1 + gap)
                    bits = gaps.dtype.type(bits | gap | position)
            for k in range(lanes):
                lengths[b, first + k] = length = int32(positions[n, k])
                shift[k] = offset = offsets[b, first + k]
                wrong = uint32(wrong | uint32((offset < 0) | (offset >= length)))
            if wrong or bits >> 15:
                return False
            rows = 0  # of `ones`: a column of v with no 1 in any lane needs none
            for j in range(n):
                if in_v >> j & 1:
                    bit = uint16(1 << (j & 15))
                    for k in range(lanes):
                        position = positions[j, k]
                        letter = uint16(halves[2 + (j >> 4), k] & bit)
                        ones[rows, k] = position if letter else uint16(_NO_ONE)
                    rows += 1
            for row in range(_WINDOW - 1 if rows else 0):  # windows go round the end
                for k in range(lanes):
                    ones[rows + row, k] = ones[row, k]
            for i in range(n):
                if not in_u >> i & 1:
                    continue
                bit = uint16(1 << (i & 15))
                for k in range(lanes):
                    miss[k] = halves[i >> 4, k] & bit  # 0 where u has no 1, or once it has landed
                # Search backwards from column i. The order matters only for speed.
                row = _weight(in_v, i)
                for _ in range(0, rows, _WINDOW):
                    row -= _WINDOW
                    while row < 0:
                        row += rows
                    missing = uint16(0)
                    for k in range(lanes):
                        target = uint16(positions[i, k] + shift[k])
                        target = min(target, uint16(target - positions[n, k]))  # modulo the length
                        least = miss[k]  # p ^ q is 0 only if p = q
                        for t in range(_WINDOW):
                            least = min(least, uint16(target ^ ones[uint32(row) + t, k]))
                        miss[k], missing = least, uint16(missing | least)
                    if not missing:
                        break
                else:
                    return False
    return True


@register_jitable  # type: ignore[untyped-decorator]
def _weight(word: int, n: int) -> Any:
    """Count the 1s of the first n columns: in each 2 bits, then 4, then 8, then all."""
    x = uint32(word & ((1 << n) - 1))
    x = uint32(x - (x >> 1 & 0x55555555))
    x = uint32((x & 0x33333333) + (x >> 2 & 0x33333333))
    return int32(uint32(((x + (x >> 4)) & 0x0F0F0F0F) * 0x01010101) >> 24)
