"""Lists of JSON objects that stay in a file, and results that are written without loading them."""

import json
import threading
import weakref
from collections.abc import Iterable, Iterator, Sequence
from operator import eq
from typing import IO, Any, NoReturn

Span = tuple[int, int]  # where a text starts in a file, and its bytes


class Spool:
    """An open file of JSON texts. It is closed when nothing refers to it any more."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._lock = threading.Lock()
        weakref.finalize(self, file.close)

    def append(self, values: Iterable[object]) -> list[Span]:
        """Write values at the end of an unbuffered file, and return where they are."""
        spans = []
        with self._lock:
            end = self._file.seek(0, 2)
            for value in values:
                text = json.dumps(value).encode()
                spans.append((end, len(text)))
                end += len(text)
                while text:
                    text = text[self._file.write(text) :]
        return spans

    def text(self, span: Span) -> str:
        with self._lock:
            self._file.seek(span[0])
            return self._file.read(span[1]).decode()


class Spooled(list[Any]):
    """A read-only list whose entries are parsed when they are asked for; `list()` loads them all.

    It derives from `list` only so that `json` takes it.
    """

    def __init__(self, spool: Spool, spans: list[Span]) -> None:
        self._spool = spool
        self._spans = spans

    def __len__(self) -> int:
        return len(self._spans)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return list(Spooled(self._spool, self._spans[index]))
        return json.loads(self._spool.text(self._spans[index]))

    def __iter__(self) -> Iterator[Any]:
        return map(json.loads, self.texts())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, list) and len(self) == len(other) and all(map(eq, self, other))

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __add__(self, other: list[Any]) -> list[Any]:
        return [*self, *other]

    def __radd__(self, other: list[Any]) -> list[Any]:
        return [*other, *self]

    def __reduce_ex__(self, _: Any) -> tuple[Any, ...]:
        return list, (self[:],)

    def __repr__(self) -> str:
        return f"<{len(self):,} entries in a file>"

    def copy(self) -> list[Any]:
        return list(self)

    def index(self, *arguments: Any) -> int:
        return Sequence.index(self, *arguments)

    def texts(self) -> Iterator[str]:
        """Yield the JSON of each entry."""
        return map(self._spool.text, self._spans)

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("this list stays in a file, and is read-only: take list() of it first")

    # These go through the entries, where the methods of `list` would find an empty list.
    __contains__ = Sequence.__contains__
    __reversed__ = Sequence.__reversed__
    count = Sequence.count
    append = clear = extend = insert = pop = remove = reverse = sort = _refuse
    __setitem__ = __delitem__ = __iadd__ = __imul__ = __mul__ = __rmul__ = _refuse


def json_line(value: object) -> Iterator[str]:
    """Yield what `json.dumps` returns, and a line feed, with one spooled entry at a time.

    >>> "".join(json_line({"lengths": [{"n": 3}]}))
    '{"lengths": [{"n": 3}]}\\n'
    """
    yield from _pieces(value) if _has_spooled(value) else [json.dumps(value)]
    yield "\n"


def _has_spooled(value: object) -> bool:
    rows = value.get("lengths") if isinstance(value, dict) else None
    return any(isinstance(entry, Spooled) for row in rows or () for entry in row.values())


def _pieces(value: object) -> Iterator[str]:
    if isinstance(value, dict) and value:
        for index, (name, entry) in enumerate(value.items()):
            yield f"{', ' if index else '{'}{json.dumps(name)}: "
            yield from _pieces(entry)
        yield "}"
    elif isinstance(value, list) and value:
        entries = zip(value.texts()) if isinstance(value, Spooled) else map(_pieces, value)
        for index, pieces in enumerate(entries):
            yield ", " if index else "["
            yield from pieces
        yield "]"
    else:
        yield json.dumps(value)
