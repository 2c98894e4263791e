"""The process that calls a user's function, apart from the one that checks its results.

It is run as a script, by function.py. It reads pickled requests from standard input, and writes a
reply to each to standard output. The first names the function; each further one is a list of pairs.
"""

import hashlib
import importlib
import json
import operator
import os
import pickle
import queue
import reprlib
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import Any, BinaryIO

# The two padded words; or a certificate, as JSON; or a sentence on what the function did instead.
Reply = tuple[str, str] | bytes | str

_BITS = {0: "0", 1: "1", "0": "0", "1": "1"}
_PR_SET_PDEATHSIG = 1


def main() -> None:
    """Load the function, and answer requests until the other side closes the pipe."""
    requests, replies = _private_pipes()
    waiting: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=(requests, waiting), daemon=True).start()
    _end_with_the_parent()

    def send(reply: object) -> None:
        for stream in (sys.stdout, sys.stderr):
            with suppress(Exception):  # the function may have closed or replaced it
                stream.flush()
        try:
            pickle.dump(reply, replies)
            replies.flush()
        except OSError:  # the sweep has been stopped
            os._exit(0)

    try:
        function, file_hash = _load(**waiting.get())
    except BaseException as error:
        send({"error": _described(error)})
        return
    send({"hash": file_hash})
    while True:
        send([_reply(function, u, v) for u, v in zip(*waiting.get())])


def _private_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Leave the function an empty standard input, and send what it prints to standard error."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return requests, replies


def _receive(requests: BinaryIO, waiting: "queue.SimpleQueue[Any]") -> None:
    """Pass the requests on. End the process when they end, even if the function hangs."""
    try:
        while True:
            waiting.put(pickle.load(requests))
    finally:
        os._exit(0)


def _end_with_the_parent() -> None:
    """Leave Ctrl-C to the sweep. Linux can also end a function that lets no other thread run."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _load(
    place: str, name: str, source: bytes | None, folder: str, path: list[str], packages: str
) -> tuple[Callable[[str, str], object], str]:
    """Return the function `name` of a file or a module, and the hash of that file."""
    sys.path[:] = [packages, *path]
    for package in ("binequal", "verify"):  # first, so that no neighbour of the file hides them
        importlib.import_module(package)
    sys.path[0] = folder
    sys.argv = [place]
    sys.dont_write_bytecode = True  # Python would not notice a second edit within one second
    if source is None:
        module = importlib.import_module(place)
        file = getattr(module, "__file__", None)
        source = Path(file).read_bytes() if file and Path(file).is_file() else b""
    else:
        stem = Path(place).stem
        module = ModuleType(f"_swept_{stem}" if stem in sys.modules else stem)
        module.__file__ = place
        sys.modules[module.__name__] = module
        exec(compile(source, place, "exec"), vars(module))
    function = operator.attrgetter(name)(module)
    if not callable(function):
        raise TypeError(f"{name} is of type {type(function).__name__}, and not a function")
    return function, hashlib.sha256(source.replace(b"\r\n", b"\n")).hexdigest()


def _reply(function: Callable[[str, str], object], u: str, v: str) -> Reply:
    try:
        result = function(u, v)
        if type(result) is tuple and len(result) == 2:
            first, second = result
            if type(first) is str and type(second) is str:
                return result
        return _converted(result)
    except BaseException as error:
        return f"it raised {_described(error)}"


def _converted(result: object) -> Reply:
    with suppress(TypeError, ValueError, KeyError):
        if isinstance(result, Mapping):
            return json.dumps(dict(result), default=operator.index).encode()
        if not isinstance(result, str):
            first, second = _items(result)
            return _word(first), _word(second)
    return f"it returned {reprlib.repr(result)}, and not two words of bits or a certificate"


def _word(letters: object) -> str:
    if isinstance(letters, str):
        return "".join(letters)
    return "".join(map(_BITS.__getitem__, _items(letters)))


def _items(value: Any) -> Sequence[Any]:
    """Return a sequence, or an array as a list."""
    items = value.tolist() if hasattr(value, "tolist") else value
    if not isinstance(items, Sequence):
        raise TypeError
    return items


def _described(error: BaseException) -> str:
    """Return an exception in one line, with the innermost place where it was raised."""
    text = type(error).__name__
    with suppress(Exception):  # its own __str__ may fail
        text += f": {error!s:.300}" if str(error) else ""
    places = [
        f" ({Path(file).name}, line {line})"
        for frame, line in traceback.walk_tb(error.__traceback__)
        if (file := frame.f_code.co_filename) not in (__file__, importlib.__file__)
        and not file.startswith("<")
    ]
    return " ".join(text.split()) + "".join(places[-1:])


if __name__ == "__main__":
    main()
