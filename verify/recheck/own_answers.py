"""Answers on their way to a user: none passes without the checker."""

import json
import os
from collections.abc import Iterator
from pathlib import Path

from binequal import Certificate, InputError, decide, limits
from binequal.certificate import FORMAT, unequal_counts, unknown
from binequal.decision.smtlib import refutation_queries
from binequal.names import Word, named_words, stand_ins, stored
from binequal.words import alphabet, read_words, shown_word
from verify.checker import check
from verify.runs.job import tell
from verify.schema.census import PairResult
from verify.storage.files import digest, not_ours, write_atomically


class Rejected(Exception):
    """The checker rejected an answer of our own. That is a bug, and never a "no"."""


def checked(answer: Certificate) -> Certificate:
    """Return the answer if the checker accepts it, and "unknown" if it is too large to check."""
    result = check(answer)
    if result or answer["verdict"] == "unknown":
        return answer
    if result.status == "unknown":
        withheld = unknown(answer["words"], answer["insert"], result.reason)
        return {**withheld, "names": answer["names"]} if "names" in answer else withheld
    words = [shown_word(word, answer.get("names", {})) for word in answer["words"]]
    raise Rejected(f"the checker rejected the answer for {words}: {result.reason}")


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
    spare, undecided = (
        [letter for letter, answer in answers.items() if answer["verdict"] == verdict]
        for verdict in ("equalizable", "unknown")
    )
    if unequal_counts(words):
        verdict = "not-permutations"
    else:
        verdict = "discardable" if spare else "unknown" if undecided else "counterexample"
    result: PairResult = {
        "format": FORMAT,
        "verdict": verdict,
        "words": words,
        "discardable": spare,
        "undecided": undecided,
        "certificates": list(answers.values()),
    }
    return {**result, "names": first["names"]} if "names" in first else result


def query_files(answer: Certificate, prefix: str) -> Iterator[tuple[str, str]]:
    """Yield the name and the text of each query that confirms a "no"."""
    key = [
        f"; The letter {json.dumps(letter)} stands for {json.dumps(name)}."
        for letter, name in answer.get("names", {}).items()
    ]
    for case, lines in refutation_queries(answer):
        short = case if len(case) < 100 else f"matching-{digest(case)[:12]}"
        yield f"{prefix}-{short}.smt2", "\n".join([*key, *lines]) + "\n"


def export_queries(answer: Certificate, folder: Path) -> None:
    """Write the queries of a "no", named by a hash of the question: a folder can hold many.

    No file is replaced. If one with another content has the name, the query gets a longer name.
    """
    folder.mkdir(parents=True, exist_ok=True)
    question = [answer["words"], answer["insert"], *filter(None, [answer.get("names")])]
    for name, text in query_files(answer, digest(question)[:12]):
        first = folder / name
        for path in (first, first.with_stem(f"{first.stem}-{digest(text)[:8]}")):
            if not os.path.lexists(path):
                write_atomically(path, text)
            if path.is_file() and path.read_bytes() == text.encode():
                break
        else:
            raise not_ours(path)
        if path != first:
            tell(f"{first} holds something else and is kept, so the query is in {path.name}")
