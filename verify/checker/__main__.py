"""Check files of certificates with the standard library alone: python -m verify.checker FILE...

A file has one JSON value or several. Of a list, and of a result that holds "certificates", each
certificate is checked, and nothing else. The exit statuses are those of `binequal check`.
"""

import glob
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from verify.checker import Result, check

_STATUS = {"malformed": 2, "invalid": 1, "unknown": 3, "valid": 0}  # the worst comes first
_NOT_BLANK = re.compile(r"\S")
_QUESTION = ("words", "groups", "insert", "names")


def main(names: list[str]) -> int:
    """Print the question and the result of each certificate, and return the exit status."""
    if not names or {"-h", "--help"} & set(names):
        print(__doc__)
        return 0 if names else 2
    statuses = []
    encoding = sys.stdout.encoding
    for path in (path for name in names for path in _paths(name)):
        for question, result in _results(Path(path)):
            line = f"{path}: {result.status}: {question}{result.reason}"
            print(line.encode(encoding, "backslashreplace").decode(encoding))
            statuses.append(result.status)
    print(f"{statuses.count('valid')} of {len(statuses)} valid.")
    return next(code for status, code in _STATUS.items() if status in statuses)


def _paths(name: str) -> list[str]:
    """Expand a pattern, which the shells of Windows do not."""
    matches = [] if Path(name).exists() else glob.glob(name.replace("[", "[[]"))  # noqa: PTH207
    return sorted(matches) or [name]


def _results(path: Path) -> Iterator[tuple[str, Result]]:
    try:
        certificates = list(_certificates(_values(path.read_bytes())))
    except (OSError, ValueError, RecursionError) as error:
        yield "", Result("malformed", f"give a file of JSON, unpacked: {error}")
        return
    for certificate in certificates:
        fields = certificate if isinstance(certificate, dict) else {}
        question = {key: fields[key] for key in _QUESTION if key in fields}
        yield f"{json.dumps(question)}: ", check(certificate)


def _values(content: bytes) -> list[object]:
    """Return the JSON values of a file, which may be in UTF-8, UTF-16 or UTF-32."""
    text = content.decode(json.detect_encoding(content))
    decoder = json.JSONDecoder(object_pairs_hook=_object)
    values = []
    end = 0
    while start := _NOT_BLANK.search(text, end):
        value, end = decoder.raw_decode(text, start.start())
        values.append(value)
    return values


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Refuse a repeated field: a person could read one value while the checker reads the other."""
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a field appears twice in one object")
    return dict(pairs)


def _certificates(value: object) -> Iterator[object]:
    """Yield at least one value to check, so that an empty file or list is malformed."""
    if isinstance(value, dict) and "certificates" in value and "insert" not in value:
        value = value["certificates"]
    if isinstance(value, list) and value:
        for entry in value:
            yield from _certificates(entry)
    else:
        yield value


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
