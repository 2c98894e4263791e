"""A run folder: run.json, a sealed file for each finished chunk, and result.json.

Files are replaced atomically, and not flushed to the disk: one that a power cut leaves incomplete
fails its seal, and its chunk is redone. A file with a sound seal is never taken for damage.

If a stored chunk fails when it is run again, that record goes under failures/. There it hides the
chunk, which is kept for when the code has been mended.
"""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, Self

from filelock import FileLock, Timeout

from binequal import InputError
from binequal.certificate import FORMAT
from verify.checker.reading import Malformed
from verify.runs.job import Chunk, ChunkRecord, RunResult, RunStopped
from verify.runs.manifest import KINDS, Manifest
from verify.schema.runs import ChunkFile, RunFile
from verify.schema.shapes import fits
from verify.storage.files import first_bytes, not_ours, remove_temporary_files, write_atomically
from verify.storage.seals import read_sealed, write_sealed
from verify.storage.spool import json_line

MANIFEST = "run.json"
RESULT = "result.json"
LOCK = ".lock"
CHUNKS = "chunks"
FAILURES = "failures"
REPEAT = "repeat the run's command to write it again"
_LATER = "was written by a later version of binequal: upgrade to read it"
# What Jupyter and the file managers of macOS and Windows put into a folder unasked.
_CLUTTER = (".ipynb_checkpoints", ".DS_Store", "Thumbs.db", "desktop.ini")
_LOCK_SECONDS = 2  # long enough for the workers of a killed run to exit


class Stored(NamedTuple):
    """A chunk's record, and the hash of the sources that made it."""

    record: ChunkRecord
    sources: str


class Folder:
    """The stored chunks of one run."""

    def __init__(self, path: Path, manifest: Manifest) -> None:
        self.path = path
        self.manifest = manifest
        self._locked = self._begun = False

    @classmethod
    def read(cls, path: Path) -> Self:
        """Open a folder for reading, whatever code wrote it."""
        if manifest := stored_manifest(path):
            return cls(path, manifest)
        if not (path / MANIFEST).is_file() and not (path / CHUNKS).is_dir():
            raise InputError(f"{path} is not a run folder: it has no {MANIFEST}")
        raise InputError(f"{path / MANIFEST} is missing or damaged: {REPEAT}")

    @classmethod
    @contextmanager
    def claim(cls, path: Path, manifest: Manifest) -> Iterator[Self]:
        """Lock a folder, and begin to write to it."""
        with cls.locked(path, manifest) as folder:
            folder.begin()
            yield folder

    @classmethod
    @contextmanager
    def locked(cls, path: Path, manifest: Manifest) -> Iterator[Self]:
        """Lock a folder. One that belongs to another run is refused untouched."""
        folder = cls(path, manifest)
        folder._check_run()
        folder._check_files()
        path.mkdir(parents=True, exist_ok=True)
        lock = FileLock(path / LOCK)
        try:
            # Without locks the run goes on: its files are replaced whole, and each names its run.
            if _can_lock(path / LOCK):
                lock.acquire(timeout=_LOCK_SECONDS)
        except Timeout:
            raise InputError(f"{path} is in use by another run") from None
        try:
            folder._check_run()  # another run may have begun here since the first check
            folder._locked = lock.is_locked
            yield folder
        finally:
            lock.release()

    def begin(self) -> None:
        """Put this run's description in place, and remove the result of the last."""
        (self.path / RESULT).resolve().unlink(missing_ok=True)
        write_sealed(self.path / MANIFEST, self.manifest.to_json())
        (self.path / CHUNKS).mkdir(exist_ok=True)
        if self._locked:
            remove_temporary_files(self.path)
            remove_temporary_files(self.path / CHUNKS)
        self._begun = True

    def load(self, chunk: Chunk) -> Stored | None:
        """Return a chunk, or its later failure; None if missing, damaged or from another run."""
        return self._load(chunk, FAILURES if self.has_later_failure(chunk) else CHUNKS)

    def has_later_failure(self, chunk: Chunk) -> bool:
        """Say whether the chunk failed when it was run again."""
        return self.file(chunk, FAILURES).exists()

    def before_failure(self, chunk: Chunk) -> Stored | None:
        """Return the chunk that such a failure hides."""
        return self._load(chunk, CHUNKS)

    def forgot_a_failure(self) -> bool:
        """Say whether the result is "failed", and no chunk is. Version 0.5.0 left such folders."""
        result = self.path / RESULT
        opening = f'{self._opening()}"verdict": "failed"'.encode()
        if not result.is_file() or not first_bytes(result).startswith(opening):
            return False
        chunks = filter(None, map(self.load, self.manifest.chunks()))
        return not any(stored.record["failures"] for stored in chunks)

    def _load(self, chunk: Chunk, place: str) -> Stored | None:
        data = self._sealed(chunk, place)
        if not data or chunk.n not in self.manifest.chunk_counts:
            return None
        run = str(data.get("run"))
        current = run == self.manifest.identity(chunk.n)
        sources = data.get("sources") if current else self.manifest.old_identities.get(run)
        if not sources:
            return None
        if not (fits(data, ChunkFile) and fits(data["record"], KINDS[self.manifest.kind].record)):
            raise InputError(f"{self.file(chunk, place)} {_LATER}, or move it away")
        return Stored(data["record"], sources)

    def reload(self, chunk: Chunk) -> Stored:
        """Return a chunk that was there a moment ago."""
        if stored := self.load(chunk):
            return stored
        raise RunStopped(f"{self.file(chunk)} was changed or removed during the run")

    def store(self, chunk: Chunk, stored: Stored) -> None:
        """Record a finished chunk."""
        self._write(chunk, stored, CHUNKS)
        self.remove_later_failure(chunk)

    def store_later_failure(self, chunk: Chunk, stored: Stored) -> None:
        """Record that a stored chunk failed when it was run again."""
        (self.path / FAILURES).mkdir(exist_ok=True)
        self._write(chunk, stored, FAILURES)

    def remove_later_failure(self, chunk: Chunk) -> None:
        if self.has_later_failure(chunk):
            self.file(chunk, FAILURES).unlink()

    def remove_chunks(self) -> None:
        """Remove the run's chunks. `locked` has made sure that their files are ours."""
        for chunk in self.manifest.chunks():
            self.file(chunk).unlink(missing_ok=True)
            self.remove_later_failure(chunk)

    def store_result(self, result: RunResult) -> None:
        """Write the result as `--json` prints it."""
        if not self._is_our_result():
            raise FileExistsError(errno.EEXIST, f"another {RESULT} has been put there")
        if not self._begun:
            self.begin()
        write_atomically(self.path / RESULT, json_line(result))

    def file(self, chunk: Chunk, place: str = CHUNKS) -> Path:
        return self.path / place / f"{chunk.name}.json"

    def _write(self, chunk: Chunk, stored: Stored, place: str) -> None:
        run = self.manifest.identity(chunk.n)
        record, sources = stored
        data = ChunkFile(run=run, chunk=chunk.name, record=record, sources=sources)
        write_sealed(self.file(chunk, place), data)

    def _sealed(self, chunk: Chunk, place: str) -> dict[str, Any] | None:
        """Return the content of a chunk's file, of whatever run, unless it is damaged."""
        data = read_sealed(self.file(chunk, place))
        return data if data and data.get("chunk") == chunk.name else None

    def _check_run(self) -> None:
        """Refuse a folder that holds another run, or that no run has made."""
        path = self.path
        for folder in (path, path / CHUNKS):
            if os.path.lexists(folder) and not folder.is_dir():
                raise InputError(f"{folder} is not a folder: move it, or use another folder")
        if stored := stored_manifest(path):
            self.manifest = replace(self.manifest, sources=stored.sources)
            if reason := Folder(path, stored)._obstacle_to(self):
                raise InputError(f"{path} holds a run with {reason}")
        # Without run.json, the chunks tell whose folder it is, as each names its run.
        elif not any(map(self.load, self.manifest.chunks())):
            if any(map(read_sealed, path.glob(f"{CHUNKS}/*.json"))):
                raise InputError(f"{path} holds the chunks of another run: use another folder")
            names = {x.name for x in path.glob("*") if x.suffix != ".partial"} - {LOCK, *_CLUTTER}
            if names and names.isdisjoint((MANIFEST, CHUNKS)):
                raise InputError(f"{path} is not empty, and has no {MANIFEST}: use another folder")

    def _check_files(self) -> None:
        """Refuse to replace a file that binequal did not write, or a chunk of another run."""
        manifest = self.path / MANIFEST
        lock = self.path / LOCK
        if not read_sealed(manifest) and not _starts_as(manifest, self._opening()):
            raise not_ours(manifest)
        if lock.is_symlink() or (lock.exists() and (not lock.is_file() or first_bytes(lock))):
            raise not_ours(lock)
        if not self._is_our_result():
            raise not_ours(self.path / RESULT)
        for chunk in self.manifest.chunks():
            self._check_file(chunk, CHUNKS)
            if self.has_later_failure(chunk):
                self._check_file(chunk, FAILURES)

    def _check_file(self, chunk: Chunk, place: str) -> None:
        file = self.file(chunk, place)
        if self._load(chunk, place):
            return
        if self._sealed(chunk, place):
            cause = "belongs to another run"
        elif not _starts_as(file, '{"run": "'):
            cause = "is damaged at its start, or was not written by binequal"
        else:
            return
        raise InputError(f"{file} {cause}: move it away, and repeat the command")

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
        dropped = old.chunk_counts.keys() - new.chunk_counts.keys()
        if old.shard.of > 1:
            to_raise = "merge the shards, and then raise --max-length for the merged folder"
            return f"{reason}; {other_folder if dropped else to_raise}"
        # The greatest length may be raised, and lowered again if nothing that is finished is lost.
        for n in dropped:
            if all(self.load(Chunk(n, part)) for part in range(old.chunk_counts[n])):
                return f"{reason}, and n = {n} is finished; {other_folder}"
        if any(self.load(chunk) and not wanted.load(chunk) for chunk in new.chunks()):
            return f"{reason}; a run begun by 0.2.0 or earlier cannot lower it; {other_folder}"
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
    raise InputError(f"{path / MANIFEST} {_LATER}")


def _starts_as(path: Path, opening: str) -> bool:
    """Say whether a file is absent, starts with the opening, or was cut short or zeroed in it."""
    try:
        path.stat()
    except FileNotFoundError:
        return True
    except OSError as error:
        if error.errno == errno.ELOOP:
            raise InputError(f"{path} is a link that leads to itself: remove it") from None
        raise
    if not path.is_file():
        return False
    return opening.encode().startswith(first_bytes(path)[: len(opening)].rstrip(b"\0"))


def _can_lock(path: Path) -> bool:
    """Say whether the file system has locks. Where it has none, filelock may call them held."""
    if sys.platform != "win32":
        import fcntl

        with path.open("ab") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError as error:
                return isinstance(error, BlockingIOError)  # the lock is held
    return True
