"""The one owner of Ctrl-C: a command gets it as a `KeyboardInterrupt` on the main thread.

Z3 stops when that ends the wait for it (binequal/decision/z3_thread.py). Workers ignore the signal.
"""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from traceback import walk_stack
from types import FrameType

# Compiled code calls these, and drops their exceptions or turns them into others.
_CALLED_BACK = ("llvmlite", "numba.core.serialize")


@contextmanager
def owning_ctrl_c() -> Iterator[None]:
    """See that no interrupt is lost. A signal that is ignored, or has a handler, is left so."""
    on_main = threading.current_thread() is threading.main_thread()
    if not on_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    pressed, hook = False, sys.unraisablehook

    def handle(_: int, frame: FrameType | None) -> None:
        nonlocal pressed
        pressed = True
        if not _is_fragile(frame):
            raise KeyboardInterrupt
        sys.setprofile(_interrupt_a_call)

    def dropped(unraisable: "sys.UnraisableHookArgs") -> None:
        if unraisable.exc_type is KeyboardInterrupt:  # in a callback, such as a weak reference's
            sys.setprofile(_interrupt_a_call)
        elif not pressed:  # afterwards, the finalizers of half-made objects fail
            hook(unraisable)

    try:
        sys.unraisablehook = dropped
        signal.signal(signal.SIGINT, handle)
        yield
    except Exception as error:
        if pressed:  # an import, for one, can make an ImportError of it
            raise KeyboardInterrupt from error
        raise
    finally:
        sys.unraisablehook = hook
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _interrupt_a_call(frame: FrameType, event: str, _: object) -> None:
    """Raise in the next function that will pass it on. Python then unsets this profiler."""
    if event == "call" and not _is_fragile(frame):
        raise KeyboardInterrupt


def _is_fragile(frame: FrameType | None) -> bool:
    return frame is not None and any(
        caller.f_code.co_name == "__del__"
        or str(caller.f_globals.get("__name__")).startswith(_CALLED_BACK)
        for caller, _ in walk_stack(frame)
    )
