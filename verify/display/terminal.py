"""What the commands need to know of the terminal, and how they warn."""

import sys
import unicodedata

from binequal.words import CLUB, HEART

# Controls, marks such as those of direction, surrogates, no characters at all, and line breaks
_UNSAFE = ("Cc", "Cf", "Cs", "Cn", "Zl", "Zp")


def warn(message: str) -> None:
    """Print one line on standard error."""
    print("binequal:", escaped(" ".join(message.splitlines())), file=sys.stderr)


def escaped(text: str) -> str:
    r"""Spell out the characters that could steer a terminal, turn a text, or spoil XML.

    >>> print(escaped("\x1b[2J \u202e é"))
    \x1b[2J \u202e é
    """
    if text.isprintable():
        return text
    return "".join(ascii(x)[1:-1] if unicodedata.category(x) in _UNSAFE else x for x in text)


def can_print_cards() -> bool:
    """Say whether the encoding of standard output has the suits."""
    return bool((CLUB + HEART).encode(sys.stdout.encoding or "ascii", "ignore"))
