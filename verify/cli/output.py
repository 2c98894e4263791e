"""What the commands print, and their exit statuses."""

import os
import sys
from collections.abc import Iterable
from enum import IntEnum

from binequal import Certificate
from binequal.words import as_cards
from verify.display.groups import members
from verify.display.terminal import can_print_cards
from verify.display.witness import Spelling, by_name, witness_lines
from verify.storage.spool import json_line


class Exit(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    UNKNOWN = 3
    INTERNAL_ERROR = 4
    CLOSED_PIPE = 141  # as the shell reports SIGPIPE


STATUS = {
    **dict.fromkeys(("equalizable", "discardable", "valid", "verified"), Exit.YES),
    **dict.fromkeys(("not-equalizable", "counterexample", "not-permutations"), Exit.NO),
    **dict.fromkeys(("invalid", "failed"), Exit.NO),
    **dict.fromkeys(("malformed", "bad-input"), Exit.BAD_INPUT),
    **dict.fromkeys(("unknown", "incomplete"), Exit.UNKNOWN),
    "error": Exit.INTERNAL_ERROR,
}


def emit(data: object, lines: Iterable[str], as_json: bool) -> None:
    """Print a result, as JSON or for a person."""
    sys.stdout.writelines(json_line(data) if as_json else ["\n".join(lines), "\n"])
    sys.stdout.flush()


def spelling(answer: Certificate) -> Spelling:
    """Return how to write an answer's letters: as cards if they came so and can be printed."""
    named = by_name(answer)
    if answer.get("notation") == "cards" and can_print_cards():
        return lambda text: named(as_cards(text))
    return named


def answer_lines(answer: Certificate) -> Iterable[str]:
    """Yield a checked answer for a person."""
    if answer["verdict"] == "equalizable":
        colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
        yield from witness_lines(answer, spelling(answer), colour)
    elif answer["verdict"] == "not-equalizable":
        from verify.display.refutation import confirmation_line, refutation_lines

        yield from refutation_lines(answer, spelling(answer))
        if "confirmed" in answer or answer["refutation"]["kind"] != "counts":
            yield confirmation_line(answer)
    else:
        yield f"Unknown: {answer['reason']}."
        if len(members(answer)) > 1 and len(set(answer["insert"])) > 1:
            yield (
                "More time may not settle it. With several insertable letters, there is no proof "
                'of a "no" if the groups can each be made alike, but never while they stay apart.'
            )
