"""The chunks and the result of a sweep. docs/sweeps.md explains the fields."""

from typing import Annotated, Literal, NotRequired, TypedDict

from binequal.certificate import Certificate, Checked, T
from verify.schema.runs import Parameters, Progress, Row, Run
from verify.schema.shapes import Added

KEPT = 4  # examples of failures, and of worst pairs, for each length

Total = Annotated[T, "the totals of sweeps"]


class SweepParameters(Parameters):
    method: Progress[str]
    by_classes: Progress[bool]


class SweepFailure(TypedDict):
    """A pair that failed, with commands that rerun its chunk and the readable construction."""

    words: list[str]
    reason: str
    certificate: Certificate
    reproduce: str
    readable: str


class Longest(TypedDict):
    """The longest insertions among some pairs. Only `shortest` fills the two tables."""

    longest: Annotated[Total[int], Added(by=max)]
    longest_count: Annotated[Total[int], Added(at_greatest="longest")]
    worst_pairs: Annotated[Total[list[list[str]]], Added(at_greatest="longest", keep=KEPT)]
    histogram: NotRequired[Total[dict[str, int]]]
    longest_by_weight: NotRequired[Annotated[Total[dict[str, int]], Added(by=max)]]


class SweepCounts(Longest):
    pairs: Total[int]
    solved: Total[int]
    sampled: Total[int]
    failures: Total[int]
    length_sum: Total[int]
    failed: Annotated[Total[list[SweepFailure]], Added(keep=KEPT)]


class SweepRecord(SweepCounts):
    """The totals of a chunk."""

    checksum: Total[int]


class SweepRow(Row, SweepCounts):
    """The totals of a length. The checksums are in hexadecimal."""

    checksum: Total[str]
    expected_checksum: NotRequired[Total[str]]  # once the length is complete
    problems: Total[list[str]]


class SweepResult(Run, SweepParameters):
    kind: Checked[Literal["sweep"]]
    lengths: Checked[list[SweepRow]]
