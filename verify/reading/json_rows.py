"""Instances in JSON, or as Python prints lists and dictionaries."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Any

from binequal import InputError
from verify.reading.cells import is_missing
from verify.reading.columns import names_metadata
from verify.reading.notation import CARD, are_permutations

as_json = partial(json.dumps, ensure_ascii=False)

_BITS = "01♣♥"
_AS_ROWS = 'write a table as an array of rows, such as [{"u": "0110", "v": "1010"}]'
_TABLE_OR_WORDS = (
    "its lists could hold the words of a table, or the letters of one word each: "
    f'{_AS_ROWS}, or each word as one string, such as "10,11"'
)
_BROKEN = "it is not valid JSON: mend its commas, quotes and brackets"
_LIST = re.compile(r"([:=] ?)?(?<!\w)[\[({]([^][(){}]*+)[])}]")  # with no other inside it


def parsed(text: str) -> Any:
    """Return the array or object that a text is, in JSON or Python, or else None."""
    if not text.lstrip().startswith(("[", "{")):
        return None
    if '"' not in text:  # Python's quotes and tuples
        text = text.translate(str.maketrans("'()", '"[]'))
    try:
        return json.loads(text, object_pairs_hook=_object)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        if re.match(r"\s*[\[{] *\n", text):  # one value over several lines, which are no rows
            raise InputError(f"it is not valid JSON ({error}): mend it") from None
        return None


def json_rows(text: str) -> list[tuple[int, str]]:
    """Return the instances of a text that is one array or object, numbered from 1."""
    text = re.sub(r"(?m)^(?:```\w*|(?:#|//) .*)$", "", text)  # code fences and comments
    if not (items := parsed(text)):
        return []
    rows = items if _are_instances(items) else [items]
    return [(number, as_json(row)) for number, row in enumerate(rows, 1)]


def nested_table(row: Any) -> str | None:
    """Say which key of an object holds a table, unless there are two words beside it."""
    while isinstance(row, dict) and list(map(type, row.values())) == [dict]:
        (row,) = row.values()
    if not isinstance(row, dict) or isinstance(row.get("words"), list):
        return None
    nested = [key for key, value in row.items() if isinstance(value, dict) or _are_instances(value)]
    others = [value for key, value in row.items() if key not in nested and not names_metadata(key)]
    lengths = [len(value) for value in others if isinstance(value, str | list)]
    if not nested or len(set(lengths)) < len(lengths):
        return None
    return f"{as_json(nested[0])} holds a table, or a part of one: {_AS_ROWS}"


def table_of_lists(text: str, cells: Sequence[str]) -> str | None:
    """Say so if a row has lists inside brackets, in any language, that could be lists of words."""
    if re.search(r"[\[({][^][(){}]*+[\[({]", text):
        for (_, first), (label, second) in pairwise(_LIST.findall(" ".join(cells))):
            if _could_hold_words([first, second], labelled=bool(label)):
                broken = re.match(r'\s*\[\s*\{\s*"[^"]*"\s*:', text) and parsed(text) is None
                return _BROKEN if broken else _TABLE_OR_WORDS
    return None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1:
            raise InputError(f"an object has the key {as_json(key)} twice: rename or remove one")
    return dict(pairs)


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


def _could_hold_words(lists: Sequence[str], *, labelled: bool) -> bool:
    """Tell whether two lists could be columns or rows of words, and not only lists of letters."""
    texts = [re.findall(r"""[^\s,;'"]+""", items) for items in lists]
    cells = {cell for cell in {*texts[0], *texts[1]} if not is_missing(cell)}
    longest = max(map(len, cells), default=0)
    bits = not "".join(cells).strip(_BITS)
    quoted = lists[0].lstrip().startswith(("'", '"'))
    cards = any(re.fullmatch(CARD, cell) for cell in cells)
    if longest < (2 if quoted else 3) or cards or min(map(len, texts)) < 2:
        return False
    for rows in (list(zip(*texts)), texts):
        if all(len(set(map(len, row))) == 1 for row in rows):
            paired = any(len(set(row)) > 1 and are_permutations(row) for row in rows)
            if bits or paired or (labelled and not are_permutations(texts)):
                return True
    return bits and longest > 2
