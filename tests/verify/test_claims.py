from dataclasses import replace

import pytest
import z3

from binequal import equalize
from binequal.binary.methods import METHODS
from binequal.decision.instance import OutOfReach
from binequal.paper import insertion
from tests.coq import require_coq
from tests.support import LONGER, brute_force, cli, cli_json, pairs
from verify.claims import (
    Scope,
    all_claims,
    both_letters,
    entry_for,
    examples,
    functions,
    impossibility,
    ours,
    remarks,
    several,
    symbolic,
)
from verify.claims.claim import Refuted
from verify.claims.prover import Obligation, prove
from verify.recheck.symmetry import least_image
from verify.report import PROFILES

CLAIMS = {claim.label: claim for claim in all_claims()}


@pytest.fixture(scope="module")
def audit():
    with pytest.MonkeyPatch.context() as patch:
        if not LONGER:
            patch.setattr(ours, "FAMILY_LENGTH", 40)
            patch.setattr(remarks, "EVERY_PAIR_UP_TO", 4)
            patch.setattr(remarks, "SAMPLED_UP_TO", 6)
        return cli_json("claims", "--max-length", 5)


def test_every_numbered_statement_holds(audit):
    entries = {entry["label"].split(" (")[0]: entry for entry in audit["claims"]}
    counts = {"Theorem": 12, "Proposition": 3, "Lemma": 1, "Remark": 4, "Example": 6}
    assert {f"{kind} {i + 1}" for kind, most in counts.items() for i in range(most)} <= set(entries)
    assert (
        audit["verdict"] == "verified"
        and len(entries) == len(CLAIMS) - audit["proofs"]["coq_missing"]
    )
    proved = {label for label, x in entries.items() if "by Z3 for all" in x["scope"] + x["detail"]}
    assert proved == {
        "Proposition 1",
        "Proposition 2",
        "Lemma 1",
        *(f"Theorem {i}" for i in (5, 6, 9)),
    }
    assert all(entry["bound"] for entry in entries.values() if entry["strength"] == "enumerated")
    assert "shown 24, constructed 123, least 15" in entries["The worked examples"]["detail"]


def test_the_worst_case_with_both_letters():
    rows = both_letters.worst_cases(Scope(16))
    assert [(x["n"], x["longest"]) for x in rows] == [(4, 5), (5, 7), (6, 9), (7, 11), (8, 13)]
    for row in rows:
        ones, zeros = "1" * (row["n"] // 2 - 1), "0" * ((row["n"] - 1) // 2)
        assert row["worst_pairs"] == [list(least_image(f"{ones}10{zeros}", f"{ones}01{zeros}"))]
    least = {pair: brute_force(pair, "01", 2) for pair in pairs(5)}
    assert {least_image(*x) for x in least if least[x] == 7} == {tuple(rows[1]["worst_pairs"][0])}


def test_worst_pairs_that_may_be_too_few_are_not_shown_as_all(monkeypatch):
    rows = [{"n": 4, "pairs": 70, "longest": 5, "worst_pairs": [["0110", "1010"]] * 4}]
    monkeypatch.setattr(Scope, "rows_of", lambda *_: rows)
    with pytest.raises(OutOfReach, match="more worst pairs"):
        both_letters.worst_cases(Scope(5))


def test_no_proof_vouches_for_the_upper_bound_with_both_letters(audit):
    (entry,) = (x for x in audit["claims"] if x["label"] == both_letters.no_pair_needs_more.label)
    assert (entry["strength"], entry["bound"]) == ("enumerated", 4)


def test_the_profiles_sweep_the_readable_construction():
    bounds = {name: Scope(profile.claims).readable_length for name, profile in PROFILES.items()}
    assert bounds == {"quick": 8, "full": 12}


@pytest.mark.parametrize(
    "claim", [both_letters.no_pair_needs_more, impossibility.as_a_word_equation]
)
def test_a_search_or_a_string_solver_that_runs_out_of_time_shows_nothing(claim):
    assert entry_for(claim, Scope(9, timeout=1e-9))["status"] == "incomplete"


def test_coq_and_the_program_agree(audit):
    require_coq()
    (entry,) = (x for x in audit["claims"] if x["label"] == remarks.one_construction.label)
    bound, every, sample, n = (6, "1,274", 140, 20) if LONGER else (4, "98", 20, 6)
    assert (entry["status"], entry["bound"]) == ("verified", bound)
    assert f"all {every} pairs, and on a seeded sample of {sample} up to n = {n}" in entry["detail"]


def test_coq_is_a_strength_only_after_a_real_run(audit):
    formal = {entry["label"] for entry in audit["claims"] if entry["strength"] == "coq"}
    backed = {label for label, claim in CLAIMS.items() if claim.theorems}
    assert len(backed) == 32 and formal == (set() if audit["proofs"]["coq_missing"] else backed)


@pytest.mark.parametrize(
    ("verdict", "missing", "status"),
    [("incomplete", True, 0), ("incomplete", False, 3), ("failed", False, 1)],
)
def test_without_a_proof_a_claim_keeps_its_own_strength(monkeypatch, verdict, missing, status):
    theorems = [{"name": "fixed_letter_claim", "status": verdict}]
    proofs = {"verdict": verdict, "coq_missing": missing, "theorems": theorems, "reason": "why"}
    monkeypatch.setattr("verify.claims.claim.prove_theorems", lambda: proofs)
    monkeypatch.setattr(
        "verify.claims.all_claims", lambda: [CLAIMS["Section 10.2, the {1,2} claim"]]
    )
    result = cli("claims")
    assert result.exit_code == status and "holds, proved for insertions of all" in result.stdout
    assert "were not re-checked: why." in result.stdout


@pytest.mark.parametrize(("status", "strength"), [("proved", "coq"), ("incomplete", "z3")])
def test_a_statement_of_the_paper_needs_its_own_lemma(status, strength):
    lemmas = [{"name": "lemma_1", "status": status}, {"name": "theorem_5", "status": "proved"}]
    proofs = {"verdict": "verified", "coq_missing": False, "theorems": [], "lemmas": lemmas}
    assert entry_for(CLAIMS["Lemma 1"], Scope(2, proofs=proofs))["strength"] == strength


def test_a_time_out_is_incomplete_and_has_no_strength(monkeypatch):
    monkeypatch.setenv("PATH", "")  # no Coq
    monkeypatch.setattr(ours, "FAMILY_LENGTH", 4)
    result = cli("claims", "--max-length", 2, "--timeout", 1e-9)
    assert result.exit_code == 3 and "Lemma 1: INCOMPLETE\n" in result.stdout
    entry = entry_for(CLAIMS["Lemma 1"], Scope(2, timeout=1e-9))
    assert (entry["status"], entry["strength"]) == ("incomplete", None)


@pytest.mark.parametrize(
    ("hypothesis", "lemma", "conclusion", "variant", "message"),
    [
        ("x > 0", "x > 0", "x > 1", "x > 2", "fails at"),
        ("x > 0", "x > 5", "x > 1", "x > 9", "fails at"),
        ("x > x", "x > 0", "x > 1", "x > 2", "no word meets"),
        ("x > 3", "x > 0", "x > 1", "x > 2", "also proves"),
    ],
)
def test_the_provers_guards(hypothesis, lemma, conclusion, variant, message):
    h, m, c, v = (
        eval(text, {"x": z3.Int("x")}) for text in (hypothesis, lemma, conclusion, variant)
    )
    with pytest.raises(Refuted, match=message):
        prove(lambda n: [Obligation("a test", [h], c, v, [m])], Scope(4), "the variant")


def wrong_gaps(word, arcs, c):
    solution = insertion.solve(word, arcs, c)
    return replace(solution, b=[gap + (i == 0) for i, gap in enumerate(solution.b)])


def scaled(word, arcs, c):
    return insertion.solve(word, arcs, [10**6 * size for size in c])


def another_solution(n, arcs, c, right=insertion.particular_solution):
    return [10**6 * entry for entry in right(n, arcs, c)]


def huge_inverse(word):
    return {t: [10**6] * len(word) for t in range(len(word))}


def always_shortest(u, v, method="auto"):
    return equalize(u, v, "shortest")


def right_only_for_the_first_arc(n, arcs, h, first, right=insertion.homogeneous_solution):
    return right(n, arcs, h, first) if first == insertion.first_arc_containing(arcs, h) else [1] * n


def row(n, longest):
    by_weight = {str(k): longest for k in range(n + 1)}
    found = {"worst_pairs": [["0" * n] * 2], "longest_by_weight": by_weight, "counterexamples": []}
    return {"n": n, "longest": longest, **found}


FAILED_IN_COQ = {"verdict": "failed", "reason": "they differ", "coq_missing": False}
EXAMPLES = [label for label, claim in CLAIMS.items() if claim.check.__module__ == examples.__name__]
FAULTS = [
    (
        {"binequal.paper.construction.solve": wrong_gaps},
        [
            "Theorem 4",
            "Section 5.2",
            "Theorem 8",
            "Theorem 10",
            "Remark 4",
            "Theorem 11",
            "Section 8, inserting 1s",
        ],
    ),
    ({"verify.claims.constructions.solve": wrong_gaps}, ["Theorem 7", "Remark 1"]),
    ({"binequal.paper.insertion.homogeneous_solution": lambda n, *_: [1] * n}, ["Algorithm 2"]),
    (
        {"binequal.paper.insertion.homogeneous_solution": right_only_for_the_first_arc},
        ["Algorithm 2"],
    ),
    (
        {"verify.claims.ours.certified": lambda answer: {**answer, "least": True}},
        [ours.lower_bound.label, ours.worst_case.label],
    ),
    ({"binequal.paper.construction.solve": scaled}, ["Remark 2"]),
    ({"verify.claims.bounds._inverse": huge_inverse}, ["Remark 3", "Theorem 12 (appendix)"]),
    ({"verify.claims.remarks.solve": scaled}, [remarks.one_particular_solution.label]),
    ({"verify.claims.remarks.equalize": always_shortest}, [remarks.shorter_examples.label]),
    (
        {"verify.claims.remarks.first_arc_containing": lambda *_: None},
        [remarks.every_index_is_in_an_arc.label],
    ),
    ({"verify.claims.constructions.encode": lambda u, v: u}, ["Proposition 3"]),
    (
        {
            "verify.claims.examples.encode": lambda u, v: u,
            "verify.claims.examples.heights": list,
            "verify.claims.examples.is_shift": lambda *_: False,
            "verify.claims.examples.is_shift_compatible": lambda *_: False,
        },
        EXAMPLES,
    ),
    (
        {"verify.claims.claim.Scope.equalizable": lambda *_: True},
        [
            "Theorem 1",
            "Theorem 2",
            "Section 9",
            "Section 2, 012 and 021 with 1s",
            "Three words",
            several.smallest_triple.label,
            "Section 10.2, the {1,2} claim",
            ours.no_letter.label,
            ours.larger_alphabets.label,
        ],
    ),
    (
        {"verify.claims.claim.Scope.decided": lambda *_, **__: {}},
        [
            "The five-card trick",
            remarks.least_examples.label,
            both_letters.some_pair_needs_it.label,
        ],
    ),
    (
        {"verify.claims.claim.Scope.swept": lambda *_: [row(4, 10**6)]},
        [
            "Section 8, the length",
            ours.upper_bound.label,
            ours.worst_case.label,
            ours.worst_case_by_weight.label,
        ],
    ),
    (
        {"verify.claims.functions.function_rows": lambda *_: [{"values": "0001", "protocols": []}]},
        [functions.every_function.label],
    ),
    ({"verify.claims.claim.Scope.swept": lambda *_: [row(4, 5)]}, [ours.worst_case.label]),
    (
        {"verify.claims.claim.Scope.searched": lambda *_: [row(9, 0)]},
        [ours.fewest_letters.label, ours.least_counterexample.label],
    ),
    (
        {"verify.claims.remarks.compare_construction": lambda _: FAILED_IN_COQ},
        [remarks.one_construction.label],
    ),
    (
        {"verify.claims.ours.equalize": lambda u, v, _: equalize(u, v, "paper")},
        [ours.lower_bound.label],
    ),
    (
        {"verify.claims.impossibility.solve": lambda *_: {}},
        [impossibility.as_a_word_equation.label],
    ),
    (
        {"verify.claims.impossibility.solve": lambda *_: None},
        [impossibility.as_a_word_equation.label],
    ),
    (
        {"verify.sweep.search_chunk.shortest_witness": lambda u, v, _: equalize(u, v, "paper")},
        [both_letters.no_pair_needs_more.label],
    ),
    (
        {"verify.runs.sweep_totals.expected_checksum": lambda n: 0},
        ["Theorem 3 (Main Theorem)", both_letters.no_pair_needs_more.label],
    ),
    # The first equalizes every pair, with other totals. The second does not equalize.
    ({"verify.sweep.readable.METHOD": "binequal:equalize"}, [remarks.readable_construction.label]),
    ({"verify.sweep.readable.METHOD": "os.path:join"}, [remarks.readable_construction.label]),
    (
        {
            "verify.claims.symbolic.Obligation": lambda name, h, _, wrong, *lemmas: Obligation(
                name, h, wrong, wrong, *lemmas
            )
        },
        [label for label, claim in CLAIMS.items() if claim.check.__module__ == symbolic.__name__],
    ),
]


@pytest.mark.parametrize(("patches", "labels"), FAULTS, ids=[labels[0] for _, labels in FAULTS])
def test_a_planted_fault_fails_its_claims(monkeypatch, patches, labels):
    for target, replacement in patches.items():
        monkeypatch.setattr(target, replacement)
    for label in labels:
        entry = entry_for(CLAIMS[label], Scope(5))
        assert (entry["status"], entry["strength"]) == ("failed", None), label


@pytest.mark.parametrize(
    ("target", "replacement", "remark"),
    [
        (
            "binequal.binary.methods.METHODS",
            dict.fromkeys(METHODS, METHODS["shortest"]),
            "The worked examples",
        ),
        ("verify.claims.claim.Scope.decided", lambda *_, **__: {}, "The examples of Section 2"),
        (
            "binequal.paper.insertion.particular_solution",
            another_solution,
            "Step 1 and the appendix",
        ),
    ],
)
def test_a_false_remark_of_ours_fails_no_statement_of_the_paper(
    monkeypatch, target, replacement, remark
):
    monkeypatch.setattr(target, replacement)
    assert CLAIMS[remark].source == "ours"
    assert entry_for(CLAIMS[remark], Scope(5))["status"] == "failed"
    for label in [*EXAMPLES, "Remark 3", "Theorem 12 (appendix)"]:
        assert CLAIMS[label].check(Scope(5)), label


def test_every_claim_has_a_fault_that_fails_it():
    assert {label for _, labels in FAULTS for label in labels} == set(CLAIMS)
