"""The symmetries of a pair: rotating the columns, reversing them, and swapping the words.

A pair of binary words is coded as u << n | v. Its class is represented by the least code.
"""

import numpy as np

from binequal.kernels.jit import Array, int32, int64, jit


@jit
def images(n: int, u: int, v: int, codes: Array) -> None:
    """Fill `codes` with the 4n images of a pair, always in the same order of the symmetries."""
    everything = (1 << n) - 1
    mirror_u = mirror_v = 0
    for i in range(n):
        mirror_u, mirror_v = mirror_u << 1 | u >> i & 1, mirror_v << 1 | v >> i & 1
    for r in range(n):
        a, b = (u << n | u) >> r & everything, (v << n | v) >> r & everything
        codes[r], codes[n + r] = a << n | b, b << n | a
        a = (mirror_u << n | mirror_u) >> r & everything
        b = (mirror_v << n | mirror_v) >> r & everything
        codes[2 * n + r], codes[3 * n + r] = a << n | b, b << n | a


@jit
def class_size(n: int, u: int, v: int, codes: Array) -> int:
    """Return the size of the class that a pair represents, or 0 if it represents none."""
    images(n, u, v, codes)
    fixing = 0
    for code in codes:
        if code < codes[0]:
            return 0
        fixing += code == codes[0]
    return 4 * n // fixing


@jit
def representatives(n: int, u: Array, v: Array) -> tuple[Array, Array, Array]:
    """Return the pairs of a batch that represent their classes, as one block, and the sizes."""
    blocks, lanes = u.shape
    kept = np.empty((3, blocks * lanes), np.int32)
    least = np.empty(lanes, np.int32)
    codes = np.empty(4 * n, np.int64)
    everything = (1 << n) - 1
    count = 0
    for block in range(blocks):
        # Most pairs fall to a test that vectorizes: no rotation of either word is less than u.
        least[:] = everything
        for r in range(n):
            for lane in range(lanes):
                first, second = u[block, lane], v[block, lane]
                turned_u = int32((first << n | first) >> r & everything)
                turned_v = int32((second << n | second) >> r & everything)
                least[lane] = min(least[lane], turned_u, turned_v)
        for lane in range(lanes):
            a, b = int64(u[block, lane]), int64(v[block, lane])
            size = class_size(n, a, b, codes) if least[lane] == a else 0
            if size:
                kept[0, count], kept[1, count], kept[2, count] = a, b, size
                count += 1
    return kept[0:1, :count].copy(), kept[1:2, :count].copy(), kept[2:3, :count].copy()


@jit
def with_exchanged_letters(n: int, u: Array, v: Array, sizes: Array) -> Array:
    """Return the sizes of the classes of `representatives` if 0 and 1 may also be exchanged.

    That joins two classes, of which the one with the lesser code gets both sizes and the other 0,
    or it takes a class to itself.
    """
    joined = sizes.copy()
    codes = np.empty(4 * n, np.int64)
    everything = (1 << n) - 1
    for lane in range(u.shape[1]):
        a, b = int64(u[0, lane]), int64(v[0, lane])
        images(n, a ^ everything, b ^ everything, codes)
        if codes.min() < a << n | b:
            joined[0, lane] = 0
        elif codes.min() > a << n | b:
            joined[0, lane] *= 2
    return joined


@jit
def members(n: int, u: Array, v: Array) -> tuple[Array, Array]:
    """Return every pair in the classes of a one-block batch, each once, as one block."""
    found = np.empty((2, 4 * n * u.shape[1]), np.int32)
    codes = np.empty(4 * n, np.int64)
    count = 0
    for lane in range(u.shape[1]):
        images(n, int64(u[0, lane]), int64(v[0, lane]), codes)
        for code in np.unique(codes) if np.sum(codes == codes[0]) > 1 else codes:
            found[0, count], found[1, count] = code >> n, code & ((1 << n) - 1)
            count += 1
    return found[0:1, :count].copy(), found[1:2, :count].copy()


@jit
def first_of_class(n: int, codes: Array) -> Array:
    """Return the first pair, in dictionary order, of the class that has these codes as letters.

    Its letters are 0, 1, ... in order of use, as in `verify.recheck.symmetry.least_image`.
    """
    words = np.empty((2, n), np.uint8)
    for letter, code in enumerate(codes):
        for i in range(2 * n):
            if code >> i & 1:
                words[1 - i // n, i % n] = letter
    best = np.full(2 * n, len(codes), np.uint8)
    names = np.empty(len(codes), np.int64)
    for side in range(2):
        for step in (1, n - 1):
            for column in range(n):
                names[:], named, better = -1, 0, False
                for i in range(2 * n):
                    letter = words[side ^ (i >= n), column]
                    if names[letter] < 0:
                        names[letter], named = named, named + 1
                    if not better and names[letter] > best[i]:
                        break
                    better |= names[letter] < best[i]
                    best[i] = names[letter]
                    column += step - n * (column + step >= n)
    return best.reshape((2, n))
