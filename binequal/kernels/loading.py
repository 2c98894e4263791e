"""Load a kernel that has a plain Python version, or find out that it cannot be loaded.

Nothing here imports Numba, which may be missing, disabled, or too large for the memory allowed.
"""

import hashlib
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from binequal.kernels.memory import Trial, trial

Kernel = TypeVar("Kernel")

_SPARE_MEMORY = 200 << 20  # what a trial must leave to the rest of this process
_TRIAL_SECONDS = 60

_outcomes: dict[Callable[[], Any], Any] = {}
_fixed_environment: dict[str, str] = {}


def if_it_loads(load: Callable[[], Kernel]) -> Kernel | None:
    """Return `load()`, or None if that fails. Either is remembered.

    `load` must call its kernel once, so that it is compiled.
    """
    if load not in _outcomes:
        kernel = None
        with suppress(Exception):  # a Numba that does not fit the system can raise anything
            if trial(load, _SPARE_MEMORY, _TRIAL_SECONDS) in (None, Trial.LOADED):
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
    base = (_fixed_environment or os.environ).get("NUMBA_CACHE_DIR") or user_cache_dir("binequal")
    return Path(base, f"kernels-{digest.hexdigest()[:20]}")


def keep_cache_in_place() -> None:
    """Keep the kernels' cache where it is now, whatever NUMBA_CACHE_DIR is set to afterwards."""
    _fixed_environment["NUMBA_CACHE_DIR"] = os.environ.get("NUMBA_CACHE_DIR", "")
