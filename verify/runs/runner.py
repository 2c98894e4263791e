"""Run a job to its result, going on from the chunks that its folder already holds."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Generic

from tqdm import tqdm

from binequal import InputError
from verify.display.terminal import warn
from verify.runs.folder import Folder, Stored, stored_manifest
from verify.runs.job import Chunk, Job, RunStopped, Shard
from verify.runs.local import Finished, run_locally
from verify.runs.manifest import Manifest
from verify.runs.resources import default_workers
from verify.runs.resuming import differences, differing_chunk, resumption
from verify.runs.totals import ResultT, Totals

MAX_JOBS = 1024
INTERRUPTED = "the run was interrupted"

_Start = Callable[[list[Chunk]], Finished]


@dataclass(frozen=True)
class Options:
    """Where a job runs, which share of it, and where it is recorded.

    With `recompute`, each stored chunk that other code made is run again, and replaced.
    """

    jobs: int | None = None
    out: Path | None = None
    shard: Shard = Shard()  # noqa: RUF009
    scheduler: str | None = None
    recompute: bool = False

    def __post_init__(self) -> None:
        if self.jobs is not None and not 1 <= self.jobs <= MAX_JOBS:
            raise InputError(f"--jobs must be from 1 to {MAX_JOBS}, not {self.jobs}")


def run(job: Job, new_totals: Callable[[Manifest], Totals[ResultT]], options: Options) -> ResultT:
    """Return the result. A run that stops early returns what it has, as "incomplete"."""
    if options.out and (begun := stored_manifest(options.out)):
        job = job.divided_as(begun.chunk_counts)
    if options.shard.of > 1 and not options.out:
        warn("without --out, this shard is not saved, and cannot be merged with the others")
    counts = job.chunk_counts()
    version = job.chunk_version
    manifest = Manifest(job.kind, job.parameters(), job.sources(), counts, options.shard, version)
    totals = new_totals(manifest)
    obstacles = []
    with ExitStack() as stack:
        start: _Start
        if options.scheduler:
            from verify.runs.cluster import connected, run_on_cluster

            start = partial(
                run_on_cluster, job, client=stack.enter_context(connected(options.scheduler))
            )
        else:
            jobs = options.jobs or default_workers(job.worker_bytes())
            start = partial(run_locally, job, jobs=jobs)
        folder = stack.enter_context(Folder.locked(options.out, manifest)) if options.out else None
        try:
            _Run(job, totals, start).complete(folder, options.recompute)
        except KeyboardInterrupt:
            obstacles.append(INTERRUPTED)
        except RunStopped as error:
            obstacles.append(str(error))
        result = totals.result(obstacles)
        if folder:
            try:
                folder.store_result(result)
            except OSError as error:
                result = totals.result(obstacles or [_cannot_write(folder, error)])
    return result


@dataclass
class _Run(Generic[ResultT]):
    """Enters each chunk of a job into the totals, from a folder or by running it."""

    job: Job
    totals: Totals[ResultT]
    start: _Start

    def complete(self, folder: Folder | None, recompute: bool) -> None:
        if folder:
            sound = self._resume(folder, recompute)
            folder.begin()
            if not sound:
                return
        chunks = list(self.totals.manifest.chunks())
        left = [chunk for chunk in chunks if chunk not in self.totals.entered]
        with closing(self._running(left, self.job.kind, chunks)) as finished:
            for chunk, record in finished:
                if folder and not record.get("undecided"):
                    try:
                        folder.store(chunk, Stored(record, self.job.sources()))
                    except OSError as error:
                        raise RunStopped(_cannot_write(folder, error)) from None
                self.totals.enter(chunk, record, self.job.sources())

    def _resume(self, folder: Folder, recompute: bool) -> bool:
        """Enter the stored chunks, and write nothing. Return False if one fails when run again."""
        stored = resumption(self.job, folder, recompute)
        for chunk in stored.current:
            self.totals.enter(chunk, *folder.reload(chunk))
        if not stored.other:
            return True
        self.totals.other_sources = {"chunks": len(stored.other), "run_again": 0, "failed": 0}
        self._compare(folder, stored.to_compare)
        if self.totals.other_sources["failed"]:
            return False
        for chunk in stored.other:
            if chunk not in self.totals.entered:
                self.totals.enter(chunk, *folder.reload(chunk))
        return True

    def _compare(self, folder: Folder, chunks: list[Chunk]) -> None:
        """Run stored chunks again. Enter those that agree, and the new records that fail."""
        counts = self.totals.other_sources
        assert counts
        differing = {}
        unfinished = []
        with closing(self._running(chunks, "comparing", chunks)) as finished:
            for chunk, record in finished:
                stored = folder.reload(chunk)
                if record["failures"]:
                    counts["failed"] += 1
                    self.totals.enter(chunk, record, self.job.sources())
                elif record.get("undecided"):
                    unfinished.append(chunk)
                    continue
                elif names := differences(stored.record, record):
                    differing[chunk] = names
                    continue
                else:
                    self.totals.enter(chunk, *stored)
                counts["run_again"] += 1
        if counts["failed"]:
            return
        if differing:
            raise differing_chunk(folder, *min(differing.items()))
        if unfinished:
            cause = f"chunk {min(unfinished).name} was run again to compare it, and did not finish"
            raise RunStopped(f"{cause}: raise --timeout")

    def _running(self, chunks: list[Chunk], title: str, among: Sequence[Chunk]) -> Finished:
        """Yield the chunks with their records, and show how much of `among` is done."""
        total = sum(map(self.job.size, among))
        finished = self.start(chunks)
        tqdm.monitor_interval = 0  # no thread may be running when the workers fork
        bar = tqdm(
            desc=title,
            total=total,
            initial=total - sum(map(self.job.size, chunks)),
            unit=f" {self.job.unit}",
            unit_scale=True,
            miniters=1,
            leave=False,
            disable=None,
        )
        with bar, closing(finished):
            for chunk, record in finished:
                yield chunk, record
                bar.update(self.job.size(chunk))


def _cannot_write(folder: Folder, error: OSError) -> str:
    return f"cannot write to {folder.path}: {error.strerror}"
