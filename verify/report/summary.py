"""What a report concludes from its parts: the four verdicts at its top, and what was skipped."""

from itertools import count

import verify.claims
from verify.claims import constructions, impossibility, ours
from verify.claims.claim import Claim
from verify.runs.job import overall
from verify.schema.claims import ClaimEntry
from verify.schema.questions import COUNTEREXAMPLE
from verify.schema.report import Headline, Included, Report

COQ_PARTS = {"proofs": "Theorems in Coq", "proved_certificates": "Certificates in Coq"}
_UNSETTLED = {"failed": "A check failed", "incomplete": "Not established by this run"}


def headlines(claims: list[ClaimEntry], included: list[Included]) -> list[Headline]:
    """Return the four verdicts. Each is given only if all the claims that it rests on hold."""
    by_label = {entry["label"]: entry for entry in claims}

    swept = next(
        (x["bound"] or 0 for x in claims if x["label"] == constructions.theorem_3.label), 0
    )
    runs = [x for x in included if x["run"].get("method") == "paper"]
    further = {  # the lengths of separate runs, and whether the present code made them
        row["n"]: entry["same_sources"]
        for entry in sorted(runs, key=lambda entry: entry["same_sources"])
        if entry["run"]["verdict"] == "verified"
        for row in entry["run"]["lengths"]
    }
    reach = next(n for n in count(swept) if n + 1 not in further)
    checked = str(reach)
    if reach > swept:
        checked += f", the lengths above {swept} in a separate run"
        if not all(further[n] for n in range(swept + 1, reach + 1)):
            checked += " by another version of the code"

    def headline(title: str, source: str, answer: str, evidence: str, *basis: Claim) -> Headline:
        entries = [by_label[claim.label] for claim in basis if claim.label in by_label]
        status = overall(
            by_label[x.label]["status"] if x.label in by_label else "incomplete" for x in basis
        )
        if status == "verified":
            formal = any(entry["strength"] == "coq" for entry in entries)
            start = "Proved in Coq. " if formal else "Coq's proof was not re-checked. "
            evidence = start + evidence.format(*(entry["bound"] for entry in entries))
        else:
            answer = _UNSETTLED[status]
            details = (e["detail"] for e in entries if e["status"] != "verified")
            evidence = "; ".join(dict.fromkeys(filter(None, details)))
        return Headline(title=title, source=source, status=status, answer=answer, evidence=evidence)

    # With an old Z3 this claim is left out. It is only a second opinion.
    equation = [x for x in [impossibility.as_a_word_equation] if x.label in by_label]
    return [
        headline(
            "The Main Theorem",
            "paper",
            "Inserting 0s is enough",
            "The proof covers the paper's construction, which was also run on all pairs "
            f"up to n = {checked}.",
            constructions.theorem_3,
        ),
        headline(
            "The {1,2} claim",
            "paper",
            "012 and 021 are not {1,2}-equalizable",
            "A checked refutation covers insertions of all lengths. Z3 confirms it from the "
            "definition" + (", and refutes the word equation itself." if equation else "."),
            impossibility.two_letters_fail,
            *equation,
        ),
        headline(
            "Problem 1: how long?",
            "ours",
            "Inserting 0s, the worst case is a total length of ⌊n²/4⌋ + 1",
            "Does some family need Ω(n³) inserted letters, as the paper asks? No. "
            "Computed over all pairs up to n = {}, and the lower bound certified up to n = {}.",
            ours.worst_case,
            ours.lower_bound,
            ours.upper_bound,
        ),
        headline(
            "Problem 2: can a letter be left out?",
            "ours",
            f"Not always: {' and '.join(COUNTEREXAMPLE)}",
            "Z3 confirms it from the definition. A public preprint also answers this, in Lean. "
            "We add the least length: q + 6 over q letters.",
            ours.no_letter,
            ours.fewest_letters,
            ours.larger_alphabets,
            ours.least_counterexample,
        ),
    ]


def skipped_without_coq(report: Report) -> dict[str, list[str]]:
    """Return the names of the "parts" and of the "claims" that were left out as Coq is missing."""
    if not report["proofs"] or not report["proofs"]["coq_missing"]:
        return {"parts": [], "claims": []}
    ran = {part["key"] for part in report["parts"]}
    checked = {entry["label"] for entry in report["claims"]}
    claims = verify.claims.all_claims() if checked else []
    return {
        "parts": [name for key, name in COQ_PARTS.items() if report.get(key) and key not in ran],
        "claims": [claim.label for claim in claims if claim.label not in checked],
    }
