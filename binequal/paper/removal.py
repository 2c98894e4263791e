"""O-removal (Theorem 11)."""

import re


def remove_os(word: str) -> str:
    """Return the core of a word: the ABX-sequence that is left without its Os.

    >>> remove_os("AOXBOAOOBX")
    'AXBABX'
    """
    return word.replace("O", "")


def longest_o_run(word: str) -> int:
    """Return the length of the longest run of Os, read cyclically, in a word with another letter.

    >>> longest_o_run("OAOBO")
    2
    """
    return max(map(len, re.findall("O+", word + word)), default=0)
