"""The filter of the counterexample search.

Whether a banned letter has a flexible matching depends only on its binary pair, "this letter or
not". A binary pair without one is stiff. A counterexample is stiff for every letter, so the sieve
places the letters one at a time, and goes on only from stiff binary pairs.
"""

import numpy as np

from binequal.kernels.jit import Array, int64, jit
from binequal.kernels.shortest import has_flexible_matching, workspace
from verify.kernels.pairs import next_subset
from verify.kernels.symmetry import class_size, images

UNSEEN, FLEXIBLE, STIFF = 0, 1, 2

# The entry of a binary pair (u, v) is table[index[0, u] + index[1, v]].


@jit
def classify(n: int, u: int, v: int, table: Array, index: Array) -> int:
    """Return FLEXIBLE or STIFF, and enter the answer for the pair's whole class."""
    if table[index[0, u] + index[1, v]] == UNSEEN:
        work, planes = workspace(n)
        kind = FLEXIBLE if has_flexible_matching(n, u, v, work, planes) else STIFF
        codes = np.empty(4 * n, np.int64)
        images(n, u, v, codes)
        for code in codes:
            table[index[0, code >> n] + index[1, code & ((1 << n) - 1)]] = kind
    return int(table[index[0, u] + index[1, v]])


@jit
def sieve(
    n: int, first: int, weights: Array, table: Array, index: Array, share: int = 0, shares: int = 1
) -> tuple[Array, Array]:
    """Sift the pairs whose letters have these descending weights, with letter 0 at `first` in u.

    Letter 0's binary pair is taken up to symmetry, and counts for its whole class. Returned are
    the number of flexible ways to place each letter after stiff ways for those before it, and a
    row for each class of pairs that is stiff throughout: the letters' codes, then the number of
    its images under rotating, reversing and swapping, up to renaming.

    The places of letter 1 in u are dealt out to `shares` calls, of which this is number `share`.
    """
    letters = len(weights)
    everything = (1 << n) - 1
    flexible = np.zeros(letters, np.int64)
    survivors = np.empty((64, letters + 1), np.int64)
    found = 0
    choices = np.empty((letters, 2, 1 << n), np.int32)
    counts = np.zeros((letters, 2), np.int64)
    cursor = np.zeros((letters, 2), np.int64)
    free = np.full((letters, 2), everything)
    codes = np.zeros(letters, np.int64)
    scratch = np.empty((letters, 4 * n), np.int64)
    choices[0, 0, 0], counts[0, 0] = first, 1
    counts[0, 1] = _subsets(everything, weights[0], choices[0, 1])
    depth = size = 0
    while depth >= 0:
        if cursor[depth, 1] == counts[depth, 1]:
            cursor[depth, 0], cursor[depth, 1] = cursor[depth, 0] + (shares if depth == 1 else 1), 0
        if cursor[depth, 0] >= counts[depth, 0]:
            depth -= 1
            continue
        u = int64(choices[depth, 0, cursor[depth, 0]])
        v = int64(choices[depth, 1, cursor[depth, 1]])
        cursor[depth, 1] += 1
        if depth == 0:
            size = class_size(n, u, v, scratch[0])
            if size == 0:
                continue
        kind = int(table[index[0, u] + index[1, v]])
        if kind == UNSEEN:
            kind = classify(n, u, v, table, index)
        if kind == FLEXIBLE:
            flexible[depth] += size if depth or share == 0 else 0
            continue
        codes[depth] = u << n | v
        if depth + 1 < letters:
            depth += 1
            free[depth, 0], free[depth, 1] = free[depth - 1, 0] & ~u, free[depth - 1, 1] & ~v
            for side in range(2):
                counts[depth, side] = _subsets(
                    free[depth, side], weights[depth], choices[depth, side]
                )
                cursor[depth, side] = share if depth == 1 and side == 0 else 0
            continue
        fixing = _stabilizer(n, codes, weights, scratch)
        if fixing:
            if found == len(survivors):
                survivors = np.concatenate((survivors, survivors))
            for letter in range(letters):
                survivors[found, letter] = codes[letter]
            survivors[found, letters] = 4 * n // fixing
            found += 1
    return flexible, survivors[:found]


@jit
def _subsets(columns: int, size: int, out: Array) -> int:
    """List the subsets of `columns` that have `size` members, and return their number."""
    count = 0
    chosen = (1 << size) - 1
    while True:
        subset = 0
        rest = columns
        bits = chosen
        while rest and bits:
            subset |= (rest & -rest) * (bits & 1)
            rest = rest & (rest - 1)
            bits = bits >> 1
        if bits:
            return count
        out[count] = subset
        count += 1
        chosen = next_subset(chosen)


@jit
def _stabilizer(n: int, codes: Array, weights: Array, scratch: Array) -> int:
    """Count the symmetries that fix a pair up to renaming; 0 unless it is least in its class."""
    letters = len(codes)
    for letter in range(1, letters):
        if weights[letter] == weights[letter - 1] and codes[letter] < codes[letter - 1]:
            return 0
    for letter in range(letters):
        images(n, codes[letter] >> n, codes[letter] & ((1 << n) - 1), scratch[letter])
    fixing = 0
    for g in range(4 * n):
        for letter in range(1, letters):  # rename the letters of equal weight into order
            at = letter
            while at and weights[at] == weights[at - 1] and scratch[at, g] < scratch[at - 1, g]:
                scratch[at, g], scratch[at - 1, g] = scratch[at - 1, g], scratch[at, g]
                at -= 1
        same = 0
        while same < letters and scratch[same, g] == codes[same]:
            same += 1
        if same == letters:
            fixing += 1
        elif scratch[same, g] < codes[same]:
            return 0
    return fixing
