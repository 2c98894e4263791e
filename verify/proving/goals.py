"""Build the sources that some theorems need, have Coq prove them, and record the results."""

from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self

from verify.proving import sources
from verify.proving.batches import Theorem, prove
from verify.proving.coq import (
    Coq,
    CoqCannotLoad,
    CoqMissing,
    ProofError,
    ProofIncomplete,
    ProofRejected,
)
from verify.proving.sources import Sources
from verify.schema.proofs import CoqRun, TheoremEntry

_OPEN = "open"  # no entry leaves `prove_goals` with this status


@dataclass
class Goal:
    """An entry of the record, and its theorem. It is marked as proved once Coq accepts that."""

    entry: TheoremEntry
    theorem: Theorem | None = None
    proves_least: bool = False

    @classmethod
    def named(cls, name: str, statement: str | None = None, theorem: Theorem | None = None) -> Self:
        """Return a goal that Coq has not seen yet."""
        return cls({"name": name, "statement": statement, "status": _OPEN, "reason": None}, theorem)

    def state(self, theorem: Theorem) -> None:
        """Set the theorem to prove."""
        self.theorem = theorem
        self.entry["statement"] = " ".join(theorem.statement.split())

    def mark_unproved(self, error: ProofError) -> None:
        """Record why the goal is not proved."""
        self.entry |= {"status": _status(error), "reason": str(error)}


def prove_goals(
    texts: Sources, goals: list[Goal], all_sources: bool, coqchk: bool, timeout: float
) -> CoqRun:
    """Give each goal a status, and return the overall verdict with the facts about Coq's run."""
    record: CoqRun = {
        "verdict": "",
        "reason": None,
        "coq": None,
        "coq_missing": False,
        "coqchk": False,
    }
    stated = {goal.theorem: goal for goal in goals if goal.theorem}
    problems: list[tuple[str, str | None]]
    problems = [] if goals else [("incomplete", "there is nothing to prove")]
    if not all_sources:
        texts = sources.needed(texts, ["Spec", *(x for theorem in stated for x in theorem.modules)])
    try:
        sources.check_spec(texts)
        with TemporaryDirectory(prefix="binequal-") as folder:
            coq = Coq(Path(folder), timeout)
            record["coq"] = coq.version
            record["coqchk"] = bool(stated) and _prove(coq, texts, stated, coqchk, use_cache=True)
    except ProofError as error:
        record["coq_missing"] = isinstance(error, CoqMissing)
        problems.append((_status(error), str(error)))
        for goal in stated.values():  # a fault in our sources does not refute a certificate
            if goal.entry["status"] == _OPEN:
                goal.mark_unproved(error if all_sources else ProofIncomplete(str(error)))
    problems += [(goal.entry["status"], goal.entry["reason"]) for goal in goals]
    record["verdict"], record["reason"] = worst(problems)
    return record


def worst(outcomes: list[tuple[str, str | None]]) -> tuple[str, str | None]:
    """Return the verdict and the reason of the first failed outcome, or of the first incomplete."""
    bad = (x for status in ("failed", "incomplete") for x in outcomes if x[0] == status)
    return next(bad, ("verified", None))


def _prove(
    coq: Coq, texts: Sources, goals: dict[Theorem, Goal], coqchk: bool, use_cache: bool
) -> bool:
    """Give each goal a status, and return whether coqchk has checked those that are proved.

    If a compiled file cannot be loaded, or coqchk rejects one, all is done again without the cache.
    """
    rechecking = False
    try:
        sources.build(coq, texts, use_cache)
        modules, errors = prove(coq, list(goals))
        for theorem, error in errors.items():
            goals[theorem].mark_unproved(error)
        if not any(isinstance(error, ProofRejected) for error in errors.values()):
            sources.check_wording(texts)
        if rechecking := coqchk and bool(modules):
            coq.recheck([*texts, *modules])
    except (CoqCannotLoad, ProofRejected) as error:
        if use_cache and (rechecking or isinstance(error, CoqCannotLoad)):
            return _prove(coq, texts, goals, coqchk, use_cache=False)
        raise
    for theorem, goal in goals.items():
        if theorem not in errors:
            goal.entry |= {"status": "proved", "reason": None}
            if goal.proves_least:
                goal.entry["least"] = True
    return rechecking


def _status(error: ProofError) -> str:
    return "failed" if isinstance(error, ProofRejected) else "incomplete"
