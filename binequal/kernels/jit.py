"""Compile with Numba, under a cache that cannot serve stale code.

Numba's own cache notices a change only in the file that defines a function. Here the cache folder
is named by a hash of every kernel source that the function could call.
"""

import hashlib
import inspect
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray
from platformdirs import user_cache_dir

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# Numba widens arithmetic to 64 bits; narrowing it again is what fills the vector registers.
int32 = cast(Callable[[Any], int], np.int32)
int64 = cast(Callable[[Any], int], np.int64)


def jit(function: Function) -> Function:
    """Compile a kernel on first use, and keep the result if there is anywhere to write it."""
    folder = _cache_folder(Path(inspect.getfile(function)).parent)
    users_choice = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = folder or users_choice
    try:
        compiler = numba.njit(cache=folder is not None, nogil=True, error_model="numpy")
        return cast(Function, compiler(function))
    finally:
        numba.config.CACHE_DIR = users_choice


@cache
def _cache_folder(package: Path) -> str | None:
    digest = hashlib.sha256()
    for source in [*sorted(Path(__file__).parent.glob("*.py")), *sorted(package.glob("*.py"))]:
        digest.update(hashlib.sha256(source.read_bytes()).digest())
    base = os.environ.get("NUMBA_CACHE_DIR") or user_cache_dir("binequal")
    folder = Path(base, f"kernels-{digest.hexdigest()[:20]}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder) as probe:
            probe.write(bytes(1 << 20))  # a full disk is as good as a read-only one
    except OSError:
        return None
    return str(folder)
