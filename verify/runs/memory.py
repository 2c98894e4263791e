"""Tell a lack of memory from a fault, also where a library would end the process."""

import errno
import mmap
import os
import signal
import sys
from collections.abc import Callable
from importlib import import_module

if sys.platform != "win32":
    import resource

_AMPLE_BYTES = 4 << 30
_SPARE_BYTES = 8 << 20  # held by a trial, as the next try may need a little more
_UNMAPPED = ("failed to map segment", "cannot map zero-fill", "annot allocate memory")  # by ld.so


def is_memory_limit(error: BaseException | None) -> bool:
    """Tell whether an error means that the system refused more memory, also to load a library."""
    while error:
        if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
            return True
        if isinstance(error, ImportError | OSError) and any(x in str(error) for x in _UNMAPPED):
            return True
        if isinstance(error, SystemError) and _is_tight():  # Python had no room for the exception
            return True
        error = error.__cause__ or error.__context__
    return False


def require_room_for(load: Callable[[], object]) -> None:
    """Under a low `ulimit -v`, raise `MemoryError` if `load` would run out of memory.

    It is tried in a copy of this process. Short of memory, LLVM aborts and OpenBLAS exits with
    status 1, which would read as a failed check. Other errors are left for the real call to raise.
    """
    if sys.platform != "linux" or not _is_tight():
        return
    child = os.fork()
    if not child:
        status = 0
        try:
            os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
            with mmap.mmap(-1, _SPARE_BYTES, mmap.MAP_PRIVATE):
                load()
        except BaseException as error:
            status = 1  # if even the next line has no room
            status = int(is_memory_limit(error))
        finally:
            os._exit(status)
    try:
        _, status = os.waitpid(child, 0)
    except BaseException:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        raise
    if status:
        raise MemoryError("there is too little memory to load NumPy and Numba")


def require_room_for_numpy() -> None:
    """Do the same for importing NumPy, before a command imports the modules that need it."""
    require_room_for(lambda: import_module("numpy"))


def _is_tight() -> bool:
    if sys.platform == "win32":
        return False
    limits = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    return any(limit != resource.RLIM_INFINITY and limit < _AMPLE_BYTES for limit in limits)
