"""Which procedures are tried on an instance, in what order, and with what share of the time."""

import math
from collections.abc import Callable
from contextlib import suppress

from binequal import limits
from binequal.certificate import Certificate, not_equalizable, unequal_counts, unknown
from binequal.decision.instance import Deadline, Instance, OutOfReach
from binequal.decision.pair import decide_pair
from binequal.decision.reduction import Reduction
from binequal.decision.several import by_single_letters, refute_a_pair
from binequal.decision.shortening import shorten
from binequal.decision.solver import confirm
from binequal.decision.walks import decide_by_walks, refute_a_small_set
from binequal.potentials import certified

Procedure = Callable[[Instance, Deadline], Certificate | None]  # None if it cannot tell

_FIRST_WORK = 1_500_000  # for each procedure in the first round; about a second
_QUICK_SIZE = 2_000_000  # usable letters times n squared, up to which constant columns are searched


def settle(instance: Instance, shortest: bool, timeout: float) -> Certificate:
    """Return a "yes" or a "no", or "unknown" at a limit of time or work."""
    deadline = Deadline(timeout)
    try:
        answer = _answer(instance, deadline)
    except OutOfReach as error:
        return unknown(instance.words, instance.insert, str(error))
    if answer["verdict"] == "not-equalizable":
        # The refutation is a proof as it stands, so Z3 gets only a short time to confirm it.
        patience = min(max(limits.CONFIRMATION_SECONDS, deadline.spent()), deadline.left())
        return {**answer, "confirmed": confirm(answer, Deadline(patience))}
    return _least(instance, answer, deadline) if shortest else answer


def _answer(given: Instance, deadline: Deadline) -> Certificate:
    if refutation := unequal_counts(given.words):
        return not_equalizable(given.words, given.insert, refutation)
    if rotation := given.without_insertion():
        return rotation
    reduction, whole = Reduction(given, given.distinct), given.only(given.distinct)
    reduced = reduction.instance
    answer = reduced.without_insertion() or _first_answer(reduced, deadline)
    if answer["verdict"] != "equalizable":
        return reduction.restored(answer, deadline)
    if reduced == whole:
        return given.with_repeats(answer)
    try:
        answer = reduction.restored(answer, deadline)
    except OutOfReach:
        return given.with_repeats(_first_answer(whole, deadline))
    # A search that keeps the constant columns often finds a shorter witness.
    with suppress(OutOfReach):
        other = _quick_witness(whole, deadline)
        if other["length"] <= answer["length"]:
            return given.with_repeats(other)
    return answer


def _quick_witness(instance: Instance, deadline: Deadline) -> Certificate:
    """Search briefly. A pair with one usable letter gets all the time, and a shortest witness."""
    pair, letters = len(instance.words) == 2, len(instance.usable)
    if pair and letters == 1:
        return decide_pair(instance, deadline)
    if letters * len(instance.words[0]) ** 2 > _QUICK_SIZE:
        raise OutOfReach("the words are too long for a quick search")
    share = deadline.share(1 / 2, _FIRST_WORK)
    search = decide_pair if pair else by_single_letters
    return search(instance, share) or decide_by_walks(instance, share)


def _procedures(instance: Instance) -> dict[Procedure, float]:
    """Return the procedures in order, each with the fraction of the time left that it may take."""
    one_letter = len(instance.usable) <= 1
    if len(instance.words) == 2:
        return {decide_pair: 1 if one_letter else 3 / 4, decide_by_walks: 1}
    first: dict[Procedure, float] = {refute_a_pair: 1 / 4}
    if len(instance.words) > 3 or not one_letter:
        first[refute_a_small_set] = 1 / 4
    return {**first, by_single_letters: 3 / 4 if one_letter else 1 / 3, decide_by_walks: 1}


def _first_answer(instance: Instance, deadline: Deadline) -> Certificate:
    """Run each procedure with a small limit of work, then rerun without it those that met it."""
    pending, work, obstacles = _procedures(instance), float(_FIRST_WORK), []
    while pending:
        for procedure, fraction in list(pending.items()):
            share = deadline.share(fraction, work) if len(pending) > 1 else deadline
            try:
                if answer := procedure(instance, share):
                    return answer
            except OutOfReach as error:
                deadline.check()
                if share.left() <= 0:
                    continue
                obstacles.append(str(error))
            del pending[procedure]
        work = math.inf
    raise OutOfReach(", and ".join(obstacles))


def _least(instance: Instance, answer: Certificate, deadline: Deadline) -> Certificate:
    if len(instance.words) == 2 and len(instance.usable) <= 1:
        try:
            return certified(answer, deadline.check)
        except OutOfReach as error:
            obstacle: str | None = str(error)
    else:
        answer, obstacle = shorten(instance.only(instance.distinct), answer, deadline)
        answer = instance.with_repeats(answer)
    if obstacle is None:
        return {**answer, "least": True}
    return {**answer, "least": False, "reason": f"the length was not proved least: {obstacle}"}
