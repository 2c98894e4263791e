"""Have Coq check the theorems, or prove what certificates claim. See docs/proofs.md."""

from collections.abc import Iterable
from pathlib import Path

from binequal import Certificate, InputError
from binequal.decision.instance import check_timeout
from verify.display.listing import Listing
from verify.proving import sources
from verify.proving.batches import Theorem
from verify.proving.certificates import goals_of
from verify.proving.folder import check_folder, write_folder
from verify.proving.goals import Goal, prove_goals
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
    """Build the proofs, and hold each theorem against its statement in Spec.v."""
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
    findings = (finding for check in checks for finding in check)
    return prove_findings(findings, coqchk=coqchk, timeout=timeout, out=out)


def prove_findings(
    findings: Iterable[Finding], *, coqchk: bool, timeout: float, out: Path | None
) -> Record:
    """Do the same for what `check` finds in files. Malformed input is refused before Coq runs."""
    listing, judged = Listing(cards=False), []
    for finding in findings:
        if isinstance(finding, Checked | Fault):
            where, result = finding.where, finding.result
            if result.status == "malformed":
                raise InputError(f"{where}: malformed: {result.reason}" if where else result.reason)
            judged.append(finding)
        else:
            list(listing.add(finding))
    record = _prove(goals_of(judged, timeout), False, coqchk, timeout, out)
    unverified = [finding._asdict() for finding in listing.unverified]
    return {**record, "unverified": unverified, "not_proved": listing.not_checked()}


def _prove(
    goals: Iterable[Goal], whole: bool, coqchk: bool, timeout: float, out: Path | None
) -> Record:
    check_timeout(timeout)
    texts = sources.read_sources()
    if out is not None:
        check_folder(out, texts)
    goals = list(goals)
    record = prove_goals(texts, goals, whole, coqchk, timeout)
    if out is not None:
        write_folder(out, texts, goals, whole)
    return {**record, "theorems": [goal.entry for goal in goals]}
