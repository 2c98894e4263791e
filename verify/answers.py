"""Answers on their way to a user: none passes without the checker."""

from binequal import Certificate, decide, limits
from binequal.certificate import unknown
from binequal.words import alphabet, read_words
from verify.checker import check


class Rejected(Exception):
    """The checker rejected an answer of our own. That is a bug, and never a "no"."""


def checked(answer: Certificate) -> Certificate:
    """Return the answer if the checker accepts it, and "unknown" if it is too large to check."""
    result = check(answer)
    if result or answer["verdict"] == "unknown":
        return answer
    if result.status == "unknown":
        return unknown(answer["words"], answer["insert"], result.reason)
    raise Rejected(f"the checker rejected the answer for {answer['words']}: {result.reason}")


def discardable(u: str, v: str, timeout: float = limits.DEFAULT_TIMEOUT) -> dict[str, Certificate]:
    """Return, for each letter of the words, the checked answer when it may not be inserted."""
    letters = alphabet(read_words([u, v])[0])
    return {c: checked(decide([u, v], without=c, timeout=timeout)) for c in letters}
