"""Bytes to text: the one place that knows about encodings and the size of files."""

import codecs
import io
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from itertools import chain
from pathlib import Path

from binequal import InputError

MAX_BYTES = 256 << 20
BLOCK = 1 << 20
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

_PACKED = {  # how a compressed file or an archive starts
    "gzip": rb"\x1f\x8b\x08",
    "bzip2": rb"BZh[1-9]1AY&SY",
    "xz": rb"\xfd7zXZ\x00",
    "Zstandard": rb"\x28\xb5\x2f\xfd",
    "7-Zip": rb"7z\xbc\xaf\x27\x1c",
    "RAR": rb"Rar!\x1a\x07",
    "tar": rb"(?s).{256}\x00ustar",
}


class _Unreadable(InputError):
    """An error that already names its file."""


def name_of(path: Path) -> str:
    """Return how a message names the file."""
    return "standard input" if str(path) == "-" else str(path)


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name before the message of any `InputError`."""
    try:
        yield
    except _Unreadable:
        raise
    except InputError as error:
        raise _Unreadable(f"{name_of(path)}: {error}") from None


def read_bytes(path: Path) -> bytes:
    """Return the bytes of a file, or of standard input for "-"."""
    return b"".join(_blocks(path))


def stream_text(path: Path) -> Iterator[str]:
    """Yield the text of a file piece by piece."""
    with naming(path):
        yield from _decoded(_blocks(path))


def decode(data: bytes) -> str:
    """Decode UTF-8, UTF-16 or UTF-32, and end every line with a line feed.

    >>> decode("01 10\\r\\n".encode("utf-16"))
    '01 10\\n'
    """
    return "".join(_decoded([data]))


def _blocks(path: Path) -> Iterator[bytes]:
    too_large = _Unreadable(f"{name_of(path)} is larger than the limit of {MAX_BYTES >> 20} MiB")
    size = 0
    try:
        if str(path) != "-" and path.stat().st_size > MAX_BYTES:
            raise too_large
        with nullcontext(sys.stdin.buffer) if str(path) == "-" else path.open("rb") as file:
            while block := file.read(BLOCK):
                size += len(block)
                if size > MAX_BYTES:
                    raise too_large
                yield block
    except OSError as error:
        raise _Unreadable(f"cannot read {name_of(path)}: {error.strerror}") from None


def _decoded(blocks: Iterable[bytes]) -> Iterator[str]:
    rest = iter(blocks)
    first = next(rest, b"")
    letters = codecs.getincrementaldecoder(_encoding(first))()
    decoder = io.IncrementalNewlineDecoder(letters, translate=True)
    line = 1
    held = ""  # the last character is held back, as the next block may change it
    for block in chain([first], rest, [b""]):
        try:
            text = decoder.decode(block, final=not block)
        except UnicodeDecodeError as error:
            line += error.object.count(b"\n", 0, error.start)
            raise InputError(
                f"line {line} is neither UTF-8 nor UTF-16 "
                f"(byte 0x{error.object[error.start]:02X}): save the file as UTF-8"
            ) from None
        if "\0" in text:
            line += text.count("\n", 0, text.index("\0"))
            raise InputError(f"line {line} has a NUL character: remove it, or give a text file")
        line += text.count("\n")
        # Files that were joined keep a byte-order mark each, and DOS ends a file with Ctrl-Z.
        text = (held + text if held else text.lstrip("\ufeff")).replace("\n\ufeff", "\n")
        yield text[:-1]
        held = text[-1:]
    yield held.removesuffix("\x1a")


def _encoding(start: bytes) -> str:
    for program, mark in _PACKED.items():
        if re.match(mark, start):
            raise InputError(f"this file is packed with {program}: unpack it first")
    if start.startswith(b"PK\x03\x04"):
        raise InputError("this is a ZIP archive or a workbook, not text: unpack an archive first")
    if start.startswith(WORKBOOK_MARKS):
        raise InputError("this is a workbook or a document, not text: give a text file")
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if 0 in start:  # UTF-16 without a mark: ASCII has its zero on one side
        side = start[1::2].count(0) > start[::2].count(0)
        high = start[side::2]  # below 0x28 for letters and suits, unlike the bytes of other text
        if 4 * sum(byte < 0x28 for byte in high) > 3 * len(high):
            return "utf-16-le" if side else "utf-16-be"
    return "utf-8"
