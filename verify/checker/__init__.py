"""The trusted core: check a certificate from the definitions, with the standard library alone.

docs/certificates.md specifies the format, and docs/deciding.md proves the refutation rules.
"""

from dataclasses import dataclass
from typing import Literal

from verify.checker.insertion import check_insertion
from verify.checker.reading import Invalid, Malformed, Undecided, field, items
from verify.checker.refutation import check_refutation

Status = Literal["valid", "invalid", "malformed", "unknown"]


@dataclass(frozen=True)
class Result:
    """What a check found. It is true only if the certificate proves its verdict."""

    status: Status
    reason: str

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
    try:
        return Result("valid", _proved(certificate))
    except Malformed as error:
        return Result("malformed", str(error))
    except Invalid as error:
        return Result("invalid", str(error))
    except Undecided as error:
        return Result("unknown", str(error))


def _proved(certificate: object) -> str:
    if field(certificate, "format", str) != "binequal/1":
        raise Malformed('"format" must be "binequal/1"')
    verdict = field(certificate, "verdict", str)
    if verdict == "unknown":
        raise Undecided(f"it claims nothing: {field(certificate, 'reason', str)[:300]!r}")
    if verdict not in ("equalizable", "not-equalizable"):
        raise Malformed(f"the verdict {verdict[:40]!r} is not that of a certificate")
    words = items(certificate, "words", str)
    insert = set(field(certificate, "insert", str))
    if len(words) < 2 or any(len(word) != len(words[0]) for word in words):
        raise Malformed('"words" must be two or more words of equal length')
    if verdict == "equalizable":
        return f"equalizable at length {check_insertion(certificate, words, insert)}"
    check_refutation(field(certificate, "refutation", dict), words, insert)
    return "not equalizable, by insertions of any length"
