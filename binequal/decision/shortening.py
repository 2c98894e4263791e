"""Shorten an insertion of one letter with Z3, by asking for shorter ones until there is none."""

from collections.abc import Iterator

from binequal.certificate import Certificate
from binequal.decision.deadline import Deadline
from binequal.decision.instance import Instance
from binequal.decision.smtlib import unbounded_query
from binequal.decision.solver import Model, Z3Unknown, placement_of, solve

_FIRST_EFFORT = 20_000  # in Z3's steps
_MOST_EFFORT = 2**32 - 1  # that Z3 can count
_GROWTH = 5
_QUERY_WORK = 5_000


def shortened(
    instance: Instance, witness: Certificate, deadline: Deadline, most: int = _MOST_EFFORT
) -> Iterator[Certificate]:
    """Yield ever shorter witnesses, and the last one again as least.

    This raises `GaveUp` if a query takes more than `most` of Z3's steps.
    """
    while model := _shorter(instance, witness["length"], deadline, most):
        witness = instance.witness(placement_of(model, instance), "z3")
        yield witness
    yield {**witness, "least": True}


def _shorter(instance: Instance, below: int, deadline: Deadline, most: int) -> Model | None:
    """Z3 cannot be suspended, so it starts again with ever more effort, which is counted first."""
    effort = _FIRST_EFFORT
    while True:
        deadline.spend(_QUERY_WORK + effort // 2)
        try:
            return solve(unbounded_query(instance, below), deadline, effort)
        except Z3Unknown:
            if effort >= most:
                raise
        effort = min(_GROWTH * effort, most)
