"""O-removal (Theorem 11)."""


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
    longest = run = 0
    for letter in word + word:
        run = run + 1 if letter == "O" else 0
        longest = max(longest, run)
    return longest
