"""Equalize two binary words with 0s, by a method of the caller's choice."""

from collections.abc import Callable

from binequal import limits
from binequal.binary.compact import compact_placement
from binequal.binary.shortest import shortest_placement
from binequal.certificate import (
    Certificate,
    Placement,
    inserting_one_letter,
    not_equalizable,
    unequal_counts,
)
from binequal.names import Word, named_words, stand_ins, stored
from binequal.paper.construction import paper_placement
from binequal.potentials import certified
from binequal.words import InputError, read_words

METHODS: dict[str, Callable[[str, str], Placement]] = {
    "paper": paper_placement,
    "compact": compact_placement,
    "shortest": shortest_placement,
}


def equalize(u: Word, v: Word, method: str = "auto", *, certify: bool = False) -> Certificate:
    """Return an insertion of 0s that makes `u` and `v` rotations of each other, or why not.

    A word is a string, or a sequence of integers or strings.
    `method` is "paper", "compact", "shortest" or "auto": the shortest for words that it takes,
    and the compact construction above that. With `certify`, a shortest insertion comes with
    "potentials", which prove it least. Bad input raises `InputError`.

    >>> equalize("0110", "1010")["length"]
    5
    >>> equalize([0, 1, 1, 0], [1, 0, 0, 0])["verdict"]
    'not-equalizable'
    """
    given = named_words([u, v])
    names = stand_ins(given)
    words, cards = read_words([stored(word, names) for word in given], binary=True, names=names)
    method = method_for(method, len(words[0]), certify)
    if refutation := unequal_counts(words):
        answer = not_equalizable(words, "0", refutation)
    else:
        answer = inserting_one_letter(words, "0", "0", METHODS[method](*words), method)
        if certify:
            answer = certified(answer)
    return {**answer, "notation": "cards"} if cards else answer


def method_for(method: str, n: int, certify: bool = False) -> str:
    """Return the method to use for words of `n` letters, or refuse them."""
    if certify and method in ("paper", "compact"):
        raise InputError(f"only method shortest can be certified least, not {method}")
    if certify and n > limits.CERTIFIED_LENGTH:
        raise InputError(
            f"the words have {n:,} letters, and least lengths are certified up to "
            f"{limits.CERTIFIED_LENGTH:,}"
        )
    if not isinstance(method, str) or method not in ("auto", *METHODS):
        raise InputError(f"no method {method!r}: choose auto, {', '.join(METHODS)}")
    if method == "auto":
        method = "shortest" if n <= limits.WORD_LENGTH["shortest"] else "compact"
    if n > limits.WORD_LENGTH[method]:
        most = limits.WORD_LENGTH["compact"]
        way_out = f"method compact takes up to {most:,}" if n <= most else "no method takes more"
        raise InputError(
            f"the words have {n:,} letters, and method {method} takes at most "
            f"{limits.WORD_LENGTH[method]:,}; {way_out}"
        )
    return method
