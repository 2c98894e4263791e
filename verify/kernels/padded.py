"""Check, from the definition, that two padded words come from a pair by one insertion.

Read the padded words column by column. Each column must be the next one of the pair, or else hold
the same insertable letter twice. A column that could be either is taken for the pair's: if an
insertion has the pair's column later, the two are equal, and can change roles.
"""

import numpy as np

from binequal.kernels.jit import Array, jit

NO_INSERTION, INSERTION, TURNED = 0, 1, 2

_ZERO = ord("0")
_ONE = ord("1")


@jit
def insertions(
    n: int, u: Array, v: Array, first: Array, second: Array, lengths: Array, ones: bool
) -> Array:
    """Judge each pair. Its padded words are the next `lengths[k]` bytes of `first` and `second`.

    TURNED means that they are an insertion only after both are rotated by the same amount.
    A 0 may always be inserted, and with `ones` also a 1.
    """
    if not len(u) == len(v) == len(lengths) or not len(first) == len(second) == lengths.sum():
        raise ValueError("a batch needs two padded words for each pair")
    verdicts = np.full(len(u), NO_INSERTION, np.uint8)
    end = 0
    for k in range(len(u)):
        start, end = end, end + lengths[k]
        top, bottom = first[start:end], second[start:end]
        if _is_insertion(n, u[k], v[k], 0, top, bottom, 0, ones):
            verdicts[k] = INSERTION
        elif _is_turned_insertion(n, u[k], v[k], top, bottom, ones):
            verdicts[k] = TURNED
    return verdicts


@jit
def _is_turned_insertion(n: int, u: int, v: int, top: Array, bottom: Array, ones: bool) -> bool:
    """Try each place for one column of the pair. One that cannot be inserted has at most n."""
    column = 0
    tries = len(top)
    for i in range(n):
        if not _is_insertable(_letter(u, i), _letter(v, i), ones):
            column = i
            tries = n
    for place in range(len(top)):
        if tries and top[place] == _letter(u, column) and bottom[place] == _letter(v, column):
            if _is_insertion(n, u, v, column, top, bottom, place, ones):
                return True
            tries -= 1
    return False


@jit
def _is_insertion(
    n: int, u: int, v: int, column: int, top: Array, bottom: Array, place: int, ones: bool
) -> bool:
    """Read the pair from `column` on, and the padded words from `place` on, round the circle."""
    found = 0
    for _ in range(len(top)):
        if found < n and top[place] == _letter(u, column) and bottom[place] == _letter(v, column):
            found += 1
            column = column + 1 if column + 1 < n else 0
        elif not _is_insertable(top[place], bottom[place], ones):
            return False
        place = place + 1 if place + 1 < len(top) else 0
    return found == n


@jit
def _is_insertable(above: int, below: int, ones: bool) -> bool:
    return above == below and (above == _ZERO or (ones and above == _ONE))


@jit
def _letter(word: int, column: int) -> int:
    return _ZERO + (word >> column & 1)
