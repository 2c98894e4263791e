"""Matchings: the ways in which a shift can carry the banned letters of one word onto another's.

A letter is banned if it may not be inserted. A shift keeps cyclic order, so it maps the i-th banned
column of u to the (i + r)-th of v, for one r.
"""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple


class Link(NamedTuple):
    """The equation x[target] + wraps * L = x[source] + d."""

    source: int
    target: int
    wraps: int


class Chain(NamedTuple):
    """Columns that a matching ties together: x[columns[t]] = x[columns[0]] + t*d - turns[t]*L.

    A cycle has one more entry in `turns`, for the link back to its first column.
    """

    columns: list[int]
    turns: list[int]

    @property
    def is_cycle(self) -> bool:
        return len(self.turns) > len(self.columns)


@dataclass(frozen=True)
class Matching:
    """The partial map on `n` columns that rotates the banned letters by `r` places."""

    n: int
    r: int
    links: list[Link]

    @cached_property
    def chains(self) -> list[Chain]:
        """Split all the columns into paths and cycles; a column with no link is a path."""
        leaving = {link.source: link for link in self.links}
        targets = {link.target for link in self.links}
        seen: set[int] = set()
        chains = []
        path_starts_first = sorted(range(self.n), key=lambda column: column in targets)
        for first in path_starts_first:
            chain = Chain([], [0])
            column = first
            while column not in seen:
                seen.add(column)
                chain.columns.append(column)
                if link := leaving.get(column):
                    chain.turns.append(chain.turns[-1] + link.wraps)
                    column = link.target
            if chain.columns:
                chains.append(chain)
        return chains

    @property
    def cycle(self) -> list[int]:
        """Return the cycle with the least column, in the order of the map; empty if none."""
        return next((chain.columns for chain in self.chains if chain.is_cycle), [])

    def mismatch(self, u: str, v: str) -> int | None:
        """Return the first column whose letter is mapped onto another letter."""
        return next((i for i, j, _ in self.links if u[i] != v[j]), None)


def matchings(
    u: str, v: str, insert: Container[str], only: int | None = None
) -> Iterator[Matching]:
    """Yield every matching of two words with equal letter counts, or the one with r = `only`.

    >>> [[link[:2] for link in f.links] for f in matchings("0110", "1010", "0")]
    [[(1, 0), (2, 2)], [(1, 2), (2, 0)]]
    """
    p = [i for i, letter in enumerate(u) if letter not in insert]
    q = [i for i, letter in enumerate(v) if letter not in insert]
    k = len(p)
    for r in range(max(k, 1)) if only is None else [only]:
        yield Matching(len(u), r, [Link(p[i], q[(i + r) % k], (i + r) // k) for i in range(k)])


def named_matchings(words: Sequence[str], insert: str, name: Sequence[int]) -> list[Matching]:
    """Return the matchings of the first word with the next ones, for these values of r."""
    return [next(matchings(words[0], v, insert, r)) for v, r in zip(words[1:], name)]
