"""Build the sources that some theorems need, have Coq prove them, and record the results."""

from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from binequal.certificate import FORMAT
from verify.proving import sources
from verify.proving.batches import Theorem, prove
from verify.proving.coq import Coq, CoqMissing, ProofError, ProofIncomplete, ProofRejected
from verify.proving.sources import Sources
from verify.results.findings import Record


@dataclass
class Goal:
    """An entry of the record, and its theorem. It is marked as proved once Coq accepts that."""

    entry: Record
    theorem: Theorem | None = None
    once_proved: Record = field(default_factory=dict)

    def state(self, theorem: Theorem) -> None:
        """Take this as the theorem to prove."""
        self.theorem = theorem
        self.entry["statement"] = " ".join(theorem.statement.split())

    def stop(self, obstacle: ProofError) -> None:
        """Record why it is not proved."""
        self.entry |= {"status": _status(obstacle), "reason": str(obstacle)}


def prove_goals(
    texts: Sources, goals: list[Goal], whole: bool, coqchk: bool, timeout: float
) -> Record:
    """Settle the entries, and return the head of the record. `whole` builds every source."""
    record: Record = {"coq": None, "coq_missing": False, "coqchk": False}
    stated = {goal.theorem: goal for goal in goals if goal.theorem}
    obstacles = [] if goals else [("incomplete", "there is nothing to prove")]
    if not whole:
        texts = sources.needed(texts, ["Spec", *(x for theorem in stated for x in theorem.modules)])
    try:
        sources.check_spec(texts)
        with TemporaryDirectory(prefix="binequal-") as folder:
            coq = Coq(Path(folder), timeout)
            record["coq"] = coq.version
            if stated:
                record["coqchk"] = _prove(coq, texts, stated, coqchk)
    except ProofError as error:
        record["coq_missing"] = isinstance(error, CoqMissing)
        obstacles.append((_status(error), str(error)))
        for goal in stated.values():
            if "status" not in goal.entry:  # a fault of the sources is no verdict on a certificate
                goal.stop(error if whole else ProofIncomplete(str(error)))
    obstacles += [(goal.entry["status"], goal.entry["reason"]) for goal in goals]
    verdict, reason = next(
        (found for bad in ("failed", "incomplete") for found in obstacles if found[0] == bad),
        ("verified", None),
    )
    return {"format": FORMAT, "verdict": verdict, "reason": reason, **record}


def _prove(coq: Coq, texts: Sources, goals: dict[Theorem, Goal], coqchk: bool) -> bool:
    """Settle the goals, and return whether coqchk has checked those that are proved."""
    sources.build(coq, texts)
    modules, obstacles = prove(coq, list(goals))
    for theorem, obstacle in obstacles.items():
        goals[theorem].stop(obstacle)
    if not any(isinstance(obstacle, ProofRejected) for obstacle in obstacles.values()):
        sources.check_wording(texts)
    if rechecked := coqchk and bool(modules):
        coq.recheck([*texts, *modules])
    for theorem, goal in goals.items():
        if theorem not in obstacles:
            goal.entry |= {"status": "proved", "reason": None, **goal.once_proved}
    return rechecked


def _status(obstacle: ProofError) -> str:
    return "failed" if isinstance(obstacle, ProofRejected) else "incomplete"
