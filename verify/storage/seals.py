"""A sealed file is a JSON object with the SHA-256 of its other fields. That shows any damage."""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from verify.storage.documents import NotJson, read_json
from verify.storage.files import digest, write_atomically


def write_sealed(path: Path, data: Mapping[str, object]) -> None:
    """Write an object with its seal."""
    write_atomically(path, json.dumps({**data, "sha256": digest(data)}) + "\n")


def read_sealed(path: Path) -> dict[str, Any] | None:
    """Return the object, or None if the file is missing or damaged. Any other error is raised."""
    with suppress(NotJson):
        data = read_json(path) if path.is_file() else None
        if isinstance(data, dict) and data.pop("sha256", None) == digest(data):
            return data
    return None
