"""Read the result of a census that is too large for memory, leaving its counterexamples on disk."""

import json
import mmap
import secrets
from contextlib import suppress
from pathlib import Path
from typing import Any

from verify.storage.documents import DECODER, read_json
from verify.storage.spool import Span, Spool, Spooled

LARGE = 8 << 20  # bytes; a smaller file is read whole, and so is one with more outside its lists
_OPENING = b'"counterexamples": [{'
_WINDOWS = (1 << 13, 1 << 20)  # bytes in which an entry is sought


def read_result(path: Path) -> Any:
    """Return the document of a file. One that is not laid out as a run writes it is read whole."""
    with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
        if path.stat().st_size > LARGE:
            return _read_around_lists(path)
    return read_json(path)


def _read_around_lists(path: Path) -> Any:
    """Replace each list of counterexamples by a random mark, parse the rest, and put them back."""
    lists: dict[str, list[Span]] = {}
    rest = b""
    position = 0
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text:
        while position < len(text):
            opening = text.find(_OPENING, position)
            stop = len(text) if opening < 0 else opening + len(_OPENING) - 2
            if len(rest) + stop - position > LARGE:
                raise ValueError
            rest += text[position:stop]
            position = stop
            if opening >= 0:
                mark = secrets.token_hex()
                lists[mark], position = _entries(text, stop + 1)
                rest += json.dumps(mark).encode()
    result = DECODER.decode(rest.decode("ascii"))
    spool = Spool(path.open("rb"))
    for row in result["lengths"]:
        if mark := row["counterexamples"]:
            row["counterexamples"] = Spooled(spool, lists.pop(mark))
    if lists:
        raise ValueError
    return result


def _entries(text: mmap.mmap, start: int) -> tuple[list[Span], int]:
    """Return the entries of a list from its first one on, and the position after its bracket."""
    spans = []
    while True:
        size = 0
        for window in _WINDOWS:
            with suppress(json.JSONDecodeError):
                size = size or DECODER.raw_decode(text[start : start + window].decode("ascii"))[1]
        spans.append((start, size))
        start += size
        if size and text[start : start + 1] == b"]":
            return spans, start + 1
        if not size or text[start : start + 3] != b", {":
            raise ValueError
        start += 2
