"""Track which workers of a Dask scheduler are alive and have our sources, with time limits."""

import asyncio
import os
import threading
import time
from collections.abc import Awaitable, Callable, Collection, Coroutine
from concurrent.futures import Future, wait
from dataclasses import dataclass
from typing import Any

from binequal import InputError
from verify.display.terminal import warn
from verify.runs.job import RunStopped, UsersCode
from verify.storage.provenance import chunk_sources_hash

ANSWER_SECONDS = 30
_REQUESTS = 6  # sent to each worker in that time

_times_asked = 0  # on a worker: how often a client has asked for its sources
_watched: set[UsersCode] = set()


class Clock:
    """Counts the seconds in which this process is awake, so that a suspension times nothing out.

    It must be read often: of a longer gap between two readings, only one second counts.
    """

    def __init__(self) -> None:
        self._read = self._seconds = time.monotonic()

    def now(self) -> float:
        before = self._read
        self._read = time.monotonic()
        self._seconds += min(self._read - before, 1)
        return self._seconds

    def finish_within(self, futures: Collection[Future[Any]], seconds: float) -> bool:
        """Wait for the futures, and tell whether they finished in time."""
        end = self.now() + seconds
        while wait(futures, 0.1).not_done:
            if self.now() > end:
                return False
        return True


@dataclass
class _Worker:
    threads: int
    replied: float  # when it last replied, or joined
    asked: float = 0  # when it was last asked for its sources
    request: Future[Any] | None = None
    ready: bool = False
    silent: bool = False  # whether the user has been told that it does not answer


class DaskWorkers:
    """The workers of a scheduler. One is ready as long as it replies with our source hash."""

    def __init__(self, client: Any, first_answer_seconds: float) -> None:
        self._client = client
        self._first_answer_seconds = first_answer_seconds
        self._workers: dict[str, _Worker] = {}
        self.clock = Clock()

    def start(self, coroutine: Coroutine[Any, Any, Any]) -> Future[Any]:
        """Run a coroutine on the client's event loop, without waiting for it."""
        try:
            return asyncio.run_coroutine_threadsafe(coroutine, self._client.loop.asyncio_loop)
        except (RuntimeError, AttributeError):  # a client that gives up closes its loop
            coroutine.close()
            raise RunStopped("the connection to the scheduler was lost") from None

    def ready(self) -> dict[str, int]:
        """Return the address of each worker that is ready, with its number of threads."""
        return {address: w.threads for address, w in self._workers.items() if w.ready}

    def mark_unready(self, address: str) -> None:
        """Give a worker no more chunks until it replies again."""
        if worker := self._workers.get(address):
            worker.ready = False

    def first_poll(self) -> None:
        """Ask the scheduler and every worker for their source hash, and wait briefly for them."""
        self.poll()
        theirs = self._ask_scheduler(lambda: self._client.run_on_scheduler(chunk_sources_hash))
        check_sources("the scheduler", theirs, chunk_sources_hash())
        pending = [w.request for w in self._workers.values() if w.request and not w.ready]
        self.clock.finish_within(pending, self._first_answer_seconds)
        self._read_replies()

    def poll(self) -> None:
        """Update the list of workers, read their replies, and ask again those that are due.

        The scheduler is asked first, so that a frozen scheduler is not taken for frozen workers.
        """
        threads = self._ask_scheduler(lambda: self._client.nthreads(asynchronous=True))
        now = self.clock.now()
        for address in self._workers.keys() - threads.keys():
            if request := self._workers.pop(address).request:
                request.cancel()
        for address in threads.keys() - self._workers.keys():
            self._workers[address] = _Worker(threads[address], now)
        self._read_replies()
        for address, worker in self._workers.items():
            allowed = ANSWER_SECONDS if worker.ready else self._first_answer_seconds
            if now > worker.replied + allowed and not worker.silent:
                worker.ready = False
                worker.silent = True
                warn(f"the worker {address} does not answer; its chunks go to those that do")
            interval = ANSWER_SECONDS if worker.request else ANSWER_SECONDS / _REQUESTS
            if now > worker.asked + interval:
                if worker.request:
                    worker.request.cancel()
                worker.request = self.start(self._ask(address))
                worker.asked = now

    def _ask_scheduler(self, request: Callable[[], Awaitable[Any]]) -> Any:
        """Return the scheduler's answer to a request, or its error if it cannot import binequal."""

        async def ask() -> Any:
            try:
                return await request()
            except ImportError as error:
                return error

        answer = self.start(ask())
        if not self.clock.finish_within([answer], ANSWER_SECONDS):
            raise RunStopped(f"the scheduler has not answered for {ANSWER_SECONDS:g} s")
        if self._client.status != "running" or answer.cancelled() or answer.exception():
            raise RunStopped("the connection to the scheduler was lost")
        return answer.result()

    async def _ask(self, address: str) -> object:
        try:
            answers = await self._client.run(_sources, workers=[address], on_error="return")
        except Exception:  # the scheduler is at fault, and the next poll reports that
            return None
        return answers.get(address)

    def _read_replies(self) -> None:
        for address, worker in self._workers.items():
            if worker.request and worker.request.done():
                answer = None if worker.request.cancelled() else worker.request.result()
                worker.request = None
                if answer is not None and not isinstance(answer, OSError):
                    check_sources(f"the worker {address}", answer, chunk_sources_hash())
                    if worker.silent:
                        warn(f"the worker {address} answers, and gets chunks")
                    worker.replied = self.clock.now()
                    worker.ready = True
                    worker.silent = False


def _sources(dask_worker: Any) -> str | None:
    """Return, on a worker, its source hash, or None if it has paused for lack of memory."""
    global _times_asked
    _times_asked += 1
    if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
        raise InputError("runs under NUMBA_DISABLE_JIT: unset that there, and restart it")
    return chunk_sources_hash() if dask_worker.status.name == "running" else None


def close_when_abandoned(code: UsersCode) -> None:
    """End, on a worker, the processes of a user's code once no client asks, as after a SIGKILL."""

    def watch() -> None:
        seen = None
        while seen != _times_asked:
            seen = _times_asked
            time.sleep(ANSWER_SECONDS)
        _watched.discard(code)
        code.close()

    if code not in _watched:
        _watched.add(code)
        threading.Thread(target=watch, daemon=True).start()


def check_sources(who: str, theirs: object, ours: str) -> None:
    """Raise unless the reply of a worker or of the scheduler is our own source hash."""
    remedy = "install this version of binequal there, and restart it"
    if isinstance(theirs, InputError):
        raise InputError(f"{who} {theirs}")
    if not isinstance(theirs, str):
        raise InputError(f"{who} cannot load binequal ({theirs!r}): {remedy}")
    if theirs != ours:
        found = f"{theirs[:12]}, not {ours[:12]}"
        raise InputError(f"{who} has other chunk sources ({found}): {remedy}")
