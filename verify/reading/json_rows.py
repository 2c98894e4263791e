"""Instances in JSON, or as Python prints lists and dictionaries."""

import json
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Any

from verify.reading.columns import names_an_aside
from verify.reading.notation import CARD, are_permutations

as_json = partial(json.dumps, ensure_ascii=False)

_BITS = "01♣♥"
_AS_ROWS = 'write a table as an array of rows, such as [{"u": "0110", "v": "1010"}]'
_TABLE_OR_WORDS = (
    "its lists could hold the words of a table, or the letters of one word each: "
    f'{_AS_ROWS}, or each word as one string, such as "10,11"'
)


def parsed(text: str) -> Any:
    """Return the array or object that a text is, in JSON or Python, or else None."""
    with suppress(ValueError, RecursionError):
        if text.lstrip().startswith(("[", "{")):
            return json.loads(text if '"' in text else text.translate(str.maketrans("'()", '"[]')))
    return None


def json_rows(text: str) -> list[tuple[int, str]]:
    """Return the instances of a text that is one array or object, numbered from 1."""
    if not (items := parsed(text)):
        return []
    rows = items if _are_instances(items) else [items]
    return [(number, as_json(row)) for number, row in enumerate(rows, 1)]


def doubt_about(row: Any) -> str | None:
    """Say why a JSON value cannot be read as one instance, if it may be a whole table."""
    while isinstance(row, dict) and list(map(type, row.values())) == [dict]:
        (row,) = row.values()
    if not isinstance(row, dict):
        return _TABLE_OR_WORDS if _is_table(row, by_keys=False) else None
    if isinstance(row.get("words"), list):
        return doubt_about(row["words"])
    if (key := _nested_table(row)) is not None:
        return f"{as_json(key)} holds a table, or a part of one: {_AS_ROWS}"
    return _TABLE_OR_WORDS if _is_table(list(row.values()), by_keys=True) else None


def _are_instances(items: object) -> bool:
    """Tell an array of instances from one instance, which is an array of words."""
    if not isinstance(items, list):
        return False
    lists = [item for item in items if isinstance(item, list) and item]
    if any(isinstance(item, dict) for item in items) or any(isinstance(x[0], list) for x in lists):
        return True
    rows = [x for x in lists if all(isinstance(word, str) and len(word) > 1 for word in x)]
    pairs = any(are_permutations(row) or not "".join(row).strip(_BITS) for row in rows)
    return len(rows) == len(items) and pairs and not are_permutations(rows)


def _nested_table(row: Mapping[str, Any]) -> str | None:
    """Return the key of a table in an object, unless there are two words beside it."""
    nested = [
        key
        for key, value in row.items()
        if isinstance(value, dict) or _are_instances(value) or _is_table(value, by_keys=False)
    ]
    others = [value for key, value in row.items() if key not in nested and not names_an_aside(key)]
    lengths = [len(value) for value in others if isinstance(value, str | list)]
    return nested[0] if nested and len(set(lengths)) == len(lengths) else None


def _is_table(items: object, *, by_keys: bool) -> bool:
    """Tell whether some lists in an array, or in the values of an object, could hold words."""
    if not isinstance(items, list):
        return False
    lists = [x for x in items if x and isinstance(x, list) and {*map(type, x)} <= {str, int}]
    return any(_could_hold_words(pair, by_keys) for pair in pairwise(lists))


def _could_hold_words(lists: Sequence[list[str | int]], by_keys: bool) -> bool:
    """Tell whether two lists could be columns or rows of words, and not only lists of letters."""
    texts = [list(map(str, items)) for items in lists]
    cells = [*texts[0], *texts[1]]
    longest, bits = max(map(len, cells)), not "".join(cells).strip(_BITS)
    if longest < (2 if isinstance(lists[0][0], str) else 3) or re.fullmatch(CARD, cells[0]):
        return False
    for rows in (list(zip(*texts)), texts):
        if all(len(set(map(len, row))) == 1 for row in rows):
            paired = any(len(set(row)) > 1 and are_permutations(row) for row in rows)
            if bits or paired or (by_keys and not are_permutations(texts)):
                return True
    return bits and longest > 2
