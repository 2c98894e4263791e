"""The labels that put words into groups."""

import operator
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, SupportsIndex

from binequal.names import warn_caller
from binequal.words import InputError

Label = str | SupportsIndex

# What truth tables have for an output that does not matter, as `_bare` writes it.
_DONT_CARE = re.compile(
    r"x+|[-*?_.~\u2010-\u2015\u2212\u00d7\u2217\u2717]+|d|d[./ ]?c\.?|n/?a|any|either|undefined"
    r"|unused|unspecified|\\(?:ast|star|times)|do(?:n['\u2019]?t|[-_ ]?not)[-_ ]?care"
)
_DITTO = re.compile(r"""["\u201c-\u201e\u3003]|['\u2019\u2032]{2}|ditto|do\.|idem""")
_PARTLY_BITS = re.compile(r"[01x*?-]+")
_MARKED_UP = re.compile(
    r"""(?x) (?P<mark>\*\*?|__?|~~|==|``?|\$\$?|['"]) (?P<marked>.+) (?P=mark)
    | <(?P<tag>\w+)> (?P<tagged>.+) </(?P=tag)>
    | \\(?:text|math|emph|bm|boldsymbol|underline)[a-z]* \{ (?P<argument>.+) \}
    | \\ (?P<escaped>[-*_])"""
)
_MOST_LAYERS = 6  # of markup round one label


class LabelWarning(UserWarning):
    """The labels may not put the words into the groups that were meant."""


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
    for doubt in label_doubts(labels):
        warn_caller(doubt, LabelWarning)
    return labels


def label_doubts(labels: Iterable[str]) -> list[str]:
    """Return a warning for each way in which the labels may make more groups than were meant.

    >>> label_doubts(["0", "1", "**1**"])
    ["the labels '1' and '**1**' are read as different groups: if they are one, write them alike"]
    """
    # A label from several columns has a comma between their outputs.
    bare = {label: [_bare(output) for output in label.split(",")] for label in labels}
    doubts = []
    if alike := _look_alike(bare):
        doubts.append(
            f"the labels {alike[0]!r} and {alike[1]!r} are read as different groups: "
            "if they are one, write them alike"
        )
    texts = {text for outputs in bare.values() for text in outputs}
    marks = [label for label in bare if any(_may_not_matter(x, texts) for x in bare[label])]
    if marks and len(bare) > 1:
        doubts.append(
            f"the label {marks[0]!r} is read as a group of its own, which is kept apart from the "
            "others: if it means that the output does not matter, leave out the words that have it"
        )
    if dittos := [label for label in bare if any(map(_DITTO.fullmatch, bare[label]))]:
        doubts.append(
            f"the label {dittos[0]!r} is read as a group of its own: if it is a ditto mark, "
            "write out the label that it repeats"
        )
    return doubts


def _bare(output: str) -> str:
    r"""Return an output in lower case, without quotes or the emphasis of Markdown, HTML and LaTeX.

    >>> _bare("**_X_**"), _bare(r"$\mathbf{0}$"), _bare("***")
    ('x', '0', '*')
    """
    text = unicodedata.normalize("NFKC", output).casefold().strip()
    for _ in range(_MOST_LAYERS):
        if match := _MARKED_UP.fullmatch(text):
            text = match[match.lastgroup or 0].strip()
    return text


def _look_alike(bare: Mapping[str, list[str]]) -> tuple[str, str] | None:
    """Return two different labels that may be meant as one, such as 1 and 1.0, if there are any."""
    first: dict[tuple[str, ...], str] = {}
    for label, outputs in bare.items():
        numbers = [re.sub(r"^0+(?=\d)|(?<=\d)\.0*$", "", output) for output in outputs]
        meaning = tuple({"false": "0", "true": "1"}.get(x, x) for x in numbers)
        other = first.setdefault(meaning, label)
        if other != label:
            return other, label
    return None


def _may_not_matter(text: str, texts: Set[str]) -> bool:
    """Tell whether an output, among these, could say that it or one of its bits does not matter."""
    neighbours = {"x": {"y"}, "d": {"c", "u"}, "-": {"+"}}  # beside which it is an ordinary name
    if texts & neighbours.get(text, set()):
        return False
    if _DONT_CARE.fullmatch(text):
        return True
    widths = {len(other) for other in texts if not other.strip("01")}
    return bool(_PARTLY_BITS.fullmatch(text) and text.strip("01")) and len(text) in widths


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
