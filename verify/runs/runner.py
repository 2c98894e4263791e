"""Run a job to its result, going on from the chunks that its folder already holds."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from operator import methodcaller
from pathlib import Path
from typing import Generic

from tqdm import tqdm

from binequal import InputError
from verify.display.terminal import warn
from verify.runs.folder import Folder, Stored, stored_manifest
from verify.runs.job import Chunk, Job, RunStopped, Shard, UsersCode
from verify.runs.local import Finished, run_locally
from verify.runs.manifest import Manifest
from verify.runs.resources import default_workers
from verify.runs.resuming import Resumption, differences, differing_chunk, resumption, to_agree_with
from verify.runs.sources import function_hashes
from verify.runs.totals import ResultT, Totals

MAX_JOBS = 1024
INTERRUPTED = "the run was interrupted"

_Start = Callable[[list[Chunk]], Finished]


@dataclass(frozen=True)
class Options:
    """Where a job runs, which share of it, and where it is recorded.

    With `recompute`, each stored chunk that other code made is run again, and replaced. Those of
    a user's function are all removed first.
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
    long_calls: list[str] = []
    with ExitStack() as stack:
        start: _Start
        close: Callable[[UsersCode], list[str]]
        if options.scheduler:
            from verify.runs.cluster import close_on_cluster, connected, run_on_cluster

            client = stack.enter_context(connected(options.scheduler))
            start = partial(run_on_cluster, job, client=client)
            close = partial(close_on_cluster, client=client)
        else:
            jobs = options.jobs or default_workers(job.worker_bytes())
            start = partial(run_locally, job, jobs=jobs)
            close = methodcaller("close")
        folder = stack.enter_context(Folder.locked(options.out, manifest)) if options.out else None
        try:
            _Run(job, totals, start).complete(folder, options.recompute)
        except KeyboardInterrupt:
            obstacles.append(INTERRUPTED)
        except RunStopped as error:
            obstacles.append(str(error))
        finally:
            if code := job.users_code():
                with suppress(KeyboardInterrupt):  # its processes end without being waited for
                    long_calls = close(code)
        if INTERRUPTED in obstacles:
            obstacles += long_calls
        if code:
            obstacles += _edited(code, totals.imports)
        result = totals.result(obstacles)
        if folder:
            try:
                folder.store_result(result)
            except OSError as error:
                result = totals.result(obstacles or [_cannot_write(folder, error)])
    return result


def _edited(code: UsersCode, imports: set[tuple[str, str]]) -> list[str]:
    """Name the files that no longer have the text which ran. Only a cluster may have some."""
    ran = {*code.own_file().items(), *imports}
    names = {name for name, old in ran if code.present_hash(name) not in (old, None)}
    cause = "is not the file that ran, as it was edited meanwhile or differs on a worker"
    return [f"the present {name} {cause}" for name in sorted(names)]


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
            if recompute and function_hashes([self.job.sources()]):
                with _writing(folder):
                    folder.remove_chunks()
        chunks = list(self.totals.manifest.chunks())
        left = [chunk for chunk in chunks if chunk not in self.totals.entered]
        with closing(self._running(left, self.job.kind, chunks)) as finished:
            for chunk, record in finished:
                fresh = Stored(record, self.job.sources())
                if record["failures"]:  # it counts even if it cannot be written
                    self.totals.enter(chunk, *fresh)
                if folder and (record["failures"] or not record.get("undecided")):
                    with _writing(folder):
                        folder.store(chunk, fresh)
                if not record["failures"]:
                    self.totals.enter(chunk, *fresh)

    def _resume(self, folder: Folder, recompute: bool) -> bool:
        """Enter the stored chunks. Return False if one fails when it is run again."""
        stored = resumption(self.job, folder, recompute)
        for chunk in stored.current:
            self.totals.enter(chunk, *folder.reload(chunk))
        if not stored.other:
            return True
        if stored.outdated:
            names = ", ".join(sorted(stored.changed_files))
            warn(f"{len(stored.outdated):,} stored chunks are outdated by a change to {names}")
        self.totals.other_sources = {"chunks": len(stored.other), "run_again": 0, "failed": 0}
        self._compare(folder, stored)
        if self.totals.other_sources["failed"]:
            return False
        for chunk in stored.other:
            if chunk not in self.totals.entered:
                self.totals.enter(chunk, *folder.reload(chunk))
        return True

    def _compare(self, folder: Folder, stored: Resumption) -> None:
        """Run stored chunks again. Enter those that agree, and the new records that fail.

        Only failures are written before it is certain that the folder is not refused.
        """
        counts = self.totals.other_sources
        assert counts
        sources = self.job.sources()
        differing = {}
        unfinished = []
        renewed = {}
        with closing(self._running(stored.to_compare, "comparing", stored.to_compare)) as finished:
            for chunk, record in finished:
                fresh = Stored(record, sources)
                outdated = chunk in stored.outdated
                earlier = to_agree_with(folder, chunk, sources, outdated)
                if record["failures"]:
                    counts["failed"] += 1
                    counts["run_again"] += 1
                    self.totals.enter(chunk, *fresh)
                    with _writing(folder):
                        folder.store_later_failure(chunk, fresh)
                elif record.get("undecided"):
                    unfinished.append(chunk)
                elif earlier and (names := differences(earlier.record, record)):
                    differing[chunk] = names
                else:
                    counts["run_again"] += 1
                    kept = earlier if earlier and not outdated else fresh
                    self.totals.enter(chunk, *kept)
                    if kept is fresh or folder.has_later_failure(chunk):
                        renewed[chunk] = kept
        if counts["failed"]:
            return
        if differing:
            raise differing_chunk(folder, *min(differing.items()))
        with _writing(folder):
            for chunk, kept in renewed.items():
                folder.store(chunk, kept)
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


@contextmanager
def _writing(folder: Folder) -> Iterator[None]:
    """Stop the run if the folder cannot be written."""
    try:
        yield
    except OSError as error:
        raise RunStopped(_cannot_write(folder, error)) from None


def _cannot_write(folder: Folder, error: OSError) -> str:
    return f"cannot write to {folder.path}: {error.strerror}"
