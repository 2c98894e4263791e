"""Two binary words as one word over A, B, X and O (the paper's Section 4.1)."""

from itertools import accumulate

LETTER = {("0", "1"): "A", ("1", "0"): "B", ("1", "1"): "X", ("0", "0"): "O"}
STEP = {"A": 1, "B": -1, "X": 0, "O": 0}


def encode(u: str, v: str) -> str:
    """Return the encoding of two binary words.

    >>> encode("011010", "110010")
    'AXBOXO'
    """
    return "".join(LETTER[column] for column in zip(u, v))


def decode(word: str) -> tuple[str, str]:
    """Return the two binary words that have this encoding.

    >>> decode("AXBOXO")
    ('011010', '110010')
    """
    return (
        word.translate(str.maketrans("ABXO", "0110")),
        word.translate(str.maketrans("ABXO", "1010")),
    )


def heights(word: str) -> list[int]:
    """Return the number of As minus the number of Bs in each prefix.

    >>> heights("AXBB")
    [0, 1, 1, 0, -1]
    """
    return list(accumulate((STEP[letter] for letter in word), initial=0))
