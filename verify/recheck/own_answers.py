"""Every answer that a command prints or stores passes the checker first."""

from binequal import Certificate
from binequal.certificate import unknown
from binequal.words import shown_word
from verify.checker import check


class WrongAnswer(Exception):
    """The checker rejected an answer of our own. That is a bug, and never a "no"."""


def checked(answer: Certificate) -> Certificate:
    """Return the answer if the checker accepts it, and "unknown" if it is too large to check."""
    result = check(answer)
    if result or answer["verdict"] == "unknown":
        return answer
    if result.status == "unknown":
        withheld = unknown(answer["words"], answer["insert"], result.reason)
        if "groups" in answer:
            withheld["groups"] = answer["groups"]
        if "names" in answer:
            withheld["names"] = answer["names"]
        return withheld
    words = [shown_word(word, answer.get("names", {})) for word in answer["words"]]
    groups = f" in the groups {answer['groups']}" if "groups" in answer else ""
    raise WrongAnswer(f"the checker rejected the answer for {words}{groups}: {result.reason}")
