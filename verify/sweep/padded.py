"""Judge one reply of a user's function in plain Python, with the trusted checker."""

import json
import reprlib
from itertools import groupby
from typing import Any

from binequal import Certificate
from binequal.certificate import equalizable
from verify.checker import check
from verify.sweep.caller import Reply

_SHOWN = 200  # letters of a padded word in a message


class WrongReply(Exception):
    """A reply does not equalize its pair. The message says what came back, and what is wrong."""


def checked_length(u: str, v: str, insert: str, reply: Reply) -> int:
    """Return the length of the padded words, or raise `WrongReply`.

    >>> checked_length("0110", "1010", "0", ("01010", "10010"))
    5
    >>> checked_length("01", "10", "0", ("01", "100"))
    Traceback (most recent call last):
    verify.sweep.padded.WrongReply: it returned '01' and '100', which have the lengths 2 and 3
    """
    if isinstance(reply, str):
        raise WrongReply(reply)
    answer = json.loads(reply) if isinstance(reply, bytes) else _certificate(u, v, insert, reply)
    if fault := certificate_fault(u, v, insert, answer):
        raise WrongReply(f"it returned {_shown(reply)}, {fault}")
    return int(answer["length"])


def certificate_fault(u: str, v: str, insert: str, answer: Any) -> str | None:
    """Say why a certificate does not equalize this pair with these letters, if it does not."""
    if not (result := check(answer)):
        return f"which the checker does not accept: {result.reason}"
    if answer["words"] != [u, v]:
        return f"which is about the words {reprlib.repr(answer['words'])}"
    if answer["verdict"] != "equalizable":
        return "which has no insertion"
    if len(set(answer.get("groups", []))) > 1:
        return "which keeps the two words apart, in different groups"
    inserted = {letter for gap in answer["gaps"] for letter, count in gap if count}
    if banned := inserted.difference(insert):
        return f"which inserts {min(banned)!r}, though --insert is {insert}"
    return None


def _certificate(u: str, v: str, insert: str, padded: tuple[str, str]) -> Certificate:
    """Return the insertion that gives the padded words, or gives them once both are turned."""
    first, second = padded
    if not set(first + second) <= {"0", "1"}:
        fault = "which have letters other than 0 and 1"
    elif len(first) != len(second):
        fault = f"which have the lengths {len(first):,} and {len(second):,}"
    elif (offset := (second + second).find(first)) < 0:
        fault = "which are not rotations of each other"
    else:
        for turn in _turns(len(u), first, second):
            top, bottom = first[turn:] + first[:turn], second[turn:] + second[:turn]
            if (gaps := _gaps(u, v, insert, top, bottom)) is not None:
                return equalizable([u, v], insert, gaps, len(first), [0, offset], "function")
        letters = " and ".join(f"{letter}s" for letter in insert)
        fault = (
            f"which do not come from the pair by inserting the same {letters} at the same places"
        )
    raise WrongReply(f"it returned {_shown(padded)}, {fault}")


def _turns(n: int, first: str, second: str) -> list[int]:
    """Return the places where the pair could begin.

    If the words were turned, it can be taken to begin in a run of equal columns, at most n columns
    from the end of that run.
    """
    turns = [0]
    end = 0
    for _, run in groupby(zip(first, second)):
        start = end
        end = end + len(list(run))
        turns += range(max(start, end - n), end)
    return turns


def _gaps(u: str, v: str, insert: str, top: str, bottom: str) -> list[Any] | None:
    """Return the gaps of a certificate that pads u and v to these words, if there are any."""
    columns = list(zip(u, v))
    gaps: list[list[str]] = [[]]
    for above, below in zip(top, bottom):
        if len(gaps) <= len(columns) and (above, below) == columns[len(gaps) - 1]:
            gaps.append([])
        elif above == below and above in insert:
            gaps[-1].append(above)
        else:
            return None
    if len(gaps) <= len(columns):
        return None
    return [[[letter, len(list(run))] for letter, run in groupby(gap)] for gap in gaps]


def _shown(reply: tuple[str, str] | bytes) -> str:
    if isinstance(reply, bytes):
        return _abbreviated(reply.decode(), 2 * _SHOWN)
    return " and ".join(repr(_abbreviated(word, _SHOWN)) for word in reply)


def _abbreviated(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most]}... ({len(text):,} characters)"
