"""The trusted core: check a certificate from the definitions, with the standard library alone.

docs/reference/certificates.md specifies the format, and docs/mathematics/deciding.md proves the
refutation rules.
"""

import re
from dataclasses import dataclass
from typing import Literal

from verify.checker.insertion import check_insertion
from verify.checker.potentials import check_potentials
from verify.checker.reading import Invalid, Malformed, Undecided, field, items, typed
from verify.checker.refutation import check_refutation


@dataclass(frozen=True)
class Result:
    """What a check found. It is true only if the certificate proves its verdict.

    `least` is true only if the certificate also proves that no insertion is shorter.
    """

    status: Literal["valid", "invalid", "malformed", "unknown"]
    reason: str
    least: bool = False

    def __bool__(self) -> bool:
        return self.status == "valid"


def check(certificate: object) -> Result:
    """Check a certificate, given as parsed JSON, and name the first thing that is wrong with it.

    >>> certificate = {
    ...     "format": "binequal/1", "verdict": "equalizable", "words": ["0110", "1010"],
    ...     "insert": "0", "gaps": [[], [], [["0", 1]], [], []], "length": 5, "offsets": [0, 2]}
    >>> check(certificate).status
    'valid'
    >>> check({**certificate, "length": 6}).reason
    'the length is given as 6, but the insertion makes it 5'
    """
    names: dict[str, str] = {}
    try:
        if field(certificate, "format", str) != "binequal/1":
            raise Malformed('"format" must be "binequal/1"')
        assert isinstance(certificate, dict)
        names = _names(certificate)
        return _proved(certificate)
    except Malformed as error:
        return Result("malformed", str(error))
    except Invalid as error:
        quoted = {repr(letter): repr(name) for letter, name in names.items()}
        return Result("invalid", re.sub("'[^']+'", lambda m: quoted.get(m[0], m[0]), str(error)))
    except Undecided as error:
        return Result("unknown", str(error))


def _names(certificate: dict[str, object]) -> dict[str, str]:
    """Return the names of the letters. They must differ, or they would misstate what is proved."""
    if "names" not in certificate:
        return {}
    names: dict[str, str] = field(certificate, "names", dict)
    for letter, name in names.items():
        readable = typed(name, str, "a name").isprintable() and name.split() == [name]
        if len(typed(letter, str, "a letter")) != 1 or not readable:
            raise Malformed('"names" must give single letters printable names without spaces')
    letters = set(names).union(field(certificate, "insert", str), *items(certificate, "words", str))
    if len({names.get(letter, letter) for letter in letters}) < len(letters):
        raise Invalid("two letters have the same name")
    return names


def _groups(certificate: dict[str, object], words: list[str]) -> list[int]:
    """Return the group of each word, as the index of its first word. No labels mean one group."""
    if "groups" not in certificate:
        return [0] * len(words)
    labels = items(certificate, "groups", str)
    if len(labels) != len(words) or "" in labels:
        raise Malformed('"groups" must have one label for each word, and none may be empty')
    if len(set(zip(words, labels))) > len(set(words)):
        raise Malformed('"groups" gives the same word two labels')
    first: dict[str, int] = {}
    return [first.setdefault(label, j) for j, label in enumerate(labels)]


def _proved(certificate: dict[str, object]) -> Result:
    verdict = field(certificate, "verdict", str)
    if verdict == "unknown":
        raise Undecided(f"it claims nothing: {field(certificate, 'reason', str)[:300]!r}")
    if verdict not in ("equalizable", "not-equalizable"):
        raise Malformed(f"the verdict {verdict[:40]!r} is not that of a certificate")
    words = items(certificate, "words", str)
    insert = set(field(certificate, "insert", str))
    if len(words) < 2 or any(len(word) != len(words[0]) for word in words):
        raise Malformed('"words" must be two or more words of equal length')
    groups = _groups(certificate, words)
    several = len(set(groups)) > 1
    goal = "equalizable with the groups kept apart" if several else "equalizable"
    if verdict == "not-equalizable":
        check_refutation(field(certificate, "refutation", dict), words, insert, groups)
        return Result("valid", f"not {goal}, by insertions of any length")
    length = check_insertion(certificate, words, insert, groups)
    if "potentials" not in certificate:
        return Result("valid", f"{goal} at length {length}")
    if several:
        raise Malformed('"potentials" are for two words in one group')
    check_potentials(items(certificate, "potentials", list), words, insert, length)
    if not field(certificate, "least", bool):
        raise Invalid('the potentials prove the length least, but "least" is false')
    return Result("valid", f"equalizable at length {length}, and at no smaller length", True)
