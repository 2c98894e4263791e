"""The paper's construction, compiled: solve each O-free core once, then pad it for each support.

A support is the set of columns that are not O. The output is exactly that of `binequal.paper`.
"""

import numpy as np

from binequal.kernels.jit import Array, int32, int64, jit

_SIZE = 66  # room for an expanded core of 64 letters


@jit
def solve_cores(m: int, core_u: Array, core_v: Array) -> tuple[Array, Array]:
    """Equalize cores of `m` letters: the distance from each letter to the next, and the offset."""
    lanes = len(core_u)
    steps = np.empty((m, lanes), np.int32)
    offsets = np.zeros(lanes, np.int32)
    work = np.empty((10, _SIZE), np.int64)
    b = work[9]
    for lane in range(lanes if m else 0):
        size, is_a, induced, valley = _expand(m, int64(core_u[lane]), int64(core_v[lane]))
        everything = (1 << size) - 1
        is_a = (is_a >> valley | is_a << (size - valley)) & everything
        induced = (induced >> valley | induced << (size - valley)) & everything
        d = _theorem_7(size, is_a, induced, work)
        # Contraction, with the rotation to the valley undone.
        t = (size - valley) % size
        length = 0
        for j in range(m):
            t += induced >> t & 1
            t = t if t < size else 0
            steps[j, lane] = b[t] + 1
            length += b[t] + 1
            t = t + 1 if t + 1 < size else 0
        offsets[lane] = -d % length
    return steps, offsets


def narrowed(n: int, steps: Array) -> Array:
    """Return the steps in 16 bits, if these hold every gap that padding to `n` letters gives."""
    short, greatest = _narrow(steps)
    return short if greatest * (n - len(steps) + 1) < 1 << 15 else steps


@jit
def _narrow(steps: Array) -> tuple[Array, int]:
    flat = steps.ravel()
    greatest = int32(0)
    for index in range(len(flat)):
        greatest = max(greatest, flat[index])
    return steps.astype(np.int16), greatest


@jit
def pad_cores(n: int, supports: Array, steps: Array, core_offsets: Array) -> tuple[Array, Array]:
    """Pad each solved core (one per lane) for each support (one per block), by Theorem 11.

    The gaps have the type of the steps.
    """
    m, lanes = steps.shape
    narrow = steps.dtype.type
    gaps = np.empty((len(supports), n + 1, lanes), steps.dtype)
    offsets = np.empty((len(supports), lanes), np.int32)
    for block in range(len(supports)):
        support = int64(supports[block])
        run = longest = 0
        for i in range(2 * n if m else 0):
            run = 0 if (support | support << n) >> i & 1 else run + 1
            longest = max(longest, run)
        scale = narrow(longest + 1)
        letter = -1  # Os before the first letter of the core follow its last; `run` counts them
        gaps[block, 0] = 0
        for i in range(n):
            letter += support >> i & 1
            run = 0 if support >> i & 1 else run + 1
            if (support | support << n) >> (i + 1) & 1:
                j = letter if letter >= 0 else m - 1
                used = narrow(run + 1)
                for lane in range(lanes):
                    gaps[block, i + 1, lane] = narrow(narrow(scale * steps[j, lane]) - used)
            else:
                for lane in range(lanes):
                    gaps[block, i + 1, lane] = 0
        for lane in range(lanes):
            offsets[block, lane] = scale * core_offsets[lane]
    return gaps, offsets


@jit
def _expand(m: int, u: int, v: int) -> tuple[int, int, int, int]:
    """Return the expanded size, its As and induced indices as bits, and its first valley."""
    size = is_a = induced = height = least = valley = 0
    for j in range(m):
        falls = u >> j & 1
        rises = v >> j & 1
        induced |= (falls & rises) << size
        size += falls
        height -= falls
        valley = size if height < least else valley
        least = min(least, height)
        is_a |= rises << size
        size += rises
        height += rises
    return size, is_a, induced, valley


@jit
def _theorem_7(size: int, is_a: int, induced: int, work: Array) -> int:
    """Leave b* in the last row of `work` and return d*, in linear time.

    Algorithm 2 walks from h to the start of the last arc that has ended, and on in the same way;
    and likewise forwards. So the sum of all its results is a count of the walks through each arc.
    """
    starts, ends, opened, closed, contracted = work[0], work[1], work[2], work[3], work[4]
    sums, backward, forward, particular, b = work[5], work[6], work[7], work[8], work[9]
    arcs = size // 2
    for k in range(arcs + 1):
        backward[k] = forward[k] = 0
    free = is_a | (~is_a >> 1 & ((1 << (size - 1)) - 1))  # the indices that are not inverted
    a_count = b_count = kept = n_t = 0
    for t in range(size):
        starts[a_count] = ends[b_count] = t
        a_count += is_a >> t & 1
        b_count = t + 1 - a_count
        opened[t], closed[t], contracted[t] = a_count, b_count, kept
        kept += 1 - (induced >> t & 1)
        walk = free >> t & 1
        b[t] = walk
        backward[b_count] += walk
        forward[a_count] += walk
        n_t += walk
    sums[0] = d_m = 0
    for k in range(arcs):
        i, j = starts[k], ends[k]
        sums[k + 1] = sums[closed[i]] - (contracted[j] - contracted[i])
        particular[k] = sums[k + 1] - sums[k]
        d_m = max(d_m, abs(particular[k]))
        b[j - 1] += forward[k]
        forward[opened[j - 1]] += forward[k]
        i = starts[arcs - 1 - k]
        b[i] += backward[arcs - k]
        backward[closed[i]] += backward[arcs - k]
    for t in range(size):
        b[t] *= d_m
    for k in range(arcs):
        b[ends[k] - 1] += particular[k]
    return d_m * n_t
