"""The procedures of `decide`, and the work that each gets. docs/deciding.md explains the table."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import inf
from typing import Literal, NamedTuple

from binequal.certificate import Certificate
from binequal.decision.chains import by_chains
from binequal.decision.instance import Deadline, Instance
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


class Row(NamedTuple):
    """A procedure, the instances that it is for, and its part in each step."""

    procedure: Procedure
    words: Literal["two", "more", "groups", "any"]  # distinct words in one group, or several groups
    letters: Literal["one", "more", "any"]  # that are usable
    # The constant columns. With "both" they are dropped, and then kept if that gave a witness.
    columns: Literal["kept", "dropped", "both"]
    refutes: bool  # if so, it also runs on each of several groups alone
    verdict: float  # its share of the work in finding the verdict
    verdict_if_shortest: float
    later: float  # its share in shortening a witness and in proving it least
    most: float  # the work that it gets for shortening, in millions of units

    def applies_to(self, instance: Instance) -> bool:
        words = "two" if len(instance.words) == 2 else "more"
        if len(instance.members) > 1:
            words = "groups"
        letters = "one" if len(instance.usable) <= 1 else "more"
        return self.words in ("any", words) and self.letters in ("any", letters)


# fmt: off
SCHEDULE = [
    #   procedure     words     letters columns    refutes verdict shortest later most
    Row(_matchings,   "two",    "one",  "both",    True,   50,     50,      50,   inf),
    Row(_matchings,   "two",    "more", "both",    True,   20,     10,      1,    0.5),
    Row(_each_pair,   "more",   "any",  "both",    True,   12,     6,       0,    0),
    Row(_each_letter, "more",   "one",  "both",    True,   12,     4,       1,    3),
    Row(_walks,       "more",   "any",  "both",    True,   4,      4,       1,    2),
    Row(_walks,       "two",    "any",  "both",    True,   3,      3,       1,    0.7),
    Row(_walks,       "groups", "any",  "both",    False,  4,      4,       1,    2),
    Row(_lockstep,    "any",    "any",  "kept",    False,  1,      6,       6,    1),
    Row(_each_letter, "two",    "more", "both",    False,  1,      1,       1,    inf),
    Row(_each_letter, "more",   "more", "both",    False,  0.3,    0.3,     1,    3),
    Row(_chains,      "two",    "more", "kept",    False,  0,      0,       1,    1),
    Row(_chains,      "two",    "more", "dropped", False,  0,      0,       1,    1),
    Row(_z3,          "more",   "one",  "kept",    False,  0,      0,       3,    0),
]
# fmt: on
