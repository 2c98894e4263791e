"""Turn Ctrl-C and SIGTERM into a `KeyboardInterrupt` on the main thread, for every command.

So both stop Z3 (binequal/decision/z3_thread.py), Coq and the workers, remove temporary folders and
keep finished chunks.

Where the exception would be dropped or do harm, it is put off until a later call. That includes
waiting for a thread or a future, so the main thread must wait for long work in short steps.
"""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from traceback import walk_stack
from types import FrameType

# Compiled code calls these modules, and drops their exceptions or turns them into others.
_CALLED_BACK = ("llvmlite", "numba.core.serialize")
# An exception in these can leave a lock held for ever, or a new thread or process unrecorded.
_COORDINATING = ("threading.", "queue.", "concurrent.futures.", "subprocess.Popen.")
_DEFAULTS = {signal.SIGINT: signal.default_int_handler, signal.SIGTERM: signal.SIG_DFL}

_interrupted = False  # whether the running command has had a signal


@contextmanager
def owning_ctrl_c() -> Iterator[None]:
    """Turn both signals into `KeyboardInterrupt`, except one that the caller ignores or handles."""
    global _interrupted
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = {number: signal.getsignal(number) for number in _DEFAULTS}
    hook = sys.unraisablehook
    handlers = {number: _handle for number in _DEFAULTS if before[number] is _DEFAULTS[number]}
    if before[signal.SIGINT] is signal.SIG_IGN:
        # As in a background job. With SIG_IGN, Z3 would run on this thread and delay a SIGTERM.
        handlers[signal.SIGINT] = lambda number, frame: None

    def dropped(unraisable: "sys.UnraisableHookArgs") -> None:
        if unraisable.exc_type is KeyboardInterrupt:  # in a callback, such as a weak reference's
            sys.setprofile(_interrupt_a_call)
        elif not _interrupted:  # afterwards, the finalizers of half-made objects fail
            hook(unraisable)

    try:
        _interrupted = False
        sys.unraisablehook = dropped
        for number, handler in handlers.items():
            signal.signal(number, handler)
        yield
    except Exception as error:
        if _interrupted:  # an import, for one, can turn it into an ImportError
            raise KeyboardInterrupt from error
        raise
    finally:
        sys.unraisablehook = hook
        for number in handlers:
            signal.signal(number, before[number])


def _handle(number: int, frame: FrameType | None) -> None:
    global _interrupted
    is_first, _interrupted = not _interrupted, True  # a second signal ends even a stuck wait
    if _drops_exceptions(frame) or (is_first and _coordinates(frame)):
        sys.setprofile(_interrupt_a_call)
        return
    if sys.getprofile() is _interrupt_a_call:
        sys.setprofile(None)
    raise KeyboardInterrupt


def _restore_sigterm() -> None:
    """Let SIGTERM kill a forked worker at once: a process pool relies on that to end it."""
    if signal.getsignal(signal.SIGTERM) is _handle:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_restore_sigterm)


def _interrupt_a_call(frame: FrameType, event: str, _: object) -> None:
    """As a profiler, raise at the next call at which that is safe. Python then removes it."""
    if event == "call" and not _drops_exceptions(frame) and not _coordinates(frame.f_back):
        raise KeyboardInterrupt


def _drops_exceptions(frame: FrameType | None) -> bool:
    return frame is not None and any(
        caller.f_code.co_name == "__del__"
        or str(caller.f_globals.get("__name__")).startswith(_CALLED_BACK)
        for caller, _ in walk_stack(frame)
    )


def _coordinates(frame: FrameType | None) -> bool:
    return frame is not None and any(
        f"{caller.f_globals.get('__name__')}.{caller.f_code.co_qualname}".startswith(_COORDINATING)
        for caller, _ in walk_stack(frame)
    )
