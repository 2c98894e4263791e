"""The length bounds of the remarks and the appendix, as the inequalities behind each O(...)."""

from functools import cache

import numpy as np

from binequal.paper.arcs import interleaving_arcs, inverted_indices
from binequal.paper.construction import construct
from binequal.paper.insertion import solve
from verify.claims.claim import Evidence, Refuted, Scope, claim, require
from verify.claims.constructions import systems
from verify.claims.definitions import from_valley


@claim(
    "5.4.5",
    "Remark 2",
    "Step 1 has |b'| <= n 2^k at arc k, so d* <= n^2 2^(n/2); no gap holds more than d*, so the "
    "length is O(n^3 2^(n/2)).",
)
def remark_2(scope: Scope) -> Evidence:
    for word in from_valley(scope.ab_length):
        trace = construct(word)
        n = len(word)
        solution = trace.solution
        for k, (_, j) in enumerate(trace.arcs):
            sharper = trace.c[k] + sum(2**t * trace.c[k - 1 - t] for t in range(k))
            require(abs(solution.particular[j - 1]) <= min(sharper, n * 2**k), word)
        require(max(solution.b) <= solution.d <= n**2 * 2 ** (n // 2), word)
    return Evidence("enumerated", scope.ab_length)


@claim(
    "5.4.6",
    "Remark 3",
    "An AB-sequence has a solution with d <= n (the sum of the c_k) <= n^3, of length O(n^4).",
)
def remark_3(scope: Scope) -> Evidence:
    for word in from_valley(scope.ab_length):
        n = len(word)
        c = [j - i for i, j in interleaving_arcs(word)]
        _, b, d = appendix_solution(word, c)
        require(d <= n * sum(c) <= n**3 and max(b) <= d, word)
    return Evidence("enumerated", scope.ab_length)


@claim(
    "8.2",
    "Section 8, the length",
    "Any pair of equal weight is equalized at length O(n^5).",
    "It follows from our bound of floor(n^2/4) + 1. The enumeration checks the bound that the "
    "paper's argument gives: n letters, at most d <= 2 n^3 Os after each, and a padding factor of "
    "at most n.",
    coq="upper_bound",
)
def length_of_any_pair(scope: Scope) -> Evidence:
    # The statement is that such an insertion exists, so only the least lengths could refute it.
    for method in ("paper", "shortest"):
        rows = scope.swept(method)
        over = [row for row in rows if row["longest"] > row["n"] ** 2 * (1 + 2 * row["n"] ** 3)]
        if not over:
            detail = f"The longest there is {rows[-1]['longest']:,}, by the method {method}."
            return Evidence("enumerated", rows[-1]["n"], detail)
    raise Refuted(f"fails for {over[0]['worst_pairs']}")


@claim(
    "A.1",
    "Theorem 12 (appendix)",
    "For any integers c there is a solution with d <= n (the sum of the |c_k|).",
    "The proof in Coq is by induction. That the completed interval matrix has an inverse with "
    "entries 0, 1 and -1, as the appendix argues, is only enumerated.",
    coq="theorem_12",
)
def theorem_12(scope: Scope) -> Evidence:
    for word, arcs, c in systems(scope.ab_length):
        _, b, d = appendix_solution(word, c)
        require({size + sum(b[i:j]) for (i, j), size in zip(arcs, c)} == {d}, (word, c))
        require(min(b) >= 0 and d <= len(word) * sum(map(abs, c)), (word, c))
    return Evidence("enumerated", scope.ab_length, "Every word, with c sampled as for Theorem 7.")


def appendix_solution(word: str, c: list[int]) -> tuple[list[int], list[int], int]:
    """Return the appendix's particular solution, and the b and d that Step 3 makes of it."""
    arcs = interleaving_arcs(word)
    particular = [0] * len(word)
    for column, row in _inverse(word).items():
        particular[column] = -sum(entry * size for entry, size in zip(row, c))
    steps = solve(word, arcs, c)
    d_m = max(map(abs, particular))
    b = [entry + d_m * sum(rest) for entry, *rest in zip(particular, *steps.homogeneous.values())]
    return particular, b, d_m * steps.n_t


@cache
def _inverse(word: str) -> dict[int, list[int]]:
    """Return the rows of the inverse of A'_R, by the index that each stands for."""
    arcs = interleaving_arcs(word)
    kept = [t for t in range(len(word)) if t not in inverted_indices(word)]
    pivots = {j - 1 for _, j in arcs}
    require(pivots <= set(kept), word)
    intervals = [*arcs, *((t, t + 1) for t in kept if t not in pivots)]
    matrix = np.array([[int(i <= t < j) for t in kept] for i, j in intervals])
    inverse = np.rint(np.linalg.pinv(matrix)).astype(int)  # only a guess, checked exactly below
    require((matrix @ inverse == np.identity(len(kept), int)).all(), word)
    require(abs(inverse).max() <= 1, word)
    return dict(zip(kept, inverse.tolist()))
