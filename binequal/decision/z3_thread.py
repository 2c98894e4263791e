"""Keep Z3 off the main thread, so that Ctrl-C stops it and is never lost.

Python runs signal handlers on the main thread alone. It cannot do so during a call into Z3, and it
ignores an exception raised during a `__del__`, which every Z3 object has. So the main thread only
waits. If an exception ends that wait, Z3 is interrupted and the exception is raised again. Neither
Z3 nor this module installs a signal handler.
"""

import signal
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, Generic, TypeVar

Answer = TypeVar("Answer")

_POLL_SECONDS = 0.02  # on Windows, a signal does not end a wait


class _Abandoned(BaseException):
    """Ends the work once the main thread has stopped waiting for it."""


class _Z3Thread(threading.Thread, Generic[Answer]):
    """A thread that runs one function with Z3, while the main thread waits."""

    def __init__(self, work: Callable[[], Answer]) -> None:
        super().__init__(name="binequal-z3", daemon=True)
        self._work = work
        self._abandoned = False
        self._outcome: SimpleQueue[tuple[Any, BaseException | None]] = SimpleQueue()
        self._working = threading.Lock()
        self._guard = threading.Lock()
        self._solver: Any = None

    def run(self) -> None:
        with self._working:
            try:
                self._stop_if_abandoned()
                self._outcome.put((self._work(), None))
            except BaseException as error:
                traceback.clear_frames(error.__traceback__)  # frees Z3's objects on this thread
                self._outcome.put((None, error))

    def check(self, solver: Any) -> Any:
        """On this thread: run a solver, and record it so that `abandon` can interrupt it."""
        self._stop_if_abandoned()
        self._solver = solver
        try:
            answer = solver.check()
        finally:
            with self._guard:
                self._solver = None
        self._stop_if_abandoned()
        return answer

    def wait(self) -> tuple[Any, BaseException | None]:
        """On the main thread: return the answer, or else the exception."""
        while True:
            with suppress(Empty):
                return self._outcome.get(timeout=_POLL_SECONDS)

    def abandon(self) -> None:
        """On the main thread: interrupt Z3 until it stops, as it ignores that between checks."""
        self._abandoned = True
        while not self._working.acquire(timeout=_POLL_SECONDS):
            with self._guard:
                if self._solver is not None:
                    self._solver.interrupt()
        self._working.release()

    def _stop_if_abandoned(self) -> None:
        if self._abandoned:
            raise _Abandoned


def interruptibly(work: Callable[[], Answer]) -> Answer:
    """Return `work()`, which must create its own Z3 objects and run solvers through `check`."""
    on_main = threading.current_thread() is threading.main_thread()
    if not on_main or signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        return work()
    thread = _Z3Thread(work)
    try:
        thread.start()
        answer: Answer
        answer, error = thread.wait()
    except BaseException:
        thread.abandon()
        raise
    thread.join()
    if error:
        raise error
    return answer


def check(solver: Any) -> str:
    """Return a solver's "sat", "unsat" or "unknown"."""
    solver.set(ctrl_c=False)
    thread = threading.current_thread()
    return str(thread.check(solver) if isinstance(thread, _Z3Thread) else solver.check())
