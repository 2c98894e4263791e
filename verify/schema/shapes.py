"""The shapes of chunk records. At run time they are plain dictionaries, as JSON gives them."""

from functools import cache
from typing import Any, NotRequired, TypedDict, get_args, get_origin, get_type_hints, is_typeddict

from binequal import Certificate


class Counterexample(TypedDict):
    """A class of pairs in which no letter can be left out."""

    words: list[str]  # its first pair in dictionary order
    pairs: int
    certificates: list[Certificate]  # a refutation for each letter


class Failure(TypedDict):
    """A pair that the filter settles, but that has no witness."""

    words: list[str]
    reason: str
    reproduce: str


class CensusRecord(TypedDict):
    """The counts of a chunk of the census. docs/discarding.md explains them."""

    flexible: int
    decided_singly: int
    undecided: int
    classes_decided: int
    confirmed_by_z3: NotRequired[int]
    sampled: int
    failures: int
    failed: list[Failure]
    undecided_classes: list[list[str]]
    counterexamples: list[Counterexample]


class SweepRecord(TypedDict):
    """The totals of a chunk of a sweep. docs/sweeps.md explains them."""

    pairs: int
    solved: int
    sampled: int
    failures: int
    length_sum: int
    longest: int
    longest_count: int
    checksum: int
    worst_pairs: list[list[str]]
    failed: list[dict[str, Any]]
    histogram: dict[str, int]
    longest_by_weight: dict[str, int]


SHAPES = {"discard": CensusRecord, "sweep": SweepRecord}  # by the kind of run


def empty_census() -> CensusRecord:
    """Return the record of a chunk that has no pairs."""
    return CensusRecord(
        flexible=0,
        decided_singly=0,
        undecided=0,
        classes_decided=0,
        confirmed_by_z3=0,
        sampled=0,
        failures=0,
        failed=[],
        undecided_classes=[],
        counterexamples=[],
    )


def fits(value: Any, shape: Any) -> bool:
    """Say whether a JSON value has a declared shape, with no field besides.

    >>> fits({"words": ["01", "10"], "pairs": 2, "certificates": []}, Counterexample)
    True
    >>> fits([["01", 10]], list[list[str]])
    False
    """
    if shape is Certificate:  # what it holds is for the checker to judge
        return type(value) is dict
    if is_typeddict(shape):
        fields = _fields(shape)
        return (
            type(value) is dict
            and shape.__required_keys__ <= value.keys() <= fields.keys()
            and all(fits(entry, fields[name]) for name, entry in value.items())
        )
    if (container := get_origin(shape)) in (list, dict):
        inner = get_args(shape)[-1]
        return type(value) is container and (
            inner is Any
            or all(fits(x, inner) for x in (value.values() if container is dict else value))
        )
    return shape is Any or type(value) is shape


_fields = cache(get_type_hints)
