"""A user's function, named as FILE.py:FUNCTION or package.module:function.

It is imported and called only in a process of its own, that of caller.py. So it cannot disturb the
check, it can be stopped whatever it does, and each run loads the files that are there today.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from binequal import InputError
from verify.runs.job import RunStopped
from verify.sweep import caller
from verify.sweep.caller import Reply

FORMS = "FILE.py:FUNCTION or package.module:function"

_CRASHES = ("SIGSEGV", "SIGABRT", "SIGFPE", "SIGILL", "SIGBUS")  # the others come from outside
_EXIT_SECONDS = 5


@dataclass(frozen=True)
class Function:
    """What any worker needs to load the same function."""

    method: str  # as the user named it
    place: str  # the absolute path of the file, or the name of the module
    name: str
    source: bytes | None  # of the file, which a worker therefore need not have
    folder: str  # where its imports are looked for first
    run: bytes  # tells this run from the last, for which a worker may still have a process
    file_hash: str = ""


class _Ended(Exception):
    """The function's process has ended. The message says how."""


def split_method(method: str) -> tuple[str, str]:
    """Return the file or the module, and the name of the function. Nothing is loaded.

    >>> split_method("./tools/mine.py:equalize")
    ('tools/mine.py', 'equalize')
    """
    place, _, name = method.rpartition(":")
    if not _is_dotted_name(name) or not (place.endswith(".py") or _is_dotted_name(place)):
        raise InputError(f"{method!r} does not name a function: write {FORMS}")
    if place == "__main__":
        raise InputError(f"the function runs in another process: name its file, as FILE.py:{name}")
    return Path(place).as_posix(), name


def load(method: str) -> Function:
    """Find the function and try to load it. Raise `InputError` with the cause if that fails."""
    place, name = split_method(method)
    source = None
    folder = Path.cwd()
    if place.endswith(".py"):
        try:
            source = Path(place).read_bytes()
        except OSError as error:
            raise InputError(f"cannot load {method}: {place}: {error.strerror}") from None
        file = Path(place).resolve()
        place = str(file)
        folder = file.parent
    function = Function(method, place, name, source, str(folder), os.urandom(8))
    try:
        process = _Process(function)
    except RunStopped as error:
        raise InputError(f"cannot load {method}: {error}") from None
    process.close()
    return replace(function, file_hash=process.file_hash)


def call(function: Function, firsts: list[str], seconds: list[str]) -> list[Reply]:
    """Return the function's reply for each pair, up to the first on which it ends its process."""
    try:
        return _ask(function, firsts, seconds)
    except _Ended as error:
        first_ending = error
    replies: list[Reply] = []
    for u, v in zip(firsts, seconds):
        try:
            replies += _ask(function, [u], [v])
        except _Ended as error:
            return [*replies, f"it ended its process, {error}"]
    raise RunStopped(
        f"the function ended its process, {first_ending}, but not when its pairs were tried singly"
    )


def close() -> None:
    """End the process that this thread has for a function, if it has one."""
    if process := vars(_kept).pop("process", None):
        process.close()


_kept = threading.local()  # each thread of a worker keeps one process from chunk to chunk


def _ask(function: Function, firsts: list[str], seconds: list[str]) -> list[Reply]:
    process = getattr(_kept, "process", None)
    if not process or process.function != function:
        close()
        process = _Process(function)
        _kept.process = process
    try:
        replies: list[Reply] = process.ask((firsts, seconds))
    except BaseException:
        close()
        raise
    return replies


class _Process:
    """A process that has loaded the function."""

    def __init__(self, function: Function) -> None:
        self.function = function
        command = [sys.executable, "-P", caller.__file__]
        self._child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        try:
            self.file_hash = self._load()
        except BaseException:
            self.close()
            raise

    def ask(self, request: object) -> Any:
        assert self._child.stdin and self._child.stdout
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            pickle.dump(request, self._child.stdin)
            self._child.stdin.flush()
            return pickle.load(self._child.stdout)
        try:
            status = self._child.wait(_EXIT_SECONDS)
        except subprocess.TimeoutExpired:
            raise RunStopped("the function's process no longer answers") from None
        if status >= 0:
            raise _Ended(f"with status {status}")
        name = next((x.name for x in signal.Signals if x == -status), f"signal {-status}")
        if name in _CRASHES:
            raise _Ended(f"by {name}")
        if name == "SIGINT":  # before it could ignore that
            raise KeyboardInterrupt
        raise RunStopped(f"the function's process was ended by {name}: is memory short?")

    def close(self) -> None:
        self._child.kill()
        self._child.wait()
        for pipe in filter(None, (self._child.stdin, self._child.stdout)):
            with suppress(OSError):
                pipe.close()

    def _load(self) -> str:
        function = self.function
        request = {
            **{key: getattr(function, key) for key in ("place", "name", "source", "folder")},
            "path": [str(folder) for folder in sys.path],
            "packages": str(Path(__file__).parents[2]),
        }
        try:
            reply: dict[str, str] = self.ask(request)
        except _Ended as error:
            reply = {"error": f"it ended its process, {error}"}
        if "error" in reply:
            raise InputError(f"cannot load {function.method}: {reply['error']}")
        if function.file_hash not in ("", reply["hash"]):
            raise InputError(
                f"a worker has another version of {function.place}: it was edited during the run, "
                "or differs on a machine of the cluster; repeat the command once all have the same"
            )
        return reply["hash"]


def _is_dotted_name(text: str) -> bool:
    return all(part.isidentifier() for part in text.split("."))
