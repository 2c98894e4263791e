"""The checksum that a sweep must reach, computed apart from its enumeration and its kernels.

The sum of h1(u) * h2(v) over the pairs of equal weight is the sum over k of
(the sum of h1 over weight k) * (the sum of h2 over weight k), which takes only 2^n steps.
"""

import numpy as np
from numpy.typing import NDArray

_BLOCK = 1 << 18


def expected_checksum(n: int) -> int:
    """Return the checksum of all the ordered pairs of equal weight, modulo 2^64."""
    sums = np.zeros((2, n + 1), np.uint64)
    for start in range(0, 1 << n, _BLOCK):
        words = np.arange(start, min(start + _BLOCK, 1 << n), dtype=np.uint32)
        for by_weight, seed in zip(sums, (0x9E3779B9, 0x7F4A7C15)):
            np.add.at(by_weight, np.bitwise_count(words), _hashes(words, seed))
    return sum(int(first) * int(second) for first, second in zip(*sums)) % (1 << 64)


def _hashes(words: NDArray[np.uint32], seed: int) -> NDArray[np.uint64]:
    """MurmurHash3's finalizer, made odd so that no product vanishes."""
    x = words + np.uint32(seed)
    for shift, factor in ((16, 0x85EBCA6B), (13, 0xC2B2AE35), (16, 1)):
        x = (x ^ (x >> np.uint32(shift))) * np.uint32(factor)
    return (x | np.uint32(1)).astype(np.uint64)
