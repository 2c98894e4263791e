"""The paper's definitions, word for word, and enumerations of what they range over."""

from collections.abc import Iterator
from itertools import pairwise, product

from binequal.paper.arcs import Arc


def is_shift(first: str, second: str, d: int) -> bool:
    """Say whether `second` is a cyclic shift of `first` with offset `d`."""
    n = len(first)
    return n == len(second) and all(first[i] == second[(i + d) % n] for i in range(n))


def is_shift_compatible(word: str, d: int) -> bool:
    """Say whether A and X go to X or B, and B and O go to A or O, `d` places on."""
    n = len(word)
    return all(word[(i + d) % n] in ("XB" if word[i] in "AX" else "AO") for i in range(n))


def is_valley(word: str, a: int) -> bool:
    """Say whether every cyclic prefix from `a` has at least as many As as Bs."""
    prefixes = ((word + word)[a : a + k] for k in range(len(word)))
    return all(prefix.count("A") >= prefix.count("B") for prefix in prefixes)


def are_interleaving(word: str, arcs: list[Arc]) -> bool:
    """Say whether the arcs satisfy (i) to (iii) of the definition."""
    return (
        all(i < j for i, j in arcs)
        and all(i < k and j < m for (i, j), (k, m) in pairwise(arcs))
        and sorted(i for i, _ in arcs) == [i for i, letter in enumerate(word) if letter == "A"]
        and sorted(j for _, j in arcs) == [j for j, letter in enumerate(word) if letter == "B"]
    )


def with_os(word: str, gaps: list[int]) -> str:
    """Return the word with `gaps[i]` Os after its letter `i`."""
    return "".join(letter + "O" * gap for letter, gap in zip(word, gaps, strict=True))


def is_o_insertion(word: str, padded: str) -> bool:
    """Say whether inserting Os into a word can give a rotation of `padded`."""
    if word.count("O") - len(word) != padded.count("O") - len(padded):
        return False
    rotations = (iter(padded[r:] + padded[:r]) for r in range(len(padded)))
    return any(all(letter in rest for letter in word) for rest in rotations)


def words(letters: str, up_to: int) -> Iterator[str]:
    """Yield the words of 1 to `up_to` letters."""
    return ("".join(word) for n in range(1, up_to + 1) for word in product(letters, repeat=n))


def sequences(letters: str, up_to: int) -> Iterator[str]:
    """Yield the words that have as many As as Bs."""
    return (word for word in words(letters, up_to) if word.count("A") == word.count("B"))


def from_valley(up_to: int) -> Iterator[str]:
    """Yield the AB-sequences of which 0 is a valley."""
    return (word for word in sequences("AB", up_to) if is_valley(word, 0))
