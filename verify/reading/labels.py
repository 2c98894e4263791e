"""The labels that put words into groups: from a table's columns, or from a JSON row.

A label is never guessed or dropped, as every later word would then get that of its neighbour.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from binequal import InputError
from verify.reading.cells import SPACE, is_missing
from verify.reading.columns import cell_at, column_name
from verify.reading.headers import Top
from verify.reading.lines import Line


def column_labels(top: Top, columns: Sequence[int]) -> list[str]:
    """Return the label of each row: its cell, or its cells in several columns with commas."""
    labels = []
    for line in top.rows:
        cells = [cell_at(line.cells.texts, i) for i in columns]
        for i, text in zip(columns, cells):
            if not text or is_missing(text):
                found = f"the missing value {text}" if text else "no label"
                column = column_name(i, top.names)
                raise InputError(f"line {line.number} has {found} in {column}: enter one")
            if len(columns) > 1 and "," in text:
                raise InputError(f"line {line.number} has a comma in one of its labels: remove it")
        if doubt := _other_columns(line, top):
            raise InputError(
                f"line {line.number} {doubt}, so its label may be in another column: put each word "
                "and each label in one cell, as in a CSV file"
            )
        labels.append(",".join(cells))
    return labels


def field_labels(fields: Mapping[str, Any]) -> list[str] | None:
    """Return the labels in the "groups" of a JSON row, or None if it has none."""
    values = [value for key, value in fields.items() if key.lower() == "groups"]
    if not (values := [value for value in values if value is not None]):
        return None
    labels, *others = values
    if others or not isinstance(labels, list) or any(type(x) not in (int, str) for x in labels):
        raise InputError('its "groups" must be one list, with an integer or a string for each word')
    return [str(label) for label in labels]


def _other_columns(line: Line, top: Top) -> str | None:
    """Say why a row may not have the columns of the header, or else of the first row."""
    headed = bool(top.titles) and len(top.titles[-1].cells.texts) > 1
    model = top.titles[-1] if headed else top.rows[0]
    texts = line.cells.texts
    width = len(top.names or model.cells.texts)
    if headed and line.cells.separator != model.cells.separator:
        return (
            f"has another separator than line {model.number} (start that with # if it is a title)"
        )
    if any(texts[width:]) or (line.cells.separator == SPACE and len(texts) != width):
        return f"has {len(texts)} cells, and not {width}"
    if len(re.findall(r"#\S", line.text)) > "".join(texts).count("#"):
        return "has a comment with no space after its #"
    return None
