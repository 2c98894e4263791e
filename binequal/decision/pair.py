"""The complete decision for two words: they are equalizable exactly when a matching succeeds."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from binequal import limits
from binequal.certificate import Case, Certificate, Placement
from binequal.decision.deadline import Deadline, GaveUp
from binequal.decision.farkas import order_case
from binequal.decision.flexible import flexible_placement
from binequal.decision.instance import Instance
from binequal.decision.rigid import align
from binequal.matchings import Matching, matchings
from binequal.order import OrderSystem

# A rigid matching of a short pair is refuted by its rows, which a person can follow, if that takes
# no more than this much work; else by multipliers wherever they exist.
_SHORT_PAIR = 40
_SHORT_ALIGNMENT = 20_000


@dataclass
class Survey:
    """The outcome of trying each matching of a pair with equal letter counts."""

    cases: dict[int, Case] = field(default_factory=dict)
    systems: list[OrderSystem] = field(default_factory=list)  # of those whose letters agree
    success: tuple[Matching, Placement] | None = None  # if flexible, only its order is solved


def decide_pair(instance: Instance, deadline: Deadline) -> Certificate:
    """Return a witness or a refutation. With one usable letter, the witness is least."""
    survey = survey_matchings(instance, deadline)
    if survey.success is None:
        return instance.refuted([0, 1], refuting_cases(instance, survey, deadline))
    matching, placement = survey.success
    if len(instance.usable) <= 1:
        return {**instance.witness(placement, "order"), "least": True}
    if matching.cycle:
        return instance.witness(placement, "rigid")
    u, v = instance.words
    return instance.witness(flexible_placement(u, v, matching, placement, deadline), "flexible")


def pair_by_single_letters(instance: Instance, deadline: Deadline) -> Iterator[Certificate]:
    """Yield, for each letter that is enough alone, the shortest witness that inserts only it."""
    u, v = instance.words
    for letter in instance.usable:
        if u.replace(letter, "") in 2 * v.replace(letter, ""):
            survey = _least_solution(Instance([u, v], letter), deadline)
            if survey.success:
                yield instance.witness(survey.success[1], "order")


def survey_matchings(instance: Instance, deadline: Deadline) -> Survey:
    """Find a matching that succeeds, if there is one."""
    survey = _least_solution(instance, deadline)
    if survey.success or len(instance.usable) <= 1:
        return survey
    rigid = [s.matching for s in survey.systems if s.matching.cycle and s.least_solution()]
    obstacle = None
    for matching in rigid:
        try:
            outcome = _try_rigid(instance, matching, limits.RIGID_WORK // len(rigid), deadline)
        except GaveUp as error:
            obstacle = error
            continue
        if isinstance(outcome, Placement):
            survey.success = matching, outcome
            return survey
        survey.cases[matching.r] = outcome
    if obstacle:
        raise obstacle
    return survey


def order_systems(instance: Instance, deadline: Deadline) -> list[OrderSystem]:
    """Return the order systems of the matchings whose letters agree."""
    return _least_solution(instance, deadline).systems


def refuting_cases(instance: Instance, survey: Survey, deadline: Deadline) -> list[Case]:
    """Return a case for every matching of a survey that found no success."""
    cases = dict(survey.cases)
    for matching in (s.matching for s in survey.systems if s.matching.r not in survey.cases):
        outcome = None
        if matching.cycle and matching.n <= _SHORT_PAIR:
            with suppress(GaveUp):
                outcome = _try_rigid(instance, matching, _SHORT_ALIGNMENT, deadline)
        if isinstance(outcome, Placement):
            raise ArithmeticError(f"matching {matching.r} has an alignment but no order")
        cases[matching.r] = outcome or order_case([matching], deadline)
    return [cases[r] for r in sorted(cases)]


def _least_solution(instance: Instance, deadline: Deadline) -> Survey:
    """Find the least solution among the matchings that need no alignment of rows."""
    u, v = instance.words
    survey = Survey()
    for matching in matchings(u, v, instance.usable):
        deadline.spend(len(u))
        if (column := matching.mismatch(u, v)) is not None:
            survey.cases[matching.r] = letters_case([matching], column)
            continue
        survey.systems.append(system := OrderSystem(matching))
        if len(instance.usable) <= 1 or not matching.cycle:
            below = survey.success[1].length if survey.success else None
            if solution := system.least_solution(below):
                survey.success = matching, solution
            deadline.spend(len(u) * (3 + len(system.planes)))
    return survey


def letters_case(chosen: list[Matching], column: int) -> Case:
    """Return the case of matchings whose last maps `column` onto another letter."""
    return {"matching": [matching.r for matching in chosen], "reason": "letters", "column": column}


def _try_rigid(
    instance: Instance, matching: Matching, work: int, deadline: Deadline
) -> Placement | Case:
    alignment = align(instance, matching.cycle, work, deadline)
    return alignment.placement or {
        "matching": [matching.r],
        "reason": "rigid",
        "cycle": matching.cycle,
        "states": alignment.states,
    }
