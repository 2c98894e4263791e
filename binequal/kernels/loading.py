"""Load a kernel that has a plain Python version, or find out that it cannot be loaded.

Nothing here imports Numba, which may be missing, disabled, or too large for the memory allowed.
"""

import hashlib
import os
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

Kernel = TypeVar("Kernel")

_AMPLE_MEMORY = 4 << 30
_SPARE_MEMORY = 200 << 20  # what a trial must leave to the rest of this process

_outcomes: dict[Callable[[], Any], Any] = {}


def if_it_loads(load: Callable[[], Kernel]) -> Kernel | None:
    """Return `load()`, or None if that fails. Either is remembered.

    `load` is a function of a module. It must call its kernel once, so that it is compiled.
    """
    if load not in _outcomes:
        kernel = None
        with suppress(Exception):  # a Numba that does not fit the system can raise anything
            if _memory_is_ample() or _loads_in_a_child(load):
                kernel = load()
        _outcomes[load] = kernel
    outcome: Kernel | None = _outcomes[load]
    return outcome


def was_tried(load: Callable[[], Any]) -> bool:
    """Say whether `if_it_loads` would return at once."""
    return load in _outcomes


def is_cached(kernel: str) -> bool:
    """Say whether the cache has code for a kernel of this package, named as module.function."""
    with suppress(OSError):
        return any(cache_folder(Path(__file__).parent).glob(f"*/{kernel}-*.nbc"))
    return False


def cache_folder(package: Path) -> Path:
    """Return the folder that is named by all the sources which a kernel of `package` could call.

    The versions of Python and Numba go into the name too, as code of other versions is not loaded.
    """
    from importlib.metadata import PackageNotFoundError, version

    from platformdirs import user_cache_dir

    digest = hashlib.sha256(sys.version.encode())
    with suppress(PackageNotFoundError):
        digest.update(version("numba").encode())
    for source in [*sorted(Path(__file__).parent.glob("*.py")), *sorted(package.glob("*.py"))]:
        digest.update(hashlib.sha256(source.read_bytes()).digest())
    base = os.environ.get("NUMBA_CACHE_DIR") or user_cache_dir("binequal")
    return Path(base, f"kernels-{digest.hexdigest()[:20]}")


def _memory_is_ample() -> bool:
    if sys.platform == "win32":
        return True
    import resource

    limits = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    return all(limit == resource.RLIM_INFINITY or limit >= _AMPLE_MEMORY for limit in limits)


def _loads_in_a_child(load: Callable[[], Any]) -> bool:
    """Short of memory, LLVM and OpenBLAS end the process, with no exception to catch."""
    code = (
        f"import mmap, sys; sys.path[:] = {list(map(str, sys.path))!r}; "
        f"spare = mmap.mmap(-1, {_SPARE_MEMORY}, mmap.MAP_PRIVATE); "
        f"from {load.__module__} import {load.__name__} as load; load()"
    )
    command = [sys.executable, "-P", "-c", code]
    trial = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, timeout=60, start_new_session=True
    )
    return trial.returncode == 0
