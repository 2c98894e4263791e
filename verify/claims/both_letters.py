"""The worst case when 0s and 1s may both be inserted. docs/mathematics/length.md describes it.

That some pair needs 2n - 3 has a proof for all n. That no pair needs more is only computed. They
are two claims, so that the proof of the one never vouches for the other.
"""

from binequal.decision.deadline import OutOfReach
from verify.claims.claim import Evidence, Scope, our, require
from verify.claims.ours import worst_family
from verify.recheck.symmetry import least_image
from verify.schema.report import FIRST_WORST_CASE, WorstCase
from verify.schema.sweep import KEPT, SweepRow
from verify.sweep import SweepJob


@our(
    "1.5",
    "Both letters, the lower bound",
    "Inserting 0s and 1s, some pair of each length n >= 4 needs a total length of exactly 2n - 3.",
    coq="both_letters_bound",
)
def some_pair_needs_it(scope: Scope) -> Evidence:
    for n in range(FIRST_WORST_CASE, scope.search_length + 1):
        pair = list(worst_family(n, n // 2))
        require(scope.decided(pair, "01", shortest=True).get("length") == 2 * n - 3, pair)
    pairs = "1^k 0^(n-k) and 1^(k-1) 0 1 0^(n-k-1), with k = floor(n/2)"
    return Evidence("enumerated", scope.search_length, f"That is the least length of {pairs}.")


@our(
    "1.6",
    "Both letters, the upper bound",
    "Inserting 0s and 1s, no pair of equal weight needs a total length above 2n - 3, from n = 4.",
    "Past the bound this is a conjecture.",
)
def no_pair_needs_more(scope: Scope) -> Evidence:
    rows = _rows(scope)
    for row in rows:
        pair = " and ".join(row["worst_pairs"][0])
        require(row["longest"] <= 2 * row["n"] - 3, f"{pair}, which need {row['longest']}")
    detail = (
        "By sweep --method shortest --insert 01: each pair, up to symmetry, has a checked "
        "insertion from the lockstep search."
    )
    return Evidence("enumerated", rows[-1]["n"], detail)


def worst_cases(scope: Scope) -> list[WorstCase]:
    """Return the worst case at each length, with every class of pairs that needs it."""
    cases = []
    for row in _rows(scope):
        if len(row["worst_pairs"]) >= KEPT:
            raise OutOfReach(f"at n = {row['n']}, there may be more worst pairs than a sweep lists")
        worst = sorted(list(least_image(*pair)) for pair in row["worst_pairs"])
        cases.append(
            WorstCase(n=row["n"], pairs=row["pairs"], longest=row["longest"], worst_pairs=worst)
        )
    return cases


def _rows(scope: Scope) -> list[SweepRow]:
    n = scope.search_length
    job = SweepJob("shortest", FIRST_WORST_CASE, n, insert="01", timeout=scope.timeout)
    return scope.rows_of(job)
