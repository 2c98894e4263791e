"""The groups of an answer: which words each has, and what it is called."""

from collections.abc import Iterable

from binequal import Certificate
from verify.reading.notation import abbreviated

APART = " with the groups kept apart"


def has_labels(answer: Certificate) -> bool:
    """Say whether there is a label for each word. The answer need not have been checked."""
    labels = answer.get("groups")
    return isinstance(labels, list) and len(labels) == len(answer["words"])


def members(answer: Certificate) -> dict[str, list[int]]:
    """Return the indices of the words under each label. Without labels, they are all under "".

    >>> members({"words": ["01", "11", "10"], "groups": ["a", "b", "a"]})
    {'a': [0, 2], 'b': [1]}
    """
    labels = answer["groups"] if has_labels(answer) else [""] * len(answer["words"])
    found: dict[str, list[int]] = {}
    for j, label in enumerate(labels):
        found.setdefault(str(label), []).append(j)
    return found


def shown_label(label: str) -> str:
    """Return a label, in quotes if it could be taken for a part of a sentence."""
    return abbreviated(label) if label.isalnum() else repr(abbreviated(label))


def labels_among(answer: Certificate, among: Iterable[int]) -> list[str]:
    """Return the labels of some words as they are shown, each once, if there are several groups."""
    if len(members(answer)) < 2:
        return []
    return [shown_label(label) for label in dict.fromkeys(answer["groups"][j] for j in among)]


def unequal_group(answer: Certificate) -> list[int]:
    """Return the words of the first group in which the counts of a refutation differ."""
    counts = answer["refutation"]["counts"]
    return next(x for x in members(answer).values() if len({counts[j] for j in x}) > 1)
