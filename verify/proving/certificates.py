"""From what `check` finds to what Coq is to prove."""

from collections.abc import Iterable, Iterator
from typing import Any

from binequal.certificate import Certificate, Refutation, unequal_counts
from binequal.decision.instance import Deadline, Instance, OutOfReach
from binequal.decision.walks import decide_by_walks
from verify.checker import check
from verify.display.listing import subject
from verify.display.theorems import question, words_of
from verify.proving import statements
from verify.proving.coq import ProofError, ProofIncomplete, ProofRejected
from verify.proving.goals import Goal
from verify.results.findings import Checked, Fault, Record


def goals_of(findings: Iterable[Checked | Fault], timeout: float) -> Iterator[Goal]:
    """Yield a goal for each finding, and then one for each pair with every letter refuted."""
    pairs: dict[str, tuple[Checked, dict[str, list[Any]]]] = {}
    for number, finding in enumerate(findings, 1):
        goal = _goal(f"certificate_{number}", "certificate", finding)
        try:
            evidence = _state(goal, finding, timeout)
        except ProofError as obstacle:
            goal.stop(obstacle)
        else:
            assert isinstance(finding, Checked)
            if evidence and "nodes" in evidence and (letter := _left_out(finding.certificate)):
                pair = repr([finding.certificate["words"], finding.certificate.get("names")])
                pairs.setdefault(pair, (finding, {}))[1][letter] = evidence["nodes"]
        yield goal
    whole = [
        (x, trees) for x, trees in pairs.values() if set(x.certificate["words"][0]) <= {*trees}
    ]
    for number, (finding, trees) in enumerate(whole, 1):
        goal = _goal(f"counterexample_{number}", "counterexample", finding)
        words = words_of(finding.certificate, cards=False)
        goal.entry |= {"claim": f"{words}: no letter can be left out", "insert": None}
        goal.state(statements.counterexample(goal.entry["name"], finding.certificate, trees))
        yield goal


def _goal(name: str, kind: str, finding: Checked | Fault) -> Goal:
    entry: Record = {"name": name, "kind": kind, "where": finding.where}
    entry |= dict.fromkeys(("words", "insert", "letters", "claim", "statement"))
    if isinstance(finding, Fault):
        entry["kind"] = "document"
    elif subject(finding):
        certificate = finding.certificate
        entry |= subject(finding)
        if finding.result:
            names = certificate.get("names", {})
            entry["letters"] = {
                names.get(x, x): n for x, n in statements.legend(certificate).items()
            }
    return Goal(entry | {"least": False})


def _state(goal: Goal, finding: Checked | Fault, timeout: float) -> Refutation | None:
    """Give the goal its theorem, and return the refutation on which that rests, if any."""
    result, name = finding.result, goal.entry["name"]
    if isinstance(finding, Fault) or not result:
        obstacle = ProofIncomplete if result.status == "unknown" else ProofRejected
        raise obstacle(f"`check` finds it {result.status}: {result.reason}")
    certificate = finding.certificate
    goal.entry["claim"] = f"{question(certificate, cards=False)}: {result.reason}"
    statements.afford(certificate)
    if certificate["verdict"] == "equalizable":
        goal.state(statements.witness(name, certificate))
        goal.once_proved = {"least": "potentials" in certificate}
        return None
    evidence = certificate["refutation"]
    if evidence["kind"] == "matchings":
        evidence = unequal_counts(certificate["words"]) or _walks(certificate, timeout)
    goal.state(statements.refutation(name, certificate, evidence))
    return evidence


def _walks(certificate: Certificate, timeout: float) -> Refutation:
    """Find a walk tree for the words that were refuted by matchings."""
    among = certificate["refutation"]["among"]
    instance = Instance([certificate["words"][j] for j in among], certificate["insert"])
    try:
        answer = instance.without_insertion() or decide_by_walks(instance, Deadline(timeout))
    except OutOfReach as error:
        raise ProofIncomplete(f"no walk tree was found: {error}") from None
    if not (result := check(answer)):
        raise ProofIncomplete(
            f"the walk search gave an answer that is {result.status}: {result.reason}"
        )
    if answer["verdict"] == "equalizable":
        raise ProofRejected(f"the words that it refutes are {result.reason}")
    tree = answer["refutation"]
    return {**tree, "among": [among[j] for j in tree["among"]]}


def _left_out(certificate: Certificate) -> str | None:
    """Return the one banned letter, if the words are a pair of permutations of each other."""
    u, *others = certificate["words"]
    banned = set(u) - set(certificate["insert"])
    permuted = len(others) == 1 and sorted(u) == sorted(others[0])
    return banned.pop() if permuted and len(banned) == 1 else None
