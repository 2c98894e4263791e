"""What `discard` stores, for one pair and for the census.

docs/mathematics/discarding.md explains it.
"""

from typing import Annotated, Any, Literal, NotRequired, TypedDict

from binequal.certificate import Certificate, Checked, Format, Information, T, confirmed_from
from verify.schema.runs import Parameters, Row, Run

Total = Annotated[T, "the totals of censuses, and that their lists leave no counterexample out"]


class ByLetter(TypedDict):
    """A pair, with an answer for each letter when that letter alone may not be inserted."""

    words: Checked[list[str]]
    certificates: Checked[list[Certificate]]


class PairResult(ByLetter):
    """The result of `discard U V`."""

    format: Checked[Format]
    verdict: Checked[str]
    names: NotRequired[Checked[dict[str, str]]]
    discardable: Checked[list[str]]
    undecided: Checked[list[str]]
    line: NotRequired[Information[int]]


class Counterexample(ByLetter):
    """A class of pairs in which no letter can be left out, given by its first pair."""

    pairs: Checked[int]


def is_confirmed_from_definition(entry: ByLetter) -> bool:
    """Say whether Z3 has refuted the query from the definition, for each letter of a pair."""
    return all(confirmed_from(answer) == "definition" for answer in entry["certificates"])


class CensusParameters(Parameters):
    letters: Checked[int]


class CensusFailure(TypedDict):
    """A pair that the sieve settles, but that has no witness."""

    words: list[str]
    reason: str
    reproduce: str


class CensusCounts(TypedDict):
    flexible: Total[int]
    decided_singly: Total[int]
    undecided: Total[int]
    classes_decided: Total[int]
    confirmed_by_z3: NotRequired[Total[int]]  # version 0.1.0 did not count them
    sampled: Total[int]
    failures: Total[int]
    failed: Total[list[CensusFailure]]
    undecided_classes: Total[list[list[str]]]


class CensusRecord(CensusCounts):
    """The counts and the counterexamples of a chunk."""

    counterexamples: Total[list[Counterexample]]


class CensusRowCounts(Row, CensusCounts):
    """The counts of a length."""

    pairs: Total[int]
    # How many of "confirmed_by_z3", if any. Before version 0.6.0, Z3 confirmed only cases.
    confirmed_from_definition: NotRequired[Total[int]]
    problems: Total[list[str]]


class CensusRow(CensusRowCounts, CensusRecord):
    """The counts of a length, and its counterexamples."""


class CensusRun(Run, CensusParameters):
    kind: Checked[Literal["discard"]]


class CensusResult(CensusRun):
    lengths: Checked[list[CensusRow]]


class ExcerptRow(TypedDict):
    counterexamples: Checked[list[Any]]  # each is checked as a `Counterexample`


class Excerpt(TypedDict):
    """The rows of a census, cut out of its result. Only their counterexamples mean anything."""

    format: NotRequired[Checked[Format]]
    lengths: Checked[list[ExcerptRow]]
