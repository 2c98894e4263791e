"""Each flaw of an answer, or of a result of `claims` or `prove`, gives exactly its own findings."""

from itertools import product

import pytest

from tests.verify.findings import assert_match, faults, line
from tests.verify.forgeries import yes
from tests.verify.samples import load
from verify.recheck.answers import LEAST, check_counterexample
from verify.recheck.own_answers import WrongAnswer, checked
from verify.recheck.paths import check_document
from verify.recheck.symmetry import images, least_image

PAIR = load("pair-counterexample.json")
ENTRY = load("census.json")["lengths"][-1]["counterexamples"][0]
SPARE, UNEQUAL = load("pair-discardable.json"), load("pair-not-permutations.json")
A, B, C = PAIR["certificates"]
NAMES = {"2": "20"}
VALID = [f"x.certificates[{i}]: valid" for i in range(3)]


def lines(document):
    return list(map(line, check_document(document, "x")))


def unknown(certificate):
    kept = {key: certificate[key] for key in ("format", "words", "insert")}
    return kept | {"verdict": "unknown", "reason": "a time-out"}


def too_large(certificate):
    cases = [case | {"states": 10**12} for case in certificate["refutation"]["cases"]]
    return certificate | {"refutation": certificate["refutation"] | {"cases": cases}}


def having(document, *certificates, **fields):
    return document | {"certificates": list(certificates)} | fields


def named(*certificates):
    return [certificate | {"names": NAMES} for certificate in certificates]


def as_entry(result):
    return having({"words": result["words"], "pairs": 6}, *result["certificates"])


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        (yes(), ["x: valid"]),
        (yes(least=False), ["x: valid"]),
        (yes(least=True), ["x: valid", f"not checked: {LEAST}: least"]),
        (yes(least=True, potentials=[[0, 1]] * 2), ["x: valid"]),
        (A | {"least": True}, ["x: valid", "not checked: *: least"]),
        (yes(note=1), ["x: valid", "not checked: *: note"]),
        (yes(note=1, least=True, length=4), ["x: invalid: *"]),
        (yes(certificates=[]), ["x: valid", "not checked: *: certificates"]),
        (yes(claims=[], theorems=[]), ["x: valid", "*: claims", "*: theorems"]),
        (yes(claims=[]), ["x: valid", "*: claims"]),
        (yes(theorems=[]), ["x: valid", "*: theorems"]),
        (PAIR, [*VALID, f"x: confirmed: {PAIR['words']} with 12"]),
        (having(PAIR, *named(A, B, C), names=NAMES), [*VALID, "x: confirmed*"]),
        (PAIR | {"claims": []}, ["*: claims", *VALID, "x: confirmed*"]),
        (PAIR | {"theorems": []}, ["*: theorems", *VALID, "x: confirmed*"]),
        (ENTRY, [*VALID, f"x: confirmed: {ENTRY['words']} with 12"]),
        (ENTRY | {"note": 1}, [*VALID, "not checked: *: note", "x: confirmed*"]),
        (SPARE, VALID),
        (UNEQUAL, VALID[: len(UNEQUAL["certificates"])]),
        (7, ["x: malformed: expected an object*"]),
        ([], ["x: malformed: it holds no certificate"]),
        ([[yes()], {}], ["x[0][0]: valid", 'x[1]: malformed: the field "format" is missing']),
        (
            {"verdict": "bad-input", "line": 2, "error": "odd"},
            ["x: malformed: line 2 was not answered: 'odd'"],
        ),
        (
            {"format": "binequal/1", "lengths": [{"counterexamples": [ENTRY]}]},
            [*["x.lengths[0].counterexamples[0].certificates*: valid"] * 3, "*: confirmed*"],
        ),
    ],
)
def test_all_the_findings_of_an_answer(document, expected):
    assert_match(lines(document), expected)


def by_certificates(*fields):
    return [f'x: invalid: "{field}" is *, but by the certificates it is *' for field in fields]


OTHER_WORDS = "x: invalid: certificate {} is about other words"
ONE_BAN = "x: invalid: certificate {} must ban one letter that no other one bans"
NO_PAIR = "x: invalid: the words are not a pair of words"
UNKNOWN = "x.certificates[0]: unknown: *"
TRIPLE = [x | {"words": [*x["words"], x["words"][0]]} for x in (A, B, C)]
EMPTY = yes(["", ""], "", gaps=[[]], length=0)
FIRST, *OTHERS = ENTRY["certificates"]

FLAWS = [
    (having(PAIR), ['x: malformed: "certificates" must be a list with one for each letter']),
    (having(PAIR, A | {"insert": "012"}, B), ["x.certificates[0]: invalid: *"]),
    (having(PAIR, A | {"insert": 0}, B, C), ["x.certificates[0]: malformed: *"]),
    (having(PAIR, A, B), ["x: invalid: no certificate is about the letter '2'"]),
    (having(PAIR, *named(A, B)), ["x: invalid: no certificate is about the letter '20'"]),
    (having(PAIR, *named(B, C)), ["x: invalid: no certificate is about the letter '0'"]),
    (having(PAIR, A, B, C, C), [ONE_BAN.format(3)]),
    (having(PAIR, A, A, A), [ONE_BAN.format(1)]),
    (having(PAIR, A | {"insert": "123"}, B, C), [ONE_BAN.format(0)]),
    (having(PAIR, unknown(A) | {"insert": "2"}, B, C), [UNKNOWN, ONE_BAN.format(0)]),
    (having(PAIR, unknown(A) | {"insert": "012"}, A, B, C), [UNKNOWN, ONE_BAN.format(0)]),
    (having(PAIR, A, *OTHERS), [OTHER_WORDS.format(1)]),
    (having(PAIR, A, *named(B), C), [OTHER_WORDS.format(1)]),
    (PAIR | {"names": NAMES}, [OTHER_WORDS.format(0)]),
    (having(PAIR, *TRIPLE, words=TRIPLE[0]["words"]), [NO_PAIR]),
    (having(PAIR, EMPTY, words=["", ""]), [NO_PAIR]),
    (having(PAIR, too_large(A), B, C), [UNKNOWN]),
    (having(PAIR, unknown(A), B, C), [UNKNOWN, *by_certificates("verdict", "undecided")]),
    (having(PAIR, unknown(A), B, C, verdict="unknown", undecided=["0"]), [UNKNOWN]),
    (PAIR | {"discardable": ["0"]}, by_certificates("discardable")),
    (SPARE | {"verdict": "counterexample"}, by_certificates("verdict")),
    (UNEQUAL | {"verdict": "counterexample"}, by_certificates("verdict")),
    (ENTRY | {"verdict": "counterexample"}, ["x: malformed: the field * is missing"]),
    (ENTRY | {"discardable": []}, ["x: malformed: the field * is missing"]),
    (having(ENTRY, *OTHERS), ["x: invalid: no certificate is about the letter '0'"]),
    (having(ENTRY, too_large(FIRST), *OTHERS), [UNKNOWN]),
    (
        having(ENTRY, unknown(FIRST), *OTHERS),
        [UNKNOWN, "x: invalid: leaving out the letter '0' is not refuted"],
    ),
    (as_entry(SPARE), ["x: invalid: leaving out the letter '?' is not refuted"]),
    (as_entry(UNEQUAL), ["x: invalid: the words are not permutations of each other"]),
    (ENTRY | {"pairs": 1}, ['x: invalid: "pairs" is 1, but by the symmetries of the words it*']),
    (ENTRY | {"pairs": "1"}, ['x: malformed: "pairs" must be an integer*']),
]


@pytest.mark.parametrize(("document", "expected"), FLAWS)
def test_a_flawed_pair_is_never_confirmed(document, expected):
    findings = list(check_document(document, "x"))
    assert_match(faults(findings), expected)
    assert not any("confirmed" in line(finding) for finding in findings)


def test_a_counterexample_returns_the_first_pair_of_its_class():
    def run():
        yield (yield from check_counterexample(as_entry(PAIR), "x"))

    assert list(run())[-1] == (PAIR["words"][0], least_image(*PAIR["words"]))


def test_the_images_are_all_that_the_symmetries_reach():
    def renamed(u, v):
        return tuple("".join(str([*dict.fromkeys(u)].index(c)) for c in word) for word in (u, v))

    u, v = "aabcbd", "bdabac"
    expected = {
        renamed(*((word[r:] + word[:r])[::way] for word in pair))
        for pair, way, r in product([(u, v), (v, u)], (1, -1), range(6))
    }
    assert images(u, v) == expected and len(expected) == 24
    assert least_image(u, v) == min(expected)


def test_our_own_answer_passes_only_if_the_checker_accepts_it():
    for answer in (yes(), unknown(A)):
        assert checked(answer) is answer
    for names in ({}, {"names": NAMES}):
        withheld = checked(too_large(A) | names)
        assert "past the limit" in withheld["reason"]
        assert withheld | {"reason": "a time-out"} == unknown(A) | names
    labels = {"groups": ["a", "a"]}
    assert checked(too_large(A) | labels)["groups"] == labels["groups"]
    with pytest.raises(WrongAnswer, match=r"\['0110', '1010'\]: the length is given as 4"):
        checked(yes(length=4))
    with pytest.raises(WrongAnswer, match="0,11,11,0"):
        checked(yes(length=4, names={"1": "11"}))


def proofs(verdict="verified", *statuses, **fields):
    entries = [{"name": "t", "statement": "", "status": x, "reason": None} for x in statuses]
    run = {"verdict": verdict, "reason": None, "coq": None, "coq_missing": False, "coqchk": False}
    return {"format": "binequal/1", **run, "theorems": entries, **fields}


def audit(verdict="verified", status="verified", strength="instance", **fields):
    document = load("claims.json")
    claim = document["claims"][0] | {"status": status, "strength": strength}
    return document | {"verdict": verdict, "claims": [claim], **fields}


def worse(basis, verdict, where="x"):
    said = f"{where}: invalid: \"verdict\" is 'verified', but by {basis} it is {verdict!r}"
    return [said, f"{where}: unverified: {verdict}"]


PROVED, FAILED = proofs("verified", "proved"), proofs("failed", "failed")
NO_COQ = proofs("incomplete", "incomplete", coq_missing=True)
DISAGREE = "x.claims[0]: invalid: its status and strength disagree"
UNCONFIRMED = "x.claims[0]: invalid: no run of Coq confirms it"


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        (PROVED, []),
        (proofs(), worse("the theorems", "incomplete")),
        (proofs("verified", "proved", "failed"), worse("the theorems", "failed")),
        (PROVED | {"lemmas": FAILED["theorems"]}, worse("the theorems", "failed")),
        (PROVED | {"soundness": FAILED["theorems"]}, worse("the theorems", "failed")),
        (proofs("failed", "proved"), ["x: unverified: failed"]),
        (audit(), []),
        (audit(proofs=NO_COQ), []),
        (audit(strength="coq", proofs=PROVED), []),
        (audit(strength="coq"), [UNCONFIRMED]),
        (audit(strength="coq", proofs=NO_COQ), [UNCONFIRMED]),
        (audit(strength=None), [DISAGREE]),
        (audit("failed", "failed"), [DISAGREE, "x: unverified: failed"]),
        (audit(status="failed", strength=None), worse("the claims", "failed")),
        (audit(proofs=FAILED), worse("the claims", "failed")),
        (audit(proofs=proofs("verified", "failed")), worse("the theorems", "failed", "x.proofs")),
    ],
)
def test_the_verdicts_of_claims_and_proofs_must_follow(document, expected):
    assert_match(faults(check_document(document, "x")), expected)
    assert any(x.startswith("x: consistent: the verdict follows") for x in lines(document)) == (
        not any(": invalid" in x for x in expected)
    )


def test_what_is_no_object_is_a_malformed_and_empty_certificate():
    (finding,) = check_document([1], "x")
    assert (finding.result.status, finding.certificate) == ("malformed", {})
