"""A sweep as a job that workers can run."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import ClassVar, Self

from binequal.decision.instance import OutOfReach
from verify.runs.job import Chunk
from verify.runs.sources import current_sources
from verify.schema.sweep import SweepRecord
from verify.sweep import function
from verify.sweep.function import Function
from verify.sweep.plan import Sweep

# Estimates of the work, which only decide how many stored chunks are run again.
_MICROSECONDS_A_CHUNK = 2_000
_MICROSECONDS_A_PAIR = {"paper": 0.03, "compact": 0.3, "shortest": 0.3}
_MICROSECONDS_A_SEARCH = 20  # for each pair, though symmetry may spare it a search of its own
_MICROSECONDS_A_CALL = 40


@dataclass(frozen=True)
class SweepJob(Sweep):
    """Every pair of each length under one method. Numba is loaded only when a chunk is run.

    `method` is "paper", "compact" or "shortest", or names a function, as "mine.py:equalize" or
    "package.module:function". `insert` is "0" or "01".
    """

    loaded_function: Function | None = field(default=None, kw_only=True, repr=False)

    kind: ClassVar[str] = "sweep"
    unit: ClassVar[str] = "pairs"
    chunk_version: ClassVar[int] = 1

    def loaded(self) -> Self:
        """Return the job with its function as the files have it now, if it names one."""
        if not self.calls_a_function:
            return self
        return replace(self, loaded_function=function.load(self.method))

    def sources(self) -> str:
        return current_sources(self.loaded_function.file_hash if self.loaded_function else "")

    def divided_as(self, chunk_counts: dict[int, int]) -> Self:
        return self

    def microseconds(self, chunk: Chunk) -> float:
        if self.calls_a_function:
            return _MICROSECONDS_A_CHUNK + self.size(chunk) * _MICROSECONDS_A_CALL
        if self.searches:
            return _MICROSECONDS_A_CHUNK + self.size(chunk) * _MICROSECONDS_A_SEARCH
        return _MICROSECONDS_A_CHUNK + self.size(chunk) * _MICROSECONDS_A_PAIR[self.method]

    def worker_bytes(self) -> int:
        """Return the most memory that one worker needs, which is while it compiles the kernels."""
        return 300_000_000

    def warm_up(self) -> None:
        if self.calls_a_function:  # which is not called here, as it could hang
            from verify.sweep import function_chunk

            function_chunk.run_chunk(self, Chunk(2, 2), lambda u, v: list(zip(u, v)))
            return
        if self.searches:
            from verify.sweep.search_chunk import shortest_witness

            with suppress(OutOfReach):
                shortest_witness("0110", "1010", self.timeout)
        self.run(Chunk(2, 1) if self.searches else Chunk(2, 2))

    def run(self, chunk: Chunk) -> SweepRecord:
        if self.calls_a_function:
            from verify.sweep import function_chunk

            loaded = self.loaded_function or function.load(self.method)
            return function_chunk.run_chunk(self, chunk, partial(function.call, loaded))
        if self.searches:
            from verify.sweep import search_chunk

            return search_chunk.run_chunk(self, chunk)
        from verify.sweep.chunk import run_chunk

        return run_chunk(self, chunk)
