"""Shorten an insertion of one letter with Z3, by asking for shorter ones until there is none."""

from binequal.certificate import Certificate
from binequal.decision.instance import Deadline, Instance, OutOfReach
from binequal.decision.smtlib import unbounded_query
from binequal.decision.solver import placement_of, solve


def shorten(
    instance: Instance, witness: Certificate, deadline: Deadline, effort: int = 0
) -> tuple[Certificate, str | None]:
    """Return the shortest witness found, and what kept it from being proved least, if anything."""
    n = len(instance.words[0])
    try:
        while witness["length"] > n:
            model = solve(unbounded_query(instance, witness["length"]), deadline, effort)
            if model is None:
                break
            witness = instance.witness(placement_of(model, instance), "z3")
    except OutOfReach as error:
        return witness, str(error)
    return witness, None
