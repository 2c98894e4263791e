"""The procedures of `decide`, and the work that each gets.

docs/mathematics/deciding.md explains the table.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import inf
from typing import Literal

from binequal.certificate import Certificate
from binequal.decision.chains import by_chains
from binequal.decision.deadline import Deadline
from binequal.decision.instance import Instance
from binequal.decision.lockstep import Lockstep
from binequal.decision.pair import decide_pair, pair_by_single_letters
from binequal.decision.several import by_single_letters, refute_a_pair
from binequal.decision.shortening import shortened
from binequal.decision.walks import by_walks, refute_a_small_set


@dataclass
class Bounds:
    """What is known of the least length: the lengths that a search ruled out, and a witness."""

    search: Lockstep
    witness: Certificate | None = None

    def shortest(self) -> Certificate:
        assert self.witness
        return self.witness


# It yields answers. A witness that it knows to be a shortest one has "least".
Procedure = Callable[[Instance, Deadline, Bounds], Iterator[Certificate]]


def _lockstep(instance: Instance, deadline: Deadline, bounds: Bounds) -> Iterator[Certificate]:
    if instance.usable:
        yield {**bounds.search.run(deadline), "least": True}


def _matchings(instance: Instance, deadline: Deadline, _: Bounds) -> Iterator[Certificate]:
    yield decide_pair(instance, deadline)


def _chains(instance: Instance, deadline: Deadline, bounds: Bounds) -> Iterator[Certificate]:
    return by_chains(instance, deadline, lambda: bounds.shortest()["length"])


def _z3(instance: Instance, deadline: Deadline, bounds: Bounds) -> Iterator[Certificate]:
    return shortened(instance, bounds.shortest(), deadline)


def _each_pair(instance: Instance, deadline: Deadline, _: Bounds) -> Iterator[Certificate]:
    return refute_a_pair(instance, deadline)


def _each_letter(instance: Instance, deadline: Deadline, _: Bounds) -> Iterator[Certificate]:
    search = pair_by_single_letters if len(instance.words) == 2 else by_single_letters
    return search(instance, deadline)


def _walks(instance: Instance, deadline: Deadline, bounds: Bounds) -> Iterator[Certificate]:
    if len(instance.words) > 3 and len(instance.members) == 1 and not bounds.witness:
        yield from refute_a_small_set(instance, deadline)
    yield from by_walks(instance, deadline)


@dataclass(frozen=True)
class Shares:
    """A procedure's part of the work in each round, relative to that of the others."""

    verdict: float = 0
    verdict_if_shortest: float = 0
    later: float = 1  # in shortening a witness, and in proving it least


@dataclass(frozen=True, kw_only=True)
class Entry:
    """A procedure, the instances that it is for, and its part in each step."""

    procedure: Procedure
    shares: Shares
    shortening_work: float = 0  # the most that it gets for shortening
    # The distinct words, if they are in one group, or else "groups"
    words: Literal["two", "more", "groups", "any"] = "any"
    letters: Literal["one", "more", "any"] = "any"  # that are usable
    # The constant columns. With "both" they are dropped, and then kept if that gave a witness.
    columns: Literal["kept", "dropped", "both"] = "both"
    refutes_a_group: bool = False  # if so, it also runs on each of several groups alone

    def applies_to(self, instance: Instance) -> bool:
        words = "two" if len(instance.words) == 2 else "more"
        if len(instance.members) > 1:
            words = "groups"
        letters = "one" if len(instance.usable) <= 1 else "more"
        return self.words in ("any", words) and self.letters in ("any", letters)

    def run(self, instance: Instance, deadline: Deadline, bounds: Bounds) -> Iterator[Certificate]:
        """Yield the answers. If each group is alike already, few procedures could do more."""
        if self.columns != "kept" and (rotation := instance.without_insertion()):
            yield rotation
            if not instance.has_groups_and_one_letter or instance.keeps_apart(rotation):
                return
        yield from self.procedure(instance, deadline, bounds)


SCHEDULE = [
    Entry(
        procedure=_matchings,
        words="two",
        letters="one",
        refutes_a_group=True,
        shares=Shares(verdict=50, verdict_if_shortest=50, later=50),
        shortening_work=inf,
    ),
    Entry(
        procedure=_matchings,
        words="two",
        letters="more",
        refutes_a_group=True,
        shares=Shares(verdict=20, verdict_if_shortest=10),
        shortening_work=500_000,
    ),
    Entry(
        procedure=_each_pair,
        words="more",
        refutes_a_group=True,
        shares=Shares(verdict=12, verdict_if_shortest=6, later=0),
    ),
    Entry(
        procedure=_each_letter,
        words="more",
        letters="one",
        refutes_a_group=True,
        shares=Shares(verdict=12, verdict_if_shortest=4),
        shortening_work=3_000_000,
    ),
    Entry(
        procedure=_walks,
        words="more",
        refutes_a_group=True,
        shares=Shares(verdict=4, verdict_if_shortest=4),
        shortening_work=2_000_000,
    ),
    Entry(
        procedure=_walks,
        words="two",
        refutes_a_group=True,
        shares=Shares(verdict=3, verdict_if_shortest=3),
        shortening_work=700_000,
    ),
    Entry(
        procedure=_walks,
        words="groups",
        shares=Shares(verdict=4, verdict_if_shortest=4),
        shortening_work=2_000_000,
    ),
    Entry(
        procedure=_lockstep,
        columns="kept",
        shares=Shares(verdict=1, verdict_if_shortest=6, later=6),
        shortening_work=1_000_000,
    ),
    Entry(
        procedure=_each_letter,
        words="two",
        letters="more",
        shares=Shares(verdict=1, verdict_if_shortest=1),
        shortening_work=inf,
    ),
    Entry(
        procedure=_each_letter,
        words="more",
        letters="more",
        shares=Shares(verdict=0.3, verdict_if_shortest=0.3),
        shortening_work=3_000_000,
    ),
    Entry(
        procedure=_chains,
        words="two",
        letters="more",
        columns="kept",
        shares=Shares(later=1),
        shortening_work=1_000_000,
    ),
    Entry(
        procedure=_chains,
        words="two",
        letters="more",
        columns="dropped",
        shares=Shares(later=1),
        shortening_work=1_000_000,
    ),
    Entry(procedure=_z3, words="more", letters="one", columns="kept", shares=Shares(later=3)),
]
