"""Our own results.

docs/mathematics/length.md and docs/mathematics/discarding.md have the proofs for all n.
"""

from itertools import count, permutations
from string import digits

from binequal import decide, equalize
from binequal.binary.compact import length_bound
from binequal.decision.deadline import Deadline, OutOfReach
from binequal.decision.solver import refuting_depth
from binequal.potentials import certified
from verify.checker import check
from verify.claims import definitions
from verify.claims.claim import Evidence, Refuted, Scope, our, require
from verify.claims.impossibility import BY_Z3, REFUTED, require_a_needed_letter
from verify.recheck.own_answers import checked
from verify.recheck.symmetry import least_image
from verify.schema.questions import COUNTEREXAMPLE

FAMILY_LENGTH = 200
_PREPRINT = (
    "A public preprint also answers Problem 2, with pairs of length 3q over q letters and a proof "
    "in Lean (doi:10.5281/zenodo.24573606)."
)


def worst_family(n: int, k: int) -> tuple[str, str]:
    """Return the pair of weight k that needs a total length of k (n - k) + 1.

    >>> worst_family(5, 3)
    ('11100', '11010')
    """
    return "1" * k + "0" * (n - k), "1" * (k - 1) + "01" + "0" * (n - k - 1)


@our(
    "1.1",
    "Problem 1, the upper bound",
    "Inserting 0s, no pair of equal weight needs a total length above floor(n^2/4) + 1.",
    coq="upper_bound",
)
def upper_bound(scope: Scope) -> Evidence:
    rows = scope.swept("compact")
    for row in rows:
        require(row["longest"] <= length_bound(row["n"]), row["worst_pairs"])
    detail = "The compact construction is checked on every pair."
    return Evidence("enumerated", rows[-1]["n"], detail)


@our(
    "1.2",
    "Problem 1, the lower bound",
    "Inserting 0s, some pair of each length n needs a total length of floor(n^2/4) + 1.",
    coq="lower_bound",
)
def lower_bound(scope: Scope) -> Evidence:
    for n in range(2, FAMILY_LENGTH + 1):
        pair = worst_family(n, (n + 1) // 2)
        require(_least_length(*pair) == length_bound(n), pair)
    pairs = "1^k 0^(n-k) and 1^(k-1) 0 1 0^(n-k-1), with k = ceil(n/2)"
    return Evidence("enumerated", FAMILY_LENGTH, f"Potentials certify it for {pairs}.")


@our(
    "1.3",
    "Problem 1, the worst case",
    "Inserting 0s, the greatest least total length at n letters is floor(n^2/4) + 1.",
    coq="lower_bound upper_bound",
)
def worst_case(scope: Scope) -> Evidence:
    rows = scope.swept("shortest")
    for row in rows:
        pair = row["worst_pairs"][0]
        require(row["longest"] == length_bound(row["n"]), pair)
        require(_least_length(*pair) == row["longest"], pair)
    detail = "Potentials certify the least length of a worst pair of each n."
    return Evidence("enumerated", rows[-1]["n"], detail)


@our(
    "1.4",
    "The worst case by weight",
    "Among pairs of weight k, with 0 < k < n, the greatest least length is k(n - k) + 1.",
    "docs/mathematics/length.md proves this for all n, except with exactly two 0s. "
    "The case k = 2 is also in a public note, Sharp zero-only cyclic equalization cost for binary "
    "words of Hamming weight two.",
)
def worst_case_by_weight(scope: Scope) -> Evidence:
    rows = scope.swept("shortest")
    for row in rows:
        for k in range(1, row["n"]):
            found = row["longest_by_weight"][str(k)]
            require(found == k * (row["n"] - k) + 1, f"n = {row['n']}, k = {k}: {found}")
    return Evidence("enumerated", rows[-1]["n"])


@our(
    "2.1",
    "Problem 2, a counterexample",
    f"No letter can be left out for {' and '.join(COUNTEREXAMPLE)}.",
    _PREPRINT,
)
def no_letter(scope: Scope) -> Evidence:
    _require_counterexample(scope, *COUNTEREXAMPLE)
    u, v = COUNTEREXAMPLE
    for letter in sorted(set(u)):
        require_a_needed_letter(scope, u, v, letter)
    detail = f"For each letter: {REFUTED[0].lower()}{REFUTED[1:]} {BY_Z3}"
    return Evidence("all-lengths", detail=detail)


@our(
    "2.2",
    "Problem 2, larger alphabets",
    "Over every alphabet of three or more letters, no letter can be left out for some pair.",
    _PREPRINT,
    coq="no_letter_can_be_left_out",
)
def larger_alphabets(scope: Scope) -> Evidence:
    for letters in range(3, len(digits) + 1):
        _require_counterexample(scope, *(word + digits[3:letters] for word in COUNTEREXAMPLE))
    detail = "The counterexample gets a column (c, c) for each further letter."
    return Evidence("alphabets", len(digits), detail)


@our(
    "2.3",
    "Problem 2, the search",
    f"Over three letters, no counterexample is shorter than {COUNTEREXAMPLE[0]} and "
    f"{COUNTEREXAMPLE[1]}.",
    coq="shortest_counterexample",
)
def fewest_letters(scope: Scope) -> Evidence:
    rows = scope.searched(3)
    found = [entry["words"] for row in rows for entry in row["counterexamples"]]
    shortest = [pair for pair in found if len(pair[0]) == len(found[0][0])]
    ours = list(least_image(*COUNTEREXAMPLE))
    require(ours in shortest, found[:1] or "the census: it finds none")
    detail = f"The census finds that pair among {len(shortest)} classes of that length."
    return Evidence("enumerated", len(COUNTEREXAMPLE[0]), detail)


@our(
    "2.4",
    "Problem 2, the least length",
    "Over q letters, for every q from 3, the shortest counterexample has length q + 6.",
    "Over three letters, a public preprint (doi:10.5281/zenodo.24573606) shows that the least "
    "length is between 7 and 9.",
    coq="shortest_counterexample",
)
def least_counterexample(scope: Scope) -> Evidence:
    most = next(q for q in count(3) if q + 1 not in scope.censuses)
    for letters in range(3, most + 1):
        lengths = [row["n"] for row in scope.searched(letters) if row["counterexamples"]]
        require(lengths[:1] == [letters + 6], f"{letters} letters: the census finds {lengths}")
    return Evidence("alphabets", most, "The census finds none shorter, and some as long.")


@our(
    "2.5",
    "Problem 2, probed by Z3",
    "For a ternary pair with one letter banned, Z3 satisfies the query from the definition exactly "
    "when decide finds an insertion.",
    "The query uses none of our searches. No verdict rests on a satisfiable query.",
)
def probed_by_z3(scope: Scope) -> Evidence:
    pairs = _ternary_classes(scope.probe_length)
    refuted = 0
    for u, v in pairs:
        for insert in ("12", "02", "01"):
            answer = checked(decide([u, v], insert, timeout=scope.timeout, verdict_only=True))
            if answer["verdict"] == "unknown":
                raise OutOfReach(f"{u} {v}: {answer['reason']}")
            unsat = refuting_depth(u, v, insert, Deadline(scope.timeout)) is not None
            require(unsat == (answer["verdict"] == "not-equalizable"), (u, v, insert))
            refuted += unsat
    detail = (
        f"{len(pairs):,} classes of pairs up to symmetry, with each letter banned in turn: "
        f"{refuted:,} queries are unsat, and {3 * len(pairs) - refuted:,} are sat."
    )
    return Evidence("enumerated", scope.probe_length, detail)


def _ternary_classes(longest: int) -> list[tuple[str, str]]:
    """Return the first pair of each class of permutations of each other that use three letters."""
    firsts = (u for u in definitions.words("012", longest) if "".join(dict.fromkeys(u)) == "012")
    return sorted({least_image(u, "".join(v)) for u in firsts for v in set(permutations(u))})


def _least_length(u: str, v: str) -> int:
    """Return the least length with 0s, proved by potentials that the checker accepts."""
    try:
        answer = certified(equalize(u, v, "shortest"))
    except ArithmeticError as error:
        raise Refuted(str(error)) from None
    require(check(answer).least, (u, v))
    return int(answer["length"])


def _require_counterexample(scope: Scope, u: str, v: str) -> None:
    require(sorted(u) == sorted(v), (u, v))
    for letter in sorted(set(u)):
        others = "".join(sorted(set(u) - {letter}))
        require(not scope.equalizable([u, v], others), (u, v, letter))
