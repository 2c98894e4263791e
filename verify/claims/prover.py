"""Prove a statement about symbolic words with Z3, guarded against vacuity."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import z3

from binequal.decision.deadline import Deadline
from binequal.decision.solver import is_satisfiable
from binequal.decision.z3_thread import interruptibly
from verify.claims.claim import Evidence, Refuted, Scope

Formula = Any

_GUARDED_FROM = 4  # below this length some of the false variants are true
_context = threading.Lock()  # the formulas are in Z3's global context, which threads cannot share


@dataclass
class Obligation:
    """One length (and offset) of a statement.

    Lemmas only guide Z3: each is proved, from the hypotheses and those before it, before it is
    used. The false variant is a wrong conclusion that the same hypotheses must not prove.
    """

    name: str
    hypotheses: list[Formula]
    conclusion: Formula
    false_variant: Formula
    lemmas: list[Formula] = field(default_factory=list)


def prove(
    obligations: Callable[[int], Iterable[Obligation]], scope: Scope, variant: str
) -> Evidence:
    """Prove a statement at each length, and refute its false variant at each length from 4."""
    with _context:
        return interruptibly(lambda: _prove(obligations, scope, variant))


def _prove(
    obligations: Callable[[int], Iterable[Obligation]], scope: Scope, variant: str
) -> Evidence:
    proved = 0
    for n in range(1, max(scope.max_length, _GUARDED_FROM) + 1):
        refuted = [_discharge(obligation, scope.timeout) for obligation in obligations(n)]
        if refuted and n >= _GUARDED_FROM and not any(refuted):
            raise Refuted(f"the proof is vacuous at n = {n}: it also proves that {variant}")
        proved += len(refuted)
    if not proved:
        raise Refuted("there was nothing to prove")
    detail = f"{proved} cases, each with satisfiable hypotheses. Refuted as a guard: {variant}."
    return Evidence("z3", scope.max_length, detail)


def _discharge(obligation: Obligation, timeout: float) -> bool:
    """Prove the conclusion, and say whether the false variant has a counterexample."""
    solver = z3.SimpleSolver()
    deadline = Deadline(timeout)

    def counterexample(formula: Formula) -> Any:
        solver.push()
        solver.add(z3.Not(formula))
        model = solver.model() if is_satisfiable(solver, deadline) else None
        solver.pop()
        return model

    solver.add(*obligation.hypotheses)
    if not is_satisfiable(solver, deadline):
        raise Refuted(f"the proof is vacuous at {obligation.name}: no word meets its hypotheses")
    for formula in [*obligation.lemmas, obligation.conclusion]:
        if (model := counterexample(formula)) is not None:
            values = sorted(f"{d.name()}={model[d]}" for d in model.decls())
            raise Refuted(f"fails at {obligation.name} for {', '.join(values)}")
        solver.add(formula)
    return counterexample(obligation.false_variant) is not None
