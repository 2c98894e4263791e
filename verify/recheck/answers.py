"""Certificates, and what they say together about one pair: which letters can be left out."""

from math import factorial
from typing import cast

from binequal import Certificate
from verify.checker import check
from verify.checker.reading import Malformed, field
from verify.recheck.findings import (
    CheckedCertificate,
    Checking,
    ConfirmedCounterexample,
    Findings,
    KnownField,
    agree,
    declared,
    invalid,
    not_checked,
)
from verify.recheck.symmetry import images
from verify.schema import census
from verify.schema.shapes import validated

LEAST = 'that a length is least, where no "potentials" prove it'
Pair = tuple[str, str]
_Answers = dict[str, CheckedCertificate]  # by the letter that may not be inserted


def check_certificate(certificate: object, where: str) -> Checking[CheckedCertificate]:
    """Check one certificate, and name those of its fields that the checker does not cover."""
    result = check(certificate)
    answer = cast(Certificate, certificate if isinstance(certificate, dict) else {})
    checked = CheckedCertificate(where, result, answer)
    yield checked
    if result:
        yield from not_checked(answer, Certificate)
        if answer["verdict"] == "equalizable" and answer.get("least", False) is not result.least:
            yield KnownField(LEAST, "least")
    return checked


def check_pair(result: census.PairResult, where: str) -> Findings:
    """Check the result of `discard U V`: its verdict and its lists follow from its certificates."""
    answers = yield from _by_letter(result, where)
    if not answers:
        return
    spare = _letters_with(answers, "equalizable")
    undecided = _letters_with(answers, "unknown")
    u, v = result["words"]
    if sorted(u) != sorted(v):
        verdict = "not-permutations"
    elif spare:
        verdict = "discardable"
    elif undecided:
        verdict = "unknown"
    else:
        verdict = "counterexample"
    stated = {"verdict": verdict, "discardable": spare, "undecided": undecided}
    faults = list(agree(result, where, "the certificates", **stated))
    yield from faults
    if verdict == "counterexample" and not faults and all(x.result for x in answers.values()):
        yield ConfirmedCounterexample(where, result["certificates"][0])


def check_counterexample(document: object, where: str) -> Checking[tuple[str, Pair] | None]:
    """Check that an entry of a census is a counterexample, with the stated number of pairs.

    Return its first word and the first pair of its class, or None if it is no counterexample.
    """
    entry = validated(document, census.ByLetter)
    answers = yield from _by_letter(entry, where)
    if not answers:
        return None
    u, v = entry["words"]
    if left := answers.keys() - _letters_with(answers, "not-equalizable"):
        yield invalid(where, f"leaving out the letter {_named(min(left), entry)} is not refuted")
        return None
    if sorted(u) != sorted(v):
        yield invalid(where, "the words are not permutations of each other")
        return None
    yield from declared(entry, census.Counterexample)
    found = images(u, v)
    pairs = len(found) * factorial(len(answers))
    faults = list(agree(entry, where, "the symmetries of the words", pairs=pairs))
    yield from faults
    if not faults and all(checked.result for checked in answers.values()):
        yield ConfirmedCounterexample(where, entry["certificates"][0])
    return u, min(found)


def _by_letter(entry: census.ByLetter, where: str) -> Checking[_Answers | None]:
    """Return, for each letter of a pair, the answer when that letter alone may not be inserted."""
    if not (certificates := entry["certificates"]):
        raise Malformed('"certificates" must be a list with one for each letter')
    found = []
    for index, certificate in enumerate(certificates):
        found.append((yield from check_certificate(certificate, f"{where}.certificates[{index}]")))
    if any(checked.result.status in ("invalid", "malformed") for checked in found):
        return None
    words = entry["words"]
    letters = set("".join(words))
    names = entry.get("names", certificates[0].get("names"))
    answers = {}
    wrong = "" if len(words) == 2 and letters else "the words are not a pair of words"
    for index, certificate in enumerate(certificates):
        insert = set(field(certificate, "insert", str))
        letter = min(letters - insert, default="")
        if certificate.get("words") != words or certificate.get("names") != names:
            wrong = wrong or f"certificate {index} is about other words"
        elif "groups" in certificate:
            wrong = wrong or f"certificate {index} is about groups, and not about a pair"
        elif insert ^ letters != {letter} or letter in answers:
            wrong = wrong or f"certificate {index} must ban one letter that no other one bans"
        answers[letter] = found[index]
    if missing := letters - answers.keys():
        wrong = wrong or f"no certificate is about the letter {_named(min(missing), entry)}"
    if wrong:
        yield invalid(where, wrong)
    return None if wrong else answers


def _letters_with(answers: _Answers, verdict: str) -> list[str]:
    return sorted(x for x, checked in answers.items() if checked.certificate["verdict"] == verdict)


def _named(letter: str, entry: census.ByLetter) -> str:
    return repr(entry["certificates"][0].get("names", {}).get(letter, letter))


def check_answer(
    answer: object, where: str, basis: str, verdict: str, insert: str | None, **stated: object
) -> Checking[Certificate | None]:
    """Check a certificate, and return it if it is the answer for which a report shows it."""
    checked = yield from check_certificate(answer, where)
    if not checked.result:
        return None
    stated = {"verdict": verdict, "insert": insert, "names": None, "groups": None, **stated}
    found = {**dict.fromkeys(stated), **checked.certificate}
    differences = list(agree(found, where, basis, **stated))
    yield from differences
    return None if differences else checked.certificate
