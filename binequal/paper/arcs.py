"""Interleaving arcs (Theorem 5, Algorithm 1)."""

from collections.abc import Collection

Arc = tuple[int, int]


def interleaving_arcs(word: str) -> list[Arc]:
    """Pair the k-th A with the k-th B, in an AB-sequence that starts at a valley.

    >>> interleaving_arcs("ABAABABB")
    [(0, 1), (2, 4), (3, 6), (5, 7)]
    """
    starts = [index for index, letter in enumerate(word) if letter == "A"]
    ends = [index for index, letter in enumerate(word) if letter == "B"]
    return list(zip(starts, ends))


def inverted_indices(word: str) -> list[int]:
    """Return the indices of the Bs that an A follows, cyclically.

    >>> inverted_indices("ABAABABB")
    [1, 4, 7]
    """
    return [t for t, letter in enumerate(word) if letter + word[(t + 1) % len(word)] == "BA"]


def contracted_sizes(arcs: list[Arc], induced: Collection[int]) -> list[int]:
    """Return c of Theorem 10: the size of each arc less the induced inverted indices in it.

    >>> contracted_sizes([(0, 2), (1, 4), (3, 6), (5, 7)], {2, 7})
    [2, 2, 3, 2]
    """
    return [j - i - sum(i <= t < j for t in induced) for i, j in arcs]
