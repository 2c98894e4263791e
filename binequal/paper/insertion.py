"""The three steps of Theorem 7: gaps b >= 0 with c[k] + (the sum of b over arc k) = d for all k."""

from dataclasses import dataclass

from binequal.paper.arcs import Arc, inverted_indices


@dataclass(frozen=True)
class Solution:
    """The result of Theorem 7 and the steps to it, under the paper's names."""

    particular: list[int]  # b'
    homogeneous: dict[int, list[int]]  # b^(h), for each h that is not inverted
    d_m: int
    n_t: int
    b: list[int]  # b*
    d: int  # d*


def particular_solution(n: int, arcs: list[Arc], c: list[int]) -> list[int]:
    """Step 1: solve for d = 0, each arc through the gap before its end.

    >>> particular_solution(6, [(0, 2), (1, 4), (3, 5)], [2, 3, 2])
    [0, -2, 0, -1, -1, 0]
    """
    b = [0] * n
    for (i, j), size in zip(arcs, c):
        b[j - 1] = -size - sum(b[i:j])
    return b


def first_arc_containing(arcs: list[Arc], h: int) -> int | None:
    """Return our choice of k' in Algorithm 2."""
    return next((k for k, (i, j) in enumerate(arcs) if i <= h < j), None)


def homogeneous_solution(n: int, arcs: list[Arc], h: int, first: int | None) -> list[int]:
    """Step 2, Algorithm 2: gaps that include `h` and add the same to every arc. `first` is k'.

    >>> homogeneous_solution(6, [(0, 2), (1, 4), (3, 5)], 1, 0)
    [0, 1, 0, 0, 1, 0]
    """
    b = [0] * n
    b[h] = 1
    if first is None:
        return b
    for k in [*range(first - 1, -1, -1), *range(first + 1, len(arcs))]:
        i, j = arcs[k]
        if sum(b[i:j]) == 0:
            b[i if k < first else j - 1] = 1
    return b


def solve(word: str, arcs: list[Arc], c: list[int]) -> Solution:
    """Step 3: add enough of every homogeneous solution to make the particular one non-negative.

    >>> solution = solve("AABABB", [(0, 2), (1, 4), (3, 5)], [2, 3, 2])
    >>> solution.b, solution.d
    ([4, 2, 0, 3, 3, 0], 8)
    """
    n = len(word)
    inverted = set(inverted_indices(word))
    particular = particular_solution(n, arcs, c)
    chosen = {h: first_arc_containing(arcs, h) for h in range(n) if h not in inverted}
    homogeneous = {h: homogeneous_solution(n, arcs, h, first) for h, first in chosen.items()}
    d_m = max(map(abs, particular), default=0)
    n_t = sum(first is not None for first in chosen.values())
    b = [entry + d_m * sum(rest) for entry, *rest in zip(particular, *homogeneous.values())]
    return Solution(particular, homogeneous, d_m, n_t, b, d_m * n_t)
