"""Turn the certificates that `check` has read into goals for Coq."""

from collections.abc import Iterable, Iterator

from binequal.certificate import Certificate, Refutation
from binequal.words import CLUB, HEART
from verify.display.theorems import question, words_of
from verify.proving import statements
from verify.proving.coq import ProofError, ProofIncomplete, ProofRejected
from verify.proving.goals import Goal, Search
from verify.recheck.findings import CheckedCertificate, Fault
from verify.recheck.listing import subject


def goals_of(findings: Iterable[CheckedCertificate | Fault], cards: bool) -> Iterator[Goal]:
    """Yield a goal for each finding, and then one for each pair that is refuted for all letters."""
    pairs: dict[str, tuple[CheckedCertificate, dict[str, Refutation]]] = {}
    for number, finding in enumerate(findings, 1):
        goal = _goal(f"certificate_{number}", "certificate", finding, cards)
        try:
            certificate = _state(goal, finding, cards)
        except ProofError as error:
            goal.mark_unproved(error)
        else:
            assert isinstance(finding, CheckedCertificate)
            if certificate["verdict"] == "not-equalizable" and (letter := _left_out(certificate)):
                pair = repr([certificate["words"], certificate.get("names")])
                pairs.setdefault(pair, (finding, {}))[1][letter] = certificate["refutation"]
        yield goal
    complete = [(x, by) for x, by in pairs.values() if set(x.certificate["words"][0]) <= set(by)]
    for number, (finding, refutations) in enumerate(complete, 1):
        goal = _goal(f"counterexample_{number}", "counterexample", finding, cards)
        words = words_of(finding.certificate, cards)
        goal.entry |= {"claim": f"{words}: no letter can be left out", "insert": None}
        goal.state(statements.counterexample(goal.entry["name"], finding.certificate, refutations))
        yield goal


def _goal(name: str, kind: str, finding: CheckedCertificate | Fault, cards: bool) -> Goal:
    entry = (goal := Goal.named(name)).entry
    entry |= {"kind": kind, "where": finding.where, "least": False}
    entry |= {"words": None, "insert": None, "letters": None, "claim": None}
    if isinstance(finding, Fault):
        entry["kind"] = "document"
    elif subject(finding):
        certificate = finding.certificate
        entry |= {"words": certificate["words"], "insert": certificate["insert"]}
        if finding.result:
            if "groups" in certificate:
                entry["groups"] = certificate["groups"]
            legend = statements.legend(certificate)
            names = certificate.get("names", {})
            if cards and certificate.get("notation") == "cards" and not {CLUB, HEART} & {*legend}:
                names = names or {"0": CLUB, "1": HEART}
            entry["letters"] = {names.get(x, x): number for x, number in legend.items()}
    return goal


def _state(goal: Goal, finding: CheckedCertificate | Fault, cards: bool) -> Certificate:
    """Give the goal its theorem and return the certificate, or raise if it is not one for Coq."""
    result = finding.result
    name = goal.entry["name"]
    if isinstance(finding, Fault) or not result:
        error = ProofIncomplete if result.status == "unknown" else ProofRejected
        raise error(f"`check` finds it {result.status}: {result.reason}")
    certificate = finding.certificate
    goal.entry["claim"] = f"{question(certificate, cards)}: {result.reason}"
    statements.check_size(certificate)
    if certificate["verdict"] == "equalizable":
        goal.state(statements.witness(name, certificate))
        goal.proves_least = "potentials" in certificate
        if certificate.get("least") is True and not goal.proves_least:
            least = statements.witness(name, certificate, by_search=True)
            goal.search = Search(statements.search(certificate), least)
    else:
        goal.state(statements.refutation(name, certificate))
    return certificate


def _left_out(certificate: Certificate) -> str | None:
    """Return the one banned letter, if the words are a pair of permutations of each other."""
    if statements.has_several_groups(certificate):
        return None  # that two words cannot be kept apart says nothing of equalizing them
    u, *others = certificate["words"]
    banned = set(u) - set(certificate["insert"])
    permuted = len(others) == 1 and sorted(u) == sorted(others[0])
    return banned.pop() if permuted and len(banned) == 1 else None
