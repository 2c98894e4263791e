"""Run a job to its result, skipping the chunks that its folder already holds."""

from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from tqdm import tqdm

from binequal import InputError
from verify.display.terminal import warn
from verify.runs.folder import Folder, Stored, stored_manifest
from verify.runs.job import Chunk, Job, RunStopped, Shard
from verify.runs.local import Finished, run_locally
from verify.runs.manifest import Manifest
from verify.runs.resources import default_workers
from verify.runs.totals import ResultT, Totals
from verify.storage.provenance import kernel_hash

MAX_JOBS = 1024
INTERRUPTED = "the run was interrupted"

_Start = Callable[[list[Chunk]], Finished]


@dataclass(frozen=True)
class Options:
    """Where a job runs, which share of it, and where it is recorded."""

    jobs: int | None = None
    out: Path | None = None
    shard: Shard = Shard()  # noqa: RUF009
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and not 1 <= self.jobs <= MAX_JOBS:
            raise InputError(f"--jobs must be from 1 to {MAX_JOBS}, not {self.jobs}")


def run(job: Job, new_totals: Callable[[Manifest], Totals[ResultT]], options: Options) -> ResultT:
    """Return the result. A run that stops early returns what it has, as "incomplete"."""
    if options.out and (begun := stored_manifest(options.out)):
        job = job.divided_as(begun.chunk_counts)
    if options.shard.of > 1 and not options.out:
        warn("without --out, this shard is not saved, and cannot be merged with the others")
    counts, version = job.chunk_counts(), job.chunk_version
    manifest = Manifest(job.kind, job.parameters(), kernel_hash(), counts, options.shard, version)
    totals, obstacles, folder = new_totals(manifest), [], None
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
        if options.out:
            folder = stack.enter_context(Folder.claim(options.out, manifest))
        try:
            _run_chunks(job, totals, folder, start)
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


def _run_chunks(job: Job, totals: Totals[ResultT], folder: Folder | None, start: _Start) -> None:
    chunks = list(totals.manifest.chunks())
    for chunk in chunks:
        if folder and (stored := folder.load(chunk)):
            totals.enter(chunk, *stored)
    left = [chunk for chunk in chunks if chunk not in totals.entered]
    total = sum(map(job.size, chunks))
    finished = start(left)
    tqdm.monitor_interval = 0  # no thread may be running when the workers fork
    bar = tqdm(
        desc=job.kind,
        total=total,
        initial=total - sum(map(job.size, left)),
        unit=f" {job.unit}",
        unit_scale=True,
        miniters=1,
        leave=False,
        disable=None,
    )
    with bar, closing(finished):
        for chunk, record in finished:
            if folder and not record.get("undecided"):
                try:
                    folder.store(chunk, Stored(record, kernel_hash()))
                except OSError as error:
                    raise RunStopped(_cannot_write(folder, error)) from None
            totals.enter(chunk, record, kernel_hash())
            bar.update(job.size(chunk))


def _cannot_write(folder: Folder, error: OSError) -> str:
    return f"cannot write to {folder.path}: {error.strerror}"
