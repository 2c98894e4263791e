"""Which letters of one pair can be left out."""

from binequal import Certificate, InputError, decide, limits
from binequal.certificate import FORMAT, unequal_counts
from binequal.names import Word, named_words, stand_ins, stored
from binequal.words import alphabet, read_words
from verify.recheck.own_answers import checked
from verify.schema.census import PairResult


def discardable(
    u: Word, v: Word, timeout: float = limits.DEFAULT_TIMEOUT
) -> dict[str, Certificate]:
    """Return, for each stored letter, the checked answer when it may not be inserted."""
    words = named_words([u, v])
    names = stand_ins(words)
    letters = alphabet(read_words([stored(word, names) for word in words])[0])
    if not letters:
        raise InputError("the words are empty, so there is no letter to leave out")
    return {c: checked(decide(words, without=[names.get(c, c)], timeout=timeout)) for c in letters}


def discard_verdict(answers: dict[str, Certificate]) -> PairResult:
    """Sum up the answers for the letters of one pair."""
    first = next(iter(answers.values()))
    words = first["words"]
    spare = [letter for letter, answer in answers.items() if answer["verdict"] == "equalizable"]
    undecided = [letter for letter, answer in answers.items() if answer["verdict"] == "unknown"]
    if unequal_counts(words):
        verdict = "not-permutations"
    elif spare:
        verdict = "discardable"
    elif undecided:
        verdict = "unknown"
    else:
        verdict = "counterexample"
    result: PairResult = {
        "format": FORMAT,
        "verdict": verdict,
        "words": words,
        "discardable": spare,
        "undecided": undecided,
        "certificates": list(answers.values()),
    }
    return {**result, "names": first["names"]} if "names" in first else result
