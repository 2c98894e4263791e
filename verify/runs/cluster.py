"""Run chunks on Dask distributed."""

import logging
import sys
import time
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any

from binequal import InputError
from verify.provenance import kernel_hash
from verify.runs.job import Chunk, Job, Record, Stopped
from verify.runs.local import Finished

CONNECT_SECONDS = 4
WORKERLESS_SECONDS = 60


@contextmanager
def connected(address: str) -> Iterator[Any]:
    """Yield a client of a scheduler whose workers all have our kernel sources."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: install the extra 'cluster'") from None
    for name in ("distributed", "distributed.client"):  # they log tracebacks of what we report
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    try:
        for worker, theirs in client.run(kernel_hash, on_error="return").items():
            if theirs != kernel_hash():
                raise InputError(_refusal(f"the worker {worker}", theirs, kernel_hash()))
        yield client
    finally:
        with suppress(OSError):
            client.close(timeout=CONNECT_SECONDS)


def run_on_cluster(job: Job, chunks: Iterable[Chunk], client: Any) -> Finished:
    """Yield each chunk with its record. Dask itself reruns the chunks of a worker that dies."""
    import distributed

    waiting = deque(chunks)
    running: dict[Any, Chunk] = {}
    threads, counted, staffed = -1, 0.0, time.monotonic()
    try:
        while waiting or running:
            if time.monotonic() > counted + 1:
                if client.status != "running":
                    raise Stopped("the connection to the scheduler was lost")
                before, threads, counted = (
                    threads,
                    sum(client.nthreads().values()),
                    time.monotonic(),
                )
                if threads:
                    staffed = counted
                elif counted > staffed + WORKERLESS_SECONDS:
                    raise Stopped(f"the scheduler has had no worker for {WORKERLESS_SECONDS} s")
                elif before:
                    print("binequal: waiting for a worker to join", file=sys.stderr)
            while waiting and len(running) < 4 * max(threads, 1):
                future = client.submit(_run_chunk, job, waiting[0], kernel_hash(), pure=False)
                running[future] = waiting.popleft()
            with suppress(TimeoutError):
                distributed.wait(list(running), timeout=1, return_when="FIRST_COMPLETED")
            for future in [future for future in running if future.done()]:
                yield running.pop(future), future.result()
    except distributed.KilledWorker:
        raise Stopped("one chunk keeps killing the workers that run it") from None
    except (OSError, CancelledError):
        raise Stopped("the connection to the scheduler was lost") from None


def _run_chunk(job: Job, chunk: Chunk, sources: str) -> Record:
    """Run on a worker. One that joined late has not been asked for its sources yet."""
    if kernel_hash() != sources:
        raise InputError(_refusal("a worker", kernel_hash(), sources))
    return job.run(chunk)


def _refusal(worker: str, theirs: object, ours: str) -> str:
    found = theirs[:12] if isinstance(theirs, str) else repr(theirs)
    return (
        f"{worker} has other kernel sources ({found}, not {ours[:12]}): "
        "install this version of binequal there, and restart it"
    )
