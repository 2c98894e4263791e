"""What the results of a sweep and of a census have in common, and the files of a run folder."""

from typing import Annotated, Any, NotRequired, TypedDict

from binequal.certificate import Checked, Format, Information, T

Progress = Annotated[T, "how runs were made, and how far they got"]


class Parameters(TypedDict):
    """What every run is given."""

    min_length: Checked[int]
    max_length: Checked[int]
    seed: Information[int]


class Row(TypedDict):
    """The start of the row of one length."""

    n: Checked[int]
    verdict: Checked[str]
    expected_pairs: Checked[int]


class MissingChunks(TypedDict):
    chunks: int
    first: list[str]


class OtherSources(TypedDict):
    """The stored chunks that other code made, those that were run again, and those that failed."""

    chunks: int
    run_again: int
    failed: int


class Run(Parameters):
    """A result, without its kind and its rows. docs/reference/runs.md explains the fields."""

    format: Checked[Format]
    verdict: Checked[str]
    sources: Information[str]
    missing: Progress[MissingChunks]
    obstacles: Progress[list[str]]
    other_sources: NotRequired[Progress[OtherSources]]  # if there are any
    shard: NotRequired[Progress[str]]
    shard_finished: NotRequired[Progress[bool]]


class RunFile(TypedDict):
    """run.json, without its seal."""

    format: Checked[Format]
    kind: Checked[str]
    parameters: Checked[dict[str, Any]]  # as the kind declares them
    sources: Information[str]
    chunks: Checked[dict[str, int]]
    shard: Checked[str]
    chunk_version: NotRequired[Checked[int]]  # 1 where it is absent


class ChunkFile(TypedDict):
    """A file under chunks/, without its seal."""

    run: Checked[str]
    chunk: Checked[str]
    record: Checked[Any]  # as the kind declares it
    sources: NotRequired[Information[str]]  # before 0.3.0, those of run.json
