"""The walk search: a complete decision for any words and letters. docs/walks.md has the proof."""

from collections.abc import Sequence
from contextlib import suppress

from binequal import limits
from binequal.certificate import Certificate, Refutation, not_equalizable
from binequal.decision.instance import Deadline, Instance, OutOfReach
from binequal.decision.reduction import Reduction
from binequal.decision.walks.orbits import Orbits
from binequal.decision.walks.tree import Search, Unbroken

_REACH = 1000  # positions spread over at first; a witness may then be `_SPARSER` times as long
_SPARSER = 30
_TRIPLES = 30  # the closest, which get a brief search
_BRIEF_EFFORT = 20_000  # equations tried
_SPARING_EFFORT = 50_000  # the same, to see if a refutation can do without one of its words


def decide_by_walks(instance: Instance, deadline: Deadline) -> Certificate:
    """Decide words with equal letter counts that are not all equal, or raise `OutOfReach`."""
    order, count, reach = _closest_first(instance), 3, _REACH
    while True:
        part = Reduction(instance, sorted(order[:count]))
        try:
            return _with_fewer_words(_refuted(part, reach, limits.WALK_EFFORT, deadline), deadline)
        except Unbroken as end:
            if count < len(order):
                count *= 2
                continue
            kept = part.columns
            equations = [q._replace(c=kept[q.c], e=kept[q.e]) for q in end.equations]
        orbits = Orbits(instance.only(part.among), equations, deadline)
        if placement := orbits.placement(min(_SPARSER * reach, limits.WITNESS_LENGTH)):
            return instance.with_repeats(orbits.instance.witness(placement, "orbits"))
        # Either a rule is broken further out, or the witness is longer: go on with both.
        if _SPARSER * reach >= limits.WITNESS_LENGTH:
            raise OutOfReach(
                f"no rule seems broken, but a witness would pass {_SPARSER * reach:,} letters"
            )
        reach *= 10


def refute_a_small_set(instance: Instance, deadline: Deadline) -> Certificate | None:
    """Return a "no" if a brief search refutes a close triple, or else the closest six words."""
    six = tuple(sorted(_closest_first(instance)[:6]))
    for among in dict.fromkeys([*instance.closest(3, _TRIPLES), six]):
        if answer := _tried(instance, among, _BRIEF_EFFORT, deadline):
            return _with_fewer_words(answer, deadline)
        deadline.check(10 * _REACH)
    return None


def _closest_first(instance: Instance) -> list[int]:
    """Return the closest triple, and then the other words by how many columns they add to it."""
    if len(instance.distinct) <= 3:
        return instance.distinct
    (triple,) = instance.closest(3, 1)
    others = (j for j in instance.distinct if j not in triple)
    return [*triple, *sorted(others, key=lambda j: len(Reduction(instance, [*triple, j]).columns))]


def _with_fewer_words(answer: Certificate, deadline: Deadline) -> Certificate:
    """Drop words from a refutation, one by one, as long as the others are still refuted."""
    instance = Instance(answer["words"], answer["insert"])
    for j in reversed(answer["refutation"]["among"]):
        if len(others := [i for i in answer["refutation"]["among"] if i != j]) >= 3:
            answer = _tried(instance, others, _SPARING_EFFORT, deadline) or answer
    return answer


def _tried(
    instance: Instance, among: Sequence[int], effort: int, deadline: Deadline
) -> Certificate | None:
    with suppress(Unbroken, OutOfReach):
        return _refuted(Reduction(instance, among), _REACH, effort, deadline)
    return None


def _refuted(part: Reduction, reach: int, effort: int, deadline: Deadline) -> Certificate:
    """Return the "no" for the given words, or raise `Unbroken` or `OutOfReach`."""
    words, nodes = part.instance.words, Search(part.instance, reach, effort, deadline).nodes()
    tree: Refutation = {"kind": "walks", "among": list(range(len(words))), "nodes": nodes}
    return part.restored(not_equalizable(words, part.given.insert, tree), deadline)
