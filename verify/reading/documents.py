"""JSON documents: one in a file, or several, as in JSON lines."""

import json
import re
from pathlib import Path
from typing import Any

from binequal import InputError
from verify.reading.text import name_of, read_text

MAX_NESTING = 64

_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_BLANK = re.compile(r"\s*")


def read_json(path: Path) -> Any:
    """Return the one document of a file."""
    documents = read_documents(path)
    if len(documents) != 1:
        raise InputError(f"{name_of(path)} must hold one JSON document, not {len(documents)}")
    return documents[0]


def read_documents(path: Path) -> list[Any]:
    """Return the documents of a file."""
    text = read_text(path)
    try:
        return parse_documents(text)
    except InputError as error:
        raise InputError(f"{name_of(path)}: {error}") from None


def parse_documents(text: str) -> list[Any]:
    """Parse one or more JSON values.

    >>> parse_documents('{"a": 1}\\n[2]\\n')
    [{'a': 1}, [2]]
    """
    depth = 0
    for bracket in re.sub(r"[^\[\]{}]+", "", _STRING.sub("", text)):
        depth += 1 if bracket in "[{" else -1
        if depth > MAX_NESTING:
            raise InputError(f"the JSON is nested deeper than the limit of {MAX_NESTING}")
    decoder, documents, position = json.JSONDecoder(object_pairs_hook=_object), [], 0
    while (blank := _BLANK.match(text, position)) and blank.end() < len(text):
        try:
            document, position = decoder.raw_decode(text, blank.end())
        except json.JSONDecodeError as error:
            where = f"line {error.lineno}, column {error.colno}"
            raise InputError(f"not JSON at {where}: {error.msg}") from None
        except InputError:
            raise
        except ValueError:
            raise InputError("a number has too many digits") from None
        documents.append(document)
    if not documents:
        raise InputError("the file is empty")
    return documents


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Refuse a repeated field: a person could read one value while the checker reads the other."""
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"the field {key[:40]!r} appears twice in one object")
        fields[key] = value
    return fields
