"""Add up the records of a run's chunks to its result."""

from abc import ABC, abstractmethod

from binequal.certificate import FORMAT
from verify.runs.job import Chunk, Record
from verify.runs.manifest import Manifest


class Ledger(ABC):
    """Totals by length, which do not depend on the order in which the records arrive."""

    def __init__(self, manifest: Manifest) -> None:
        self.manifest = manifest
        self.entered: dict[int, set[int]] = {n: set() for n in manifest.chunk_counts}
        self.sources: set[str] = set()

    def __contains__(self, chunk: Chunk) -> bool:
        return chunk.part in self.entered[chunk.n]

    def enter(self, chunk: Chunk, record: Record, sources: str) -> None:
        """Add a chunk's record, which these sources made."""
        self.add(chunk.n, record)
        self.entered[chunk.n].add(chunk.part)
        self.sources.add(sources)

    @abstractmethod
    def add(self, n: int, record: Record) -> None:
        """Add a record to the totals of its length."""

    @abstractmethod
    def row(self, n: int, complete: bool) -> Record:
        """Return the totals of a length, with the "problems" that they show."""

    def result(self, obstacles: list[str]) -> Record:
        """Return the verdict and the totals. Any obstacle rules out "verified"."""
        rows, missing = [], []
        for n, count in sorted(self.manifest.chunk_counts.items()):
            absent = [Chunk(n, part) for part in range(count) if part not in self.entered[n]]
            row = self.row(n, not absent)
            unfinished = bool(absent or row.get("undecided"))
            rows.append({"n": n, "verdict": _verdict(row["problems"], unfinished), **row})
            missing += absent
        shard, verdicts = self.manifest.shard, {row["verdict"] for row in rows}
        unfinished = bool(obstacles) or shard.of > 1 or "incomplete" in verdicts
        result = {
            "format": FORMAT,
            "kind": self.manifest.kind,
            "verdict": _verdict("failed" in verdicts, unfinished),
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
        return result


def _verdict(failed: object, unfinished: bool) -> str:
    return "failed" if failed else "incomplete" if unfinished else "verified"
