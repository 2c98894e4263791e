"""File patterns that reach a command as they were typed, as they do in the shells of Windows."""

import glob
import os
from collections.abc import Iterable
from pathlib import Path

from binequal import InputError


def expand_patterns(paths: Iterable[Path]) -> list[Path]:
    """Replace each path with a * or a ? by the paths that it matches, in sorted order.

    A path that exists is never a pattern, and brackets stand for themselves. A pattern that
    matches nothing is refused.
    """
    return [match for path in paths for match in _matches(path)]


def _matches(path: Path) -> list[Path]:
    if not {"*", "?"} & set(str(path)) or os.path.lexists(path):
        return [path]
    matches = glob.glob(str(path).replace("[", "[[]"))  # noqa: PTH207  # it may be absolute
    if not matches:
        raise InputError(f"no file or folder matches {path}: check the pattern and the folder")
    return [Path(match) for match in sorted(matches)]
