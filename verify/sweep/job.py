"""A sweep as a job that workers can run."""

from dataclasses import dataclass
from typing import ClassVar, Self

from verify.runs.job import Chunk
from verify.schema.sweep import SweepRecord
from verify.sweep.plan import Sweep


@dataclass(frozen=True)
class SweepJob(Sweep):
    """Every pair of each length under one method. Numba is loaded only when a chunk is run."""

    kind: ClassVar[str] = "sweep"
    unit: ClassVar[str] = "pairs"
    chunk_version: ClassVar[int] = 1

    def divided_as(self, chunk_counts: dict[int, int]) -> Self:
        return self

    def worker_bytes(self) -> int:
        """Return the most memory that one worker needs, which is while it compiles the kernels."""
        return 300_000_000

    def warm_up(self) -> None:
        self.run(Chunk(2, 2))

    def run(self, chunk: Chunk) -> SweepRecord:
        from verify.sweep.chunk import run_chunk

        return run_chunk(self, chunk)
