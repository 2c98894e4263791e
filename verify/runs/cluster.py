"""Run chunks on Dask distributed.

Dask takes minutes to give up on a frozen worker, and never gives up on a frozen scheduler. So each
chunk is sent to a named worker, and queued again if that worker stops answering.
"""

import asyncio
import logging
import threading
import time
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from binequal import InputError
from verify.display.terminal import warn
from verify.runs.dask_workers import Clock, DaskWorkers, check_sources, close_when_abandoned
from verify.runs.job import Chunk, ChunkRecord, Job, RunStopped, UsersCode
from verify.runs.local import Finished
from verify.storage.provenance import chunk_sources_hash

CONNECT_SECONDS = 4
WORKERLESS_SECONDS = 60

_POLL_SECONDS = 0.5
_CLOSING_SECONDS = 10
_LOSSES = 3  # how often one chunk may be lost together with its worker


@contextmanager
def connected(address: str) -> Iterator[Any]:
    """Connect to a scheduler, and refuse it if it or a worker has other chunk sources."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: install the extra 'cluster'") from None
    for name in ("distributed", "distributed.client"):  # they log tracebacks of what we report
        logging.getLogger(name).setLevel(logging.CRITICAL)
    with ExitStack() as stack:
        try:
            client = _within(
                CONNECT_SECONDS + 1,  # after Dask's own time-out, whose message is clearer
                lambda: distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False),
            )
            stack.callback(_close, client)
            DaskWorkers(client, CONNECT_SECONDS).first_poll()
        except InputError:
            raise
        except (OSError, ValueError, TypeError, RuntimeError, RunStopped) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        yield client


def run_on_cluster(job: Job, chunks: Iterable[Chunk], client: Any) -> Finished:
    """Yield each chunk with its record. Those of a dead or silent worker are run again."""
    workers = DaskWorkers(client, CONNECT_SECONDS)
    waiting = deque(chunks)
    losses: Counter[Chunk] = Counter()
    running: dict[Future[ChunkRecord | None], tuple[Chunk, str]] = {}
    polled = 0.0
    last_ready = workers.clock.now()
    told = False

    def requeue(chunk: Chunk) -> None:
        losses[chunk] += 1
        if losses[chunk] > _LOSSES:
            raise RunStopped("one chunk keeps killing or freezing the workers that run it")
        waiting.append(chunk)

    try:
        while waiting or running:
            if workers.clock.now() > polled + _POLL_SECONDS:
                workers.poll()
                polled = workers.clock.now()
            ready = workers.ready()
            if ready:
                last_ready = polled
                told = False
            elif polled > last_ready + WORKERLESS_SECONDS:
                raise RunStopped(f"for {WORKERLESS_SECONDS:g} s, no worker has answered")
            elif polled > last_ready + CONNECT_SECONDS and not told:
                warn("waiting for a worker to join")
                told = True
            for future, (chunk, worker) in list(running.items()):
                if worker not in ready and future.cancel():
                    del running[future]
                    requeue(chunk)
            load = Counter(worker for _, worker in running.values())
            for depth in (1, 2, 3):  # give every thread one chunk before any gets a second
                for worker, threads in ready.items():
                    while waiting and load[worker] < depth * threads:
                        chunk = waiting.popleft()
                        running[workers.start(_attempt(client, job, chunk, worker))] = chunk, worker
                        load[worker] += 1
            if not running:
                time.sleep(_POLL_SECONDS / 10)
            for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                chunk, worker = running.pop(future)
                if future.cancelled() or (record := future.result()) is None:
                    workers.mark_unready(worker)
                    requeue(chunk)
                else:
                    yield chunk, record
    finally:
        for future in running:
            with suppress(RuntimeError):  # the client's loop may be closed
                future.cancel()


def close_on_cluster(code: UsersCode, client: Any) -> list[str]:
    """End the processes of a user's code on the workers that answer. Name their long calls."""
    with suppress(Exception):  # a worker that is not reached ends them once it is abandoned
        answers = _within(
            _CLOSING_SECONDS, lambda: client.run(_close_code, code, on_error="ignore")
        )
        return sorted(note for notes in answers.values() for note in notes)
    return []


async def _close_code(code: UsersCode) -> list[str]:
    return await asyncio.to_thread(code.close)


async def _attempt(client: Any, job: Job, chunk: Chunk, worker: str) -> ChunkRecord | None:
    """Return a chunk's record, or None if the cluster lost it. The chunk's own error is raised."""
    from distributed import KilledWorker

    task = error = None
    try:
        sources = chunk_sources_hash()
        task = client.submit(_run_chunk, job, chunk, sources, workers=[worker], pure=False)
        error = await task.exception()
        if task.status == "finished":
            # `Client.gather` batches its requests, so one frozen worker would hold up them all.
            answer = await client.scheduler.gather(keys=[task.key])
            record: ChunkRecord = answer["data"][task.key]
            return record
    except Exception:
        return None
    finally:
        if task is not None:
            task.release()
    if isinstance(error, Exception) and not isinstance(error, CancelledError | KilledWorker):
        raise error
    return None


def _run_chunk(job: Job, chunk: Chunk, sources: str) -> ChunkRecord:
    """Run a chunk on a worker. It may have been restarted, so its sources are compared again."""
    check_sources("a worker", chunk_sources_hash(), sources)
    if code := job.users_code():
        close_when_abandoned(code)
    return job.run(chunk)


def _close(client: Any) -> None:
    with suppress(OSError):
        _within(CONNECT_SECONDS, client.close)


def _within(seconds: float, call: Callable[[], Any]) -> Any:
    """Return `call()`. If it takes too long, abandon its thread and raise `TimeoutError`."""
    outcome: Future[Any] = Future()

    def run() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    if not Clock().finish_within([outcome], seconds):
        raise TimeoutError(f"no answer in {seconds:g} s")
    return outcome.result()
