"""Shorten a witness with Z3, by repeated checks that end on "unsat"."""

from collections.abc import Iterable

from binequal.certificate import Certificate
from binequal.decision.instance import Deadline, Instance, OutOfReach
from binequal.decision.smtlib import fixed_length_query, unbounded_query
from binequal.decision.solver import placement_of, solve


def shorten(
    instance: Instance, witness: Certificate, deadline: Deadline, effort: int = 0
) -> tuple[Certificate, str | None]:
    """Return the shortest witness found, and what kept it from being proved least, if anything."""
    n = len(instance.words[0])
    try:
        if len(instance.usable) > 1:
            lengths = range(n, witness["length"])
            return first_witness(instance, lengths, deadline, effort) or witness, None
        while witness["length"] > n:
            model = solve(unbounded_query(instance, witness["length"]), deadline, effort)
            if model is None:
                break
            witness = instance.witness(placement_of(model, instance), "z3")
    except OutOfReach as error:
        return witness, str(error)
    return witness, None


def first_witness(
    instance: Instance, lengths: Iterable[int], deadline: Deadline, effort: int = 0
) -> Certificate | None:
    """Return a witness at the first of these lengths that has one."""
    for length in lengths:
        if model := solve(fixed_length_query(instance, length), deadline, effort):
            return instance.witness(placement_of(model, instance), "z3")
    return None


def least_length(words: list[str], letter: str, deadline: Deadline) -> int | None:
    """Return the least padded length with one insertable letter, by Z3 alone; None if none."""
    instance, least = Instance(words, letter), None
    while model := solve(unbounded_query(instance, least), deadline):
        least = int(model["L"])
    return least
