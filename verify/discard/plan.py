"""How the census is divided into chunks: by where the commonest letter is in the first word."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from math import ceil, factorial, prod
from typing import NamedTuple

from binequal import limits

_WORDS_PER_SHARE = 4_000  # choices of the first word; more could fill memory with counterexamples


@dataclass(frozen=True)
class Census:
    """Every pair of permutations of each other that uses all of `letters` letters."""

    letters: int
    min_length: int
    max_length: int
    seed: int = 0
    timeout: float = limits.DEFAULT_TIMEOUT


class Part(NamedTuple):
    """A chunk: the pairs whose first word has its commonest letter in the columns `first`."""

    first: int
    share: int  # the placings of the next letter are divided among `shares` chunks
    shares: int


@cache
def parts(letters: int, n: int) -> list[Part]:
    """Return the chunks of a length."""
    found = []
    for first in plan(letters, n):
        words = sum(multinomial(weights[1:]) for weights in shapes(letters, n, first))
        shares = min(ceil(words / _WORDS_PER_SHARE), n * n)
        found += [Part(first, share, shares) for share in range(shares)]
    return found


@cache
def plan(letters: int, n: int) -> list[int]:
    """Return the columns that a commonest letter can take, as bits, up to rotation and reversal."""
    firsts = []
    for columns in range(1 << n):
        if n / letters <= columns.bit_count() <= n - letters + 1:
            word = f"{columns:0{n}b}"
            if all(word <= w[r:] + w[:r] for w in (word, word[::-1]) for r in range(n)):
                firsts.append(columns)
    return sorted(firsts, key=int.bit_count)


def shapes(letters: int, n: int, first: int) -> list[tuple[int, ...]]:
    """Return the descending weights that the letters can have, if the commonest is at `first`."""
    heaviest = first.bit_count()
    return [(heaviest, *rest) for rest in partitions(n - heaviest, letters - 1, heaviest)]


def partitions(total: int, parts: int, largest: int) -> Iterator[tuple[int, ...]]:
    """Yield the descending sums of `parts` positive numbers, none above `largest`.

    >>> list(partitions(6, 2, 4))
    [(3, 3), (4, 2)]
    """
    if parts == 0:
        if total == 0:
            yield ()
        return
    for head in range(1, min(total, largest) + 1):
        for tail in partitions(total - head, parts - 1, head):
            yield (head, *tail)


def multinomial(weights: Sequence[int]) -> int:
    """Return the number of words whose letters have these weights."""
    return factorial(sum(weights)) // prod(map(factorial, weights))
