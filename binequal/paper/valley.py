"""The rotation to a valley (Lemma 1)."""

from binequal.paper.encoding import heights


def first_valley(word: str) -> int:
    """Return the first index from which no cyclic prefix has more Bs than As.

    >>> first_valley("ABABBABA")
    5
    """
    path = heights(word)
    return path.index(min(path))


def rotate(word: str, start: int) -> str:
    """Return the cyclic shift of the word that begins at `start`.

    >>> rotate("ABABBABA", 5)
    'ABAABABB'
    """
    return word[start:] + word[:start]
