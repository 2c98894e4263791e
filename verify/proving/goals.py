"""Build the sources that some theorems need, have Coq prove them, and record the results."""

import re
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple, Self

from verify.proving import sources
from verify.proving.batches import Theorem, evaluate, header, prove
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

Outcome = tuple[str, str | None]  # a status and its reason
_OPEN = "open"  # no entry leaves `prove_goals` with this status


class Search(NamedTuple):
    """A term that searches for a shorter insertion, and the theorem to prove if there is none."""

    term: str
    theorem: Theorem


@dataclass
class Goal:
    """An entry of the record, and its theorem. It is marked as proved once Coq accepts that."""

    entry: TheoremEntry
    theorem: Theorem | None = None
    proves_least: bool = False
    search: Search | None = None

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
        self.entry |= {"status": error.status, "reason": str(error)}


def prove_goals(
    texts: Sources, goals: list[Goal], all_sources: bool, coqchk: bool, timeout: float
) -> CoqRun:
    """Give each goal a status, and return the overall verdict with the facts about Coq's run."""
    record = CoqRun(verdict="", reason=None, coq=None, coq_missing=False, coqchk=False)
    stated = [goal for goal in goals if goal.theorem]
    problems: list[Outcome] = [] if goals else [("incomplete", "there is nothing to prove")]
    if not all_sources:
        theorems = [x.search.theorem if x.search else x.theorem for x in stated]
        texts = sources.needed(texts, ["Spec", *(y for x in theorems if x for y in x.modules)])
    try:
        sources.check_spec(texts)
        with TemporaryDirectory(prefix="binequal-") as folder:
            coq = Coq(Path(folder), timeout)
            record["coq"] = coq.version
            if stated:
                outcome = _prove(coq, texts, stated, coqchk, use_cache=True)
                record["coqchk"], record["cached_modules"] = outcome
    except ProofError as error:
        record["coq_missing"] = isinstance(error, CoqMissing)
        problems.append((error.status, str(error)))
        for goal in stated:  # a fault in our sources does not refute a certificate
            if goal.entry["status"] == _OPEN:
                goal.mark_unproved(error if all_sources else ProofIncomplete(str(error)))
    problems += [(goal.entry["status"], goal.entry["reason"]) for goal in goals]
    record["verdict"], record["reason"] = worst(problems)
    return record


def worst(outcomes: list[Outcome]) -> Outcome:
    """Return the verdict and the reason of the first failed outcome, or of the first incomplete."""
    bad = (x for status in ("failed", "incomplete") for x in outcomes if x[0] == status)
    return next(bad, ("verified", None))


def _prove(
    coq: Coq, texts: Sources, stated: list[Goal], coqchk: bool, use_cache: bool
) -> tuple[bool, int]:
    """Give each goal a status. Return whether coqchk has run, and the number of cached modules.

    If a compiled file cannot be loaded, or coqchk rejects one, all is done again without the cache.
    """
    rechecking = False
    try:
        cached = sources.build(coq, texts, use_cache)
        _run_searches(coq, stated)
        goals = {goal.theorem: goal for goal in stated if goal.theorem}
        modules, errors = prove(coq, list(goals))
        for theorem, error in errors.items():
            goals[theorem].mark_unproved(error)
        if not any(isinstance(error, ProofRejected) for error in errors.values()):
            sources.check_wording(texts)
        if rechecking := coqchk and bool(modules):
            coq.recheck([*texts, *modules])
    except (CoqCannotLoad, ProofRejected) as error:
        if use_cache and (rechecking or isinstance(error, CoqCannotLoad)):
            return _prove(coq, texts, stated, coqchk, use_cache=False)
        raise
    for theorem, goal in goals.items():
        if theorem not in errors:
            goal.entry |= {"status": "proved", "reason": None}
            if goal.proves_least:
                goal.entry["least"] = True
    return rechecking, cached


def _run_searches(coq: Coq, goals: list[Goal]) -> None:
    """State that a length is least where Coq finds it so, and fail the goal where it is not."""
    if not (searches := [(goal, goal.search) for goal in goals if goal.search]):
        return
    opening = header([search.theorem for _, search in searches])
    outcomes = evaluate(coq, opening, [search.term for _, search in searches])
    for (goal, search), outcome in zip(searches, outcomes):
        claim = goal.entry["claim"]
        goal.search = None
        if outcome == "Fewest.Least":
            goal.state(search.theorem)
            goal.proves_least = True
            goal.entry["claim"] = f"{claim}, and at no smaller length"
        elif shorter := re.fullmatch(r"Fewest\.Shorter (\d+)", outcome):
            goal.state(search.theorem)
            goal.theorem = None
            reason = f'"least" is false: Coq finds an insertion of length {shorter[1]}'
            goal.mark_unproved(ProofRejected(reason))
        else:
            goal.entry["claim"] = f"{claim} (Coq gave up its search for a shorter one)"
