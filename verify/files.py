"""Write a file whole or not at all."""

import os
from pathlib import Path

PARTIAL = ".partial"


def write_atomically(path: Path, text: str) -> None:
    """Replace the file in one step; if the write fails, what was there is still there."""
    if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
        path.write_text(text, encoding="utf-8")
        return
    partial = path.with_name(f"{path.name}.{os.getpid()}{PARTIAL}")
    try:
        partial.write_text(text, encoding="utf-8", newline="\n")
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
