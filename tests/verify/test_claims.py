"""The audit: what each claim says that it has shown, and how strongly."""

import pytest
import z3

from binequal.decision.deadline import OutOfReach
from tests.coq import require_coq
from tests.support import LONGER, OLD_Z3, brute_force, cli, cli_json, pairs
from verify.claims import (
    Scope,
    all_claims,
    both_letters,
    entry_for,
    impossibility,
    ours,
    remarks,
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
    left_out = audit["proofs"]["coq_missing"] + bool(OLD_Z3)
    assert audit["verdict"] == "verified" and len(entries) == len(CLAIMS) - left_out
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
    if OLD_Z3 and claim is impossibility.as_a_word_equation:
        pytest.skip(OLD_Z3)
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
