"""The walk search: a complete decision for any words and letters.

docs/mathematics/walks.md has the proof.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from binequal import limits
from binequal.certificate import Certificate, Refutation, alike_leaves, not_equalizable
from binequal.decision.deadline import Deadline, GaveUp, OutOfTime
from binequal.decision.instance import Instance
from binequal.decision.reduction import Reduction
from binequal.decision.walks.alike import witness_apart
from binequal.decision.walks.orbits import Orbits
from binequal.decision.walks.sampling import sampled
from binequal.decision.walks.tree import Search, Unbroken

_REACH = 1000  # the most positions spread over at first; a witness may be `_SPARSER` times as long
_SPARSER = 30
_TRIPLES = 30  # the closest, which get a brief search
_BRIEF_EFFORT = 20_000  # equations tried
_SPARING_EFFORT = 50_000  # the same, to see if a refutation can do without one of its words


def by_walks(instance: Instance, deadline: Deadline) -> Iterator[Certificate]:
    """Yield a refutation, or ever shorter insertions that make each group alike.

    The words of a group have equal letter counts, and the words are not all equal. If at most one
    letter is insertable, one of the insertions keeps the groups apart.
    """
    order = _closest_first(instance)
    count = 3
    reach = _first_reach(instance)
    while True:
        part = Reduction(instance, sorted(order[:count]))
        apart = instance.has_groups_and_one_letter and count >= len(order)
        try:
            yield _refuted(part, reach, limits.WALK_EFFORT, deadline, apart)
            return
        except Unbroken as end:
            if count < len(order):
                count *= 2
                continue
            kept = part.columns
            equations = [q._replace(c=kept[q.c], e=kept[q.e]) for q in end.equations]
        orbits = Orbits(instance.only(part.among), equations, deadline)
        if placement := orbits.placement(min(_SPARSER * reach, limits.WITNESS_LENGTH)):
            yield instance.with_repeats(orbits.instance.witness(placement, "orbits"))
            for shorter in sampled(orbits, placement.length):
                yield instance.with_repeats(orbits.instance.witness(shorter, "walks"))
            if apart:
                yield instance.with_repeats(witness_apart(orbits.instance, equations, deadline))
            return
        # Either a rule is broken further out, or the witness is longer: go on with both.
        if _SPARSER * reach >= limits.WITNESS_LENGTH:
            raise GaveUp(
                f"no rule seems broken, but a witness would pass {_SPARSER * reach:,} letters"
            )
        reach *= 10


def refute_a_small_set(instance: Instance, deadline: Deadline) -> Iterator[Certificate]:
    """Yield a "no" if a brief search refutes a close triple, or else the closest six words."""
    six = tuple(sorted(_closest_first(instance)[:6]))
    for among in dict.fromkeys([*instance.closest(3, _TRIPLES), six]):
        if answer := _tried(instance, among, _BRIEF_EFFORT, deadline):
            yield answer


def with_fewer_words(instance: Instance, answer: Certificate, deadline: Deadline) -> Certificate:
    """Drop words from a refutation by walks, one by one, while the others are still refuted.

    If it spans several groups, each of those is first tried alone, with all its words.
    """
    if "refutation" in answer and answer["refutation"]["kind"] == "walks":
        with suppress(OutOfTime):
            answer = _of_one_group(instance, answer["refutation"]["among"], deadline) or answer
            apart = bool(alike_leaves(answer["refutation"]))
            fewest = 2 if apart else 3
            for j in reversed(answer["refutation"]["among"]):
                if len(others := [i for i in answer["refutation"]["among"] if i != j]) >= fewest:
                    answer = _tried(instance, others, _SPARING_EFFORT, deadline, apart) or answer
    return answer


def _of_one_group(instance: Instance, among: list[int], deadline: Deadline) -> Certificate | None:
    groups = {instance.group_numbers[j] for j in among}
    for group in sorted(groups) if len(groups) > 1 else []:
        words = [j for j in instance.members[group] if j in instance.distinct]
        if len(words) > 1 and (answer := _tried(instance, words, _SPARING_EFFORT, deadline)):
            return answer
    return None


def _first_reach(instance: Instance) -> int:
    return min(_REACH, 2 * len(instance.words[0]) ** 2)


def _closest_first(instance: Instance) -> list[int]:
    """Return the closest triple, and then the other words by how many columns they add to it."""
    if len(instance.distinct) <= 3:
        return instance.distinct
    (triple,) = instance.closest(3, 1)
    others = (j for j in instance.distinct if j not in triple)
    return [*triple, *sorted(others, key=lambda j: len(Reduction(instance, [*triple, j]).columns))]


def _tried(
    instance: Instance, among: Sequence[int], effort: int, deadline: Deadline, apart: bool = False
) -> Certificate | None:
    with suppress(Unbroken, GaveUp):
        part = Reduction(instance, among)
        return _refuted(part, _first_reach(instance), effort, deadline, apart)
    return None


def _refuted(
    part: Reduction, reach: int, effort: int, deadline: Deadline, apart: bool
) -> Certificate:
    """Return the "no" for the given words, or raise `Unbroken` or `OutOfReach`."""
    words = part.instance.words
    nodes = Search(part.instance, reach, effort, deadline, apart).nodes()
    tree: Refutation = {"kind": "walks", "among": list(range(len(words))), "nodes": nodes}
    return part.restored(not_equalizable(words, part.given.insert, tree), deadline)
