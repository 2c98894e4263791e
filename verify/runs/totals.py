"""Add up the records of a run's chunks to its result."""

from abc import ABC, abstractmethod
from typing import Any, Generic, TypeVar, cast

from binequal.certificate import FORMAT
from verify.runs.job import Chunk, ChunkRecord, overall
from verify.runs.manifest import Manifest
from verify.schema.census import CensusResult, CensusRow
from verify.schema.sweep import SweepResult, SweepRow

ResultT = TypeVar("ResultT", SweepResult, CensusResult)


class Totals(ABC, Generic[ResultT]):
    """Totals by length, which do not depend on the order in which the records arrive."""

    def __init__(self, manifest: Manifest) -> None:
        self.manifest = manifest
        self.entered: dict[int, set[int]] = {n: set() for n in manifest.chunk_counts}
        self.sources: set[str] = set()

    def __contains__(self, chunk: Chunk) -> bool:
        return chunk.part in self.entered[chunk.n]

    def enter(self, chunk: Chunk, record: ChunkRecord, sources: str) -> None:
        """Add a chunk's record, which these sources made."""
        self.add(chunk.n, record)
        self.entered[chunk.n].add(chunk.part)
        self.sources.add(sources)

    @abstractmethod
    def add(self, n: int, record: Any) -> None:
        """Add a record of this kind of run to the totals of its length."""

    @abstractmethod
    def row(self, n: int, complete: bool) -> SweepRow | CensusRow:
        """Return the totals of a length, with the problems that they show and their verdict."""

    def result(self, obstacles: list[str]) -> ResultT:
        """Return the verdict and the totals. Any obstacle rules out "verified"."""
        rows: list[SweepRow | CensusRow] = []
        missing, shard = [], self.manifest.shard
        for n, count in sorted(self.manifest.chunk_counts.items()):
            absent = [Chunk(n, part) for part in range(count) if part not in self.entered[n]]
            rows.append(self.row(n, not absent))
            missing += absent
        unfinished: list[str] = ["incomplete"] * (bool(obstacles) or shard.of > 1)
        result = {
            "format": FORMAT,
            "kind": self.manifest.kind,
            "verdict": overall([*(row["verdict"] for row in rows), *unfinished]),
            **self.manifest.parameters,
            "sources": " ".join(sorted(self.sources)) or self.manifest.sources,
            "lengths": rows,
            "missing": {"chunks": len(missing), "first": [chunk.name for chunk in missing[:20]]},
            "obstacles": obstacles,
        }
        if shard.of > 1:
            undecided = any(row.get("undecided") for row in rows)
            finished = all(chunk in self for chunk in self.manifest.chunks())
            result |= {"shard": str(shard), "shard_finished": finished and not undecided}
        return cast(ResultT, result)


def row_verdict(problems: list[str], complete: bool) -> str:
    """Return the verdict of one length."""
    return "failed" if problems else "verified" if complete else "incomplete"
