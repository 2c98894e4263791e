"""Which procedures are tried on an instance, in what order, and with what share of the time."""

import math
from collections.abc import Callable
from contextlib import suppress

from binequal import limits
from binequal.certificate import Certificate, not_equalizable, unequal_counts, unknown
from binequal.decision.instance import Deadline, Instance, OutOfReach
from binequal.decision.lockstep import Lockstep
from binequal.decision.pair import decide_pair
from binequal.decision.reduction import Reduction
from binequal.decision.several import by_single_letters, refute_a_pair
from binequal.decision.shortening import shorten
from binequal.decision.solver import confirm
from binequal.decision.walks import decide_by_walks, refute_a_small_set
from binequal.potentials import certified

Procedure = Callable[[Instance, Deadline], Certificate | None]  # None if it cannot tell

_FIRST_WORK = 1_500_000  # for each procedure in the first round; about a second
_BRIEF_WORK = 50_000  # in a round before that, if lockstep will be needed for the least length
_EARLY_SEARCH, _LATE_SEARCH = 80_000, 250_000  # for lockstep, before and after a "yes" is known
_PAIR_FACTOR = 3  # a pair gets more after a "yes", as its other witnesses are the longest
_QUICK_SIZE = 2_000_000  # usable letters times n squared, up to which constant columns are searched


def settle(instance: Instance, shortest: bool, timeout: float) -> Certificate:
    """Return a "yes" or a "no", or "unknown" at a limit of time or work."""
    deadline, search = Deadline(timeout), Lockstep(instance.only(instance.distinct))
    try:
        answer = _answer(instance, search, shortest, deadline)
    except OutOfReach as error:
        return unknown(instance.words, instance.insert, f"{error}{search.ruled_out()}")
    if answer["verdict"] == "not-equalizable":
        # The refutation is a proof as it stands, so Z3 gets only a short time to confirm it.
        patience = min(max(limits.CONFIRMATION_SECONDS, deadline.spent()), deadline.left())
        return {**answer, "confirmed": confirm(answer, Deadline(patience))}
    answer = instance.with_repeats(answer)
    return instance.with_repeats(_least(answer, search, deadline)) if shortest else answer


def _answer(given: Instance, search: Lockstep, shortest: bool, deadline: Deadline) -> Certificate:
    if refutation := unequal_counts(given.words):
        return not_equalizable(given.words, given.insert, refutation)
    if rotation := given.without_insertion():
        return rotation
    reduction, whole = Reduction(given, given.distinct), search.instance
    reduced, must_search = reduction.instance, shortest and len(given.usable) > 1
    try:
        share = deadline.share(3 / 4) if must_search else deadline
        answer = reduced.without_insertion() or _first_answer(reduced, search, share, must_search)
    except OutOfReach:
        if must_search and (least := search.run(deadline)):
            return least
        raise
    if answer["verdict"] != "equalizable":
        return reduction.restored(answer, deadline)
    if len(whole.words) > 2 or len(whole.usable) > 1:  # else the matchings give the least length
        with suppress(OutOfReach):
            work = _LATE_SEARCH * (_PAIR_FACTOR if len(whole.words) == 2 else 1)
            if least := search.run(deadline.share(1 / 2), work):
                return least
    if reduced == whole:
        return answer
    try:
        answer = reduction.restored(answer, deadline)
    except OutOfReach:
        return _first_answer(whole, search, deadline)
    # A search that keeps the constant columns often finds a shorter witness.
    with suppress(OutOfReach):
        return min(_quick_witness(whole, deadline), answer, key=lambda found: found["length"])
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


def _procedures(instance: Instance, search: Lockstep) -> dict[Procedure, float]:
    """Return the procedures in order, each with the fraction of the time left that it may take."""
    pair, one_letter = len(instance.words) == 2, len(instance.usable) <= 1
    surely_yes = pair and len(instance.usable) == len(set(instance.words[0]))

    def few_insertions(_: Instance, share: Deadline) -> Certificate | None:
        """Search the words that still have their constant columns."""
        return search.run(share, _LATE_SEARCH if surely_yes else _EARLY_SEARCH)

    if pair and one_letter:
        return {decide_pair: 1, decide_by_walks: 1}
    if surely_yes:
        return {few_insertions: 1 / 4, decide_pair: 3 / 4, decide_by_walks: 1}
    if pair:
        return {decide_pair: 3 / 4, few_insertions: 1 / 4, decide_by_walks: 1}
    first: dict[Procedure, float] = {refute_a_pair: 1 / 4}
    if len(instance.words) > 3 or not one_letter:
        first[refute_a_small_set] = 1 / 4
    if one_letter:
        return {**first, by_single_letters: 3 / 4, few_insertions: 1 / 4, decide_by_walks: 1}
    return {**first, few_insertions: 1 / 4, by_single_letters: 1 / 3, decide_by_walks: 1}


def _first_answer(
    instance: Instance, search: Lockstep, deadline: Deadline, brief_round: bool = False
) -> Certificate:
    """Run each procedure with a small limit of work, then rerun without it those that met it."""
    pending, obstacles = _procedures(instance, search), []
    work: float = _BRIEF_WORK if brief_round else _FIRST_WORK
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
        work = _FIRST_WORK if work < _FIRST_WORK else math.inf
    raise OutOfReach(", and ".join(obstacles))


def _least(answer: Certificate, search: Lockstep, deadline: Deadline) -> Certificate:
    """Shorten a witness to the least length, or say what kept it from being proved least."""
    distinct, obstacle = search.instance, None
    try:
        if len(answer["words"]) == 2 and len(distinct.usable) <= 1:
            return certified(answer, deadline.check)
        if answer["method"] not in ("rotation", "lockstep"):
            if len(distinct.usable) <= 1:
                answer, obstacle = shorten(distinct, answer, deadline)
            else:
                answer = search.run(deadline) or answer
    except OutOfReach as error:
        obstacle = str(error)
        if len(distinct.usable) > 1 and answer["length"] == search.length:  # none shorter is left
            answer, obstacle = {**answer, "method": "lockstep"}, None
    if obstacle is None:
        return {**answer, "least": True}
    reason = f"the length was not proved least: {obstacle}{search.ruled_out()}"
    return {**answer, "least": False, "reason": reason}
