"""Keep Z3 off the main thread, so that Ctrl-C stops it and is never lost.

Python runs signal handlers on the main thread alone. It cannot do so during a call into Z3, and it
drops what a handler raises in a `__del__`, which every object of Z3 has. So the main thread only
waits. Whatever exception ends that wait interrupts Z3 and goes on to the caller. No handler is
installed, by Z3 or by us.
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
    """Nobody waits for the answer any more."""


class _Errand(threading.Thread, Generic[Answer]):
    """Work with Z3 that the main thread waits for."""

    def __init__(self, work: Callable[[], Answer]) -> None:
        super().__init__(name="binequal-z3", daemon=True)
        self._work, self._abandoned = work, False
        self._outcome: SimpleQueue[tuple[Any, BaseException | None]] = SimpleQueue()
        self._working, self._guard = threading.Lock(), threading.Lock()
        self._solver: Any = None

    def run(self) -> None:
        with self._working:
            try:
                self._go_on()
                self._outcome.put((self._work(), None))
            except BaseException as error:
                traceback.clear_frames(error.__traceback__)  # frees Z3's objects on this thread
                self._outcome.put((None, error))

    def check(self, solver: Any) -> Any:
        """On this thread: run a solver, where `abandon` can reach it."""
        self._go_on()
        self._solver = solver
        try:
            answer = solver.check()
        finally:
            with self._guard:
                self._solver = None
        self._go_on()
        return answer

    def wait(self) -> tuple[Any, BaseException | None]:
        """On the main thread: return the answer, or else the exception."""
        while True:
            with suppress(Empty):
                return self._outcome.get(timeout=_POLL_SECONDS)

    def abandon(self) -> None:
        """On the main thread: stop the work. Z3 heeds an interrupt only once it is solving."""
        self._abandoned = True
        while not self._working.acquire(timeout=_POLL_SECONDS):
            with self._guard:
                if self._solver is not None:
                    self._solver.interrupt()
        self._working.release()

    def _go_on(self) -> None:
        if self._abandoned:
            raise _Abandoned


def interruptibly(work: Callable[[], Answer]) -> Answer:
    """Return `work()`, which makes its own objects of Z3, and runs its solvers by `check`."""
    on_main = threading.current_thread() is threading.main_thread()
    if not on_main or signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        return work()
    errand = _Errand(work)
    try:
        errand.start()
        answer: Answer
        answer, error = errand.wait()
    except BaseException:
        errand.abandon()
        raise
    errand.join()
    if error:
        raise error
    return answer


def check(solver: Any) -> str:
    """Return a solver's "sat", "unsat" or "unknown"."""
    solver.set(ctrl_c=False)
    thread = threading.current_thread()
    return str(thread.check(solver) if isinstance(thread, _Errand) else solver.check())
