"""What the commands need to know of the terminal, and how they warn."""

import sys

from binequal.words import CLUB, HEART


def warn(message: str) -> None:
    """Print one line on standard error."""
    print("binequal:", " ".join(message.splitlines()), file=sys.stderr)


def can_print_cards() -> bool:
    """Say whether the encoding of standard output has the suits."""
    return bool((CLUB + HEART).encode(sys.stdout.encoding or "ascii", "ignore"))
