"""The length bounds of the remarks and the appendix, as the inequalities behind each O(...)."""

import numpy as np

from binequal.paper.arcs import Arc, interleaving_arcs, inverted_indices
from binequal.paper.construction import construct
from binequal.paper.insertion import solve
from verify.claims.claim import Evidence, Scope, claim, require
from verify.claims.constructions import systems
from verify.claims.definitions import from_valley


@claim(
    "5.4.5",
    "Remark 2",
    "Step 1 has |b'| <= n 2^k at arc k, so d* <= n^2 2^(n/2); no gap holds more than d*, so the "
    "length is O(n^3 2^(n/2)).",
    "The bound holds, but nothing grows exponentially: Step 1 obeys the bound of Theorem 12.",
)
def remark_2(scope: Scope) -> Evidence:
    for word in from_valley(scope.ab_length):
        trace, n = construct(word), len(word)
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
        trace, n = construct(word), len(word)
        require(trace.solution.d <= n * sum(trace.c) <= n**3, word)
        require(trace.placement.length <= n * (1 + trace.solution.d), word)
    return Evidence("enumerated", scope.ab_length)


@claim(
    "8.2",
    "Section 8, the length",
    "Any pair of equal weight is equalized at length O(n^5).",
    "An O(...) cannot be tested. Checked is the bound that the argument gives: n letters, at most "
    "d <= 2 n^3 Os after each, and a padding factor of at most n.",
)
def length_of_any_pair(scope: Scope) -> Evidence:
    rows = scope.swept("paper")
    for row in rows:
        require(row["longest"] <= row["n"] ** 2 * (1 + 2 * row["n"] ** 3), row["worst_pairs"])
    return Evidence("enumerated", rows[-1]["n"], f"The longest there is {rows[-1]['longest']:,}.")


@claim(
    "A.1",
    "Theorem 12 (appendix)",
    "The completed interval matrix has an inverse with entries 0, 1 and -1, and so for any "
    "integers c there is a solution with d <= n (the sum of the |c_k|).",
    "The appendix says that it chooses the particular solution differently. Its vector equals that "
    "of Step 1 in every case, as both solve the same equations and vanish off the pivot columns. "
    "So the construction as first given is already polynomial.",
)
def theorem_12(scope: Scope) -> Evidence:
    inverses = {}
    for word in from_valley(scope.ab_length):
        inverses[word] = _inverse(word, interleaving_arcs(word))
    for word, arcs, c in systems(scope.ab_length):
        solution, appendix = solve(word, arcs, c), [0] * len(word)
        for column, row in inverses[word].items():
            appendix[column] = -sum(entry * size for entry, size in zip(row, c))
        require(appendix == solution.particular, (word, c))
        require(solution.d <= len(word) * sum(map(abs, c)), (word, c))
    return Evidence("enumerated", scope.ab_length, "Every word, with c sampled as for Theorem 7.")


def _inverse(word: str, arcs: list[Arc]) -> dict[int, list[int]]:
    """Return the rows of the inverse of A'_R, by the index that each stands for."""
    kept = [t for t in range(len(word)) if t not in inverted_indices(word)]
    pivots = {j - 1 for _, j in arcs}
    require(pivots <= set(kept), word)
    intervals = [*arcs, *((t, t + 1) for t in kept if t not in pivots)]
    matrix = np.array([[int(i <= t < j) for t in kept] for i, j in intervals])
    inverse = np.rint(np.linalg.pinv(matrix)).astype(int)  # only a guess, checked exactly below
    require(
        (matrix @ inverse == np.identity(len(kept), int)).all() and abs(inverse).max() <= 1, word
    )
    return dict(zip(kept, inverse.tolist()))
