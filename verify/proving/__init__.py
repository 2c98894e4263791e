"""Have Coq check the theorems, or prove what certificates claim. See docs/proofs.md."""

from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from binequal import Certificate, InputError
from binequal.decision.instance import check_timeout
from verify.display.listing import Listing
from verify.proving import sources
from verify.proving.batches import Theorem
from verify.proving.certificates import goals_of
from verify.proving.folder import check_folder, write_folder
from verify.proving.goals import Goal, overall, prove_goals
from verify.results.answers import check_certificate
from verify.results.findings import Checked, Fault, Finding, Record

DEFAULT_TIMEOUT = 600.0
THEOREMS = {
    "main_theorem": "MainTheorem",
    "fixed_letter_claim": "FixedLetterClaim",
    "upper_bound": "UpperBound",
    "lower_bound": "LowerBound",
    "no_letter_can_be_left_out": "NoLetterCanBeLeftOut",
}


def prove_theorems(
    *, coqchk: bool = False, timeout: float = DEFAULT_TIMEOUT, out: Path | None = None
) -> Record:
    """Build the proofs, and check that each theorem has the type that Spec.v states."""
    statements, goals = sources.statements(sources.read_sources()), []
    for name, kind in THEOREMS.items():
        goals.append(Goal({"name": name, "type": kind, "statement": statements.get(kind)}))
        proof = f"exact Binequal.Theorems.{name}."
        goals[-1].theorem = Theorem(name, f"Binequal.Spec.{kind}", proof, ("Theorems",))
    return _prove(goals, True, coqchk, timeout, out)


def prove_certificates(
    certificates: Iterable[Certificate],
    *,
    coqchk: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    out: Path | None = None,
) -> Record:
    """State the claim of each certificate in Spec.v's terms, and have Coq prove it."""
    checks = (check_certificate(x, f"certificates[{i}]") for i, x in enumerate(certificates))
    return prove_findings(chain.from_iterable(checks), coqchk=coqchk, timeout=timeout, out=out)


def prove_findings(
    findings: Iterable[Finding],
    *,
    coqchk: bool,
    timeout: float,
    out: Path | None,
    cards: bool = False,
) -> Record:
    """Prove the certificates that `check` finds. Malformed input is refused before Coq runs.

    A run or a report that says that it failed or is unfinished gives the record that verdict too.
    With `cards`, words that were given as cards are shown as cards.
    """
    listing, checked = Listing(cards=False), []
    for finding in findings:
        if isinstance(finding, Checked | Fault):
            where, result = finding.where, finding.result
            if result.status == "malformed":
                raise InputError(f"{where}: malformed: {result.reason}" if where else result.reason)
            checked.append(finding)
        else:
            list(listing.add(finding))
    record = _prove(goals_of(checked, cards), False, coqchk, timeout, out)
    outcomes = [(record["verdict"], record["reason"])]
    for finding in listing.unverified:
        status = "failed" if finding.verdict == "failed" else "incomplete"
        outcomes.append((status, f"{finding.where} itself records the verdict {finding.verdict!r}"))
    record["unverified"] = [finding._asdict() for finding in listing.unverified]
    return record | overall(outcomes) | {"not_proved": listing.not_checked()}


def _prove(
    goals: Iterable[Goal], all_sources: bool, coqchk: bool, timeout: float, out: Path | None
) -> Record:
    check_timeout(timeout)
    texts = sources.read_sources()
    if out is not None:
        check_folder(out, texts)
    goals = list(goals)
    record = prove_goals(texts, goals, all_sources, coqchk, timeout)
    if out is not None:
        write_folder(out, texts, goals, all_sources)
    return {**record, "theorems": [goal.entry for goal in goals]}
