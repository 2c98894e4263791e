"""A run folder: run.json, a sealed file for each finished chunk, and result.json.

Files are replaced atomically, and not flushed to the disk: one that a power cut leaves incomplete
fails its seal, and its chunk is redone.
"""

import errno
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, Self

from filelock import FileLock, Timeout

from binequal import InputError
from binequal.certificate import FORMAT
from verify.checker.reading import Malformed
from verify.runs.job import Chunk, ChunkRecord, RunResult
from verify.runs.manifest import KINDS, Manifest
from verify.schema.runs import ChunkFile, RunFile
from verify.schema.shapes import fits
from verify.storage.files import first_bytes, not_ours, remove_temporary_files, write_atomically
from verify.storage.seals import read_sealed, write_sealed
from verify.storage.spool import json_line

MANIFEST, RESULT, LOCK, CHUNKS = "run.json", "result.json", ".lock", "chunks"
_LOCK_SECONDS = 2  # long enough for the workers of a killed run to exit
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.ENOTSUP, errno.EINVAL)


class Stored(NamedTuple):
    """A chunk's record, and the hash of the sources that made it."""

    record: ChunkRecord
    sources: str


class Folder:
    """The stored chunks of one run."""

    def __init__(self, path: Path, manifest: Manifest) -> None:
        self.path, self.manifest = path, manifest

    @classmethod
    def read(cls, path: Path) -> Self:
        """Open a folder for reading, whatever code wrote it."""
        if not (path / MANIFEST).is_file():
            raise InputError(f"{path} is not a run folder: it has no {MANIFEST}")
        if manifest := stored_manifest(path):
            return cls(path, manifest)
        raise InputError(f"{path / MANIFEST} is damaged: repeat the run's command to mend it")

    @classmethod
    @contextmanager
    def claim(cls, path: Path, manifest: Manifest) -> Iterator[Self]:
        """Lock a folder for writing. One that belongs to another run is refused untouched."""
        folder = cls(path, manifest)
        folder._check_contents()
        path.mkdir(parents=True, exist_ok=True)
        lock = FileLock(path / LOCK)
        try:
            # Without locks the run goes on: its files are replaced whole, and each names its run.
            if _can_lock(path / LOCK):
                lock.acquire(timeout=_LOCK_SECONDS)
        except Timeout:
            raise InputError(f"{path} is in use by another run") from None
        try:
            folder._check_contents()
            (path / RESULT).resolve().unlink(missing_ok=True)
            write_sealed(path / MANIFEST, folder.manifest.to_json())
            (path / CHUNKS).mkdir(exist_ok=True)
            for part in (path, path / CHUNKS) if lock.is_locked else ():
                remove_temporary_files(part)
            yield folder
        finally:
            lock.release()

    def load(self, chunk: Chunk) -> Stored | None:
        """Return a chunk, or None if it is missing, damaged or from another run."""
        data = read_sealed(self.file(chunk))
        if not fits(data, ChunkFile) or data["chunk"] != chunk.name:
            return None
        current = data["run"] == self.manifest.identity(chunk.n)
        sources = data.get("sources") if current else self.manifest.old_identities.get(data["run"])
        shaped = fits(data["record"], KINDS[self.manifest.kind].record)
        return Stored(data["record"], sources) if shaped and sources else None

    def store(self, chunk: Chunk, stored: Stored) -> None:
        """Record a finished chunk."""
        run, (record, sources) = self.manifest.identity(chunk.n), stored
        data = ChunkFile(run=run, chunk=chunk.name, record=record, sources=sources)
        write_sealed(self.file(chunk), data)

    def store_result(self, result: RunResult) -> None:
        """Write the result as `--json` prints it."""
        if not self._is_our_result():
            raise FileExistsError(errno.EEXIST, f"another {RESULT} has been put there")
        write_atomically(self.path / RESULT, json_line(result))

    def file(self, chunk: Chunk) -> Path:
        return self.path / CHUNKS / f"{chunk.name}.json"

    def _check_contents(self) -> None:
        """Refuse a folder of another run, and any file in the way that binequal did not write."""
        path, chunks = self.path, list(self.manifest.chunks())
        for folder in (path, path / CHUNKS):
            if folder.exists() and not folder.is_dir():
                raise InputError(f"{folder} is a file, not a folder")
        if stored := stored_manifest(path):
            self.manifest = replace(self.manifest, sources=stored.sources)
            if reason := Folder(path, stored)._obstacle_to(self):
                raise InputError(f"{path} holds a run with {reason}")
        elif any(x.name != LOCK and x.suffix != ".partial" for x in path.glob("*")):
            # Each chunk names its run, so a folder that lost its manifest can still be ours.
            if not any(map(self.load, chunks)):
                raise InputError(
                    f"{path} is not empty, and has no readable {MANIFEST}: use another folder"
                )
            if not _starts_as(path / MANIFEST, self._opening()):
                raise not_ours(path / MANIFEST)
        if (path / LOCK).is_symlink() or not _starts_as(path / LOCK, None):
            raise not_ours(path / LOCK)
        if not self._is_our_result():
            raise not_ours(path / RESULT)
        for chunk in chunks:
            if not _starts_as(self.file(chunk), '{"run": "') and not self.load(chunk):
                raise not_ours(self.file(chunk))

    def _obstacle_to(self, wanted: "Folder") -> str | None:
        """Say why this run cannot go on with the wanted manifest, and what to do instead."""
        old, new = self.manifest, wanted.manifest
        other_folder = "use another folder (binequal merge still reads this one)"
        if reason := old.difference(new, ignoring="max_length"):
            return f"{reason}; {other_folder}"
        if old.shard != new.shard:
            return f"shard {old.shard}, not {new.shard}; {other_folder}"
        if not (reason := old.difference(new)):
            return None
        if old.shard.of > 1:
            return f"{reason}; merge the shards, and change it for the merged folder"
        # The greatest length may be raised, and lowered again if nothing that is finished is lost.
        for n in old.chunk_counts.keys() - new.chunk_counts.keys():
            if all(self.load(Chunk(n, part)) for part in range(old.chunk_counts[n])):
                return f"{reason}, and n = {n} is finished; {other_folder}"
        if any(self.load(chunk) and not wanted.load(chunk) for chunk in new.chunks()):
            return f"{reason}, which an earlier release tied its chunks to; {other_folder}"
        return None

    def _opening(self) -> str:
        return f'{{"format": "{FORMAT}", "kind": "{self.manifest.kind}", '

    def _is_our_result(self) -> bool:
        return _starts_as(self.path / RESULT, self._opening() + '"verdict": ')


def stored_manifest(path: Path) -> Manifest | None:
    """Return the manifest of a folder, or None if it is missing or damaged."""
    if (data := read_sealed(path / MANIFEST)) is None:
        return None
    with suppress(Malformed, ValueError):
        if fits(data, RunFile) and data["kind"] in KINDS:
            return Manifest.from_json(data)
    raise InputError(f"{path / MANIFEST} is whole, but not of this version: use a later binequal")


def _starts_as(path: Path, opening: str | None) -> bool:
    """Say whether a file is absent, or is ours: it starts so, or was cut short or zeroed."""
    if not path.is_file():
        return not path.exists()
    start = first_bytes(path)
    if opening is None:
        return not start
    return opening.encode().startswith(start[: len(opening)].rstrip(b"\0"))


def _can_lock(path: Path) -> bool:
    """Ask the file system itself: filelock can report its lack of locks as a lock that is held."""
    if sys.platform != "win32":
        import fcntl

        with path.open("ab") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError as error:
                return error.errno not in _NO_LOCKS
    return True
