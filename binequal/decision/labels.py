"""The labels that put words into groups."""

import operator
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, SupportsIndex

from binequal.words import InputError

Label = str | SupportsIndex


def read_labels(given: Iterable[Label], words: Sequence[str]) -> list[str]:
    """Return a string for each word, or refuse labels that do not ask a clear question.

    >>> read_labels([0, 0, "and"], ["1001", "1010", "0110"])
    ['0', '0', 'and']
    """
    unordered = isinstance(given, str | bytes | bytearray | Set | Mapping)
    if unordered or not isinstance(given, Iterable) or getattr(given, "shape", None) == ():
        raise InputError(
            f"give the groups as a list with a label for each word, not as {type(given).__name__}"
        )
    values = list(given)
    if len(values) != len(words):
        raise InputError(
            f"there are {len(words)} words, but {len(values)} "
            f"label{'' if len(values) == 1 else 's'}: give one label for each word"
        )
    labels = [_text(value, number) for number, value in enumerate(values, 1)]
    as_strings = {label for label, value in zip(labels, values) if isinstance(value, str)}
    for label, value in zip(labels, values):
        if label in as_strings and not isinstance(value, str):
            raise InputError(f"the labels {label} and {label!r} are both given: write them alike")
    for j, word in enumerate(words):
        if labels[first := words.index(word)] != labels[j]:
            raise InputError(
                f"words {first + 1} and {j + 1} are the same, but have the labels "
                f"{labels[first]!r} and {labels[j]!r}; no insertion can tell them apart, so "
                "correct one of the words or labels"
            )
    return labels


def _text(label: Any, number: int) -> str:
    if getattr(label, "shape", None) == ():  # a NumPy scalar
        label = label.item()
    try:
        text = str.__str__(label) if isinstance(label, str) else f"{operator.index(label):d}"
    except (TypeError, ValueError):
        raise InputError(
            f"labels must be strings or integers, but label {number} is a {type(label).__name__}"
        ) from None
    if not text.strip():
        raise InputError(f"label {number} is empty: give each word the label of its group")
    if not text.isprintable() or text != text.strip():
        raise InputError(
            f"label {number}, {text!r}, has an invisible character or a space at an end: remove it"
        )
    return text
