"""The lines and the verdict that `check` makes of its findings."""

from itertools import permutations

import pytest

from tests.verify.forgeries import no, unpadded, yes
from verify import check
from verify.checker import Result
from verify.recheck.findings import (
    CheckedCertificate,
    ConfirmedCounterexample,
    Consistent,
    Fault,
    NotChecked,
    Unverified,
    invalid,
)
from verify.recheck.listing import LISTED, Listing, subject


def result_of(certificate):
    return CheckedCertificate("x", check(certificate), certificate)


YES, WRONG = result_of(yes(notation="cards")), result_of(yes(length=4))
NO = result_of(no(["01", "11"], "0", "counts", letter="1", counts=[1, 2]))
LEAST = result_of(yes(least=True, potentials=[[0, 1]] * 2))
UNKNOWN = result_of({"format": "binequal/1", "verdict": "unknown", "reason": "late"})
CONFIRMED = ConfirmedCounterexample("x", YES.certificate)
CARDS, BITS = "♣♥♥♣ and ♥♣♥♣", "0110 and 1010"
WRONG_LINE = f"x: invalid: {BITS}, inserting {{0}}: not proved equalizable: {WRONG.result.reason}"


def listed(*findings):
    listing = Listing(cards=True)
    return listing, [line for x in findings for line in listing.add(x)] + list(listing.close())


WORST_FIRST = [
    ("malformed", Fault("x", Result("malformed", ""))),
    ("malformed", result_of({})),
    ("invalid", invalid("x", "")),
    ("invalid", WRONG),
    ("failed", Unverified("x", "failed")),
    ("unknown", UNKNOWN),
    ("incomplete", Unverified("x", "error")),
    ("incomplete", Unverified("x", "incomplete")),
    ("valid", YES),
]


def test_the_verdict_is_the_worst_finding():
    for pair in permutations(range(len(WORST_FIRST)), 2):
        listing, _ = listed(*(WORST_FIRST[i][1] for i in pair))
        assert listing.verdict() == WORST_FIRST[min(pair)][0]


def test_each_finding_has_its_line():
    consistent, malformed = Consistent("y", "it adds up"), [x for _, x in WORST_FIRST[:2]]
    listing, lines = listed(
        *(YES, WRONG, UNKNOWN, CONFIRMED, CONFIRMED, consistent, invalid("y", "odd"), *malformed),
        *(Unverified("z", "error"), NotChecked("some", "a"), NotChecked("some", "\n")),
        *(NotChecked("some", "a"), NotChecked("more", ""), NotChecked("more", "b" * 99)),
    )
    confirmed = (
        f"x: confirmed: {CARDS} are a counterexample to Problem 2: no letter can be left out"
    )
    assert lines == [
        f"x: valid: {CARDS}, inserting {{♣}}: equalizable at length 5",
        WRONG_LINE,
        "x: unknown: it claims nothing: 'late'",
        *[confirmed] * 2,
        "y: consistent: it adds up. It holds no certificate, and nothing was computed again.",
        "y: invalid: odd",
        "1 of 4 certificates valid.",
        "Invalid: the input has 1 contradiction.",
        "z: NOT VERIFIED by its own account: a part crashed.",
        "Not checked:",
        r"  some: a, '\n'",
        f"  more: '', {'b' * 80}",
    ]
    assert (listing.counterexamples, listing.consistent) == (2, [consistent])


def test_a_count_follows_two_certificates_or_more():
    assert len(listed(YES)[1]) == 1 and listed(YES, NO)[1][2:] == ["2 of 2 certificates valid."]
    assert listed(*[invalid("x", "")] * 2)[1][-1] == "Invalid: the input has 2 contradictions."


def test_a_summary_replaces_only_what_is_valid():
    assert len(listed(*[YES] * LISTED)[1]) == LISTED + 1
    short, empty = (result_of(unpadded([word] * 2, [0, 0])) for word in ("0", ""))
    kept = [WRONG, invalid("y", "odd"), Consistent("y", "it adds up")]
    some = [CONFIRMED, *kept, short, YES, result_of(yes()), LEAST]
    lines = listed(*some, *[NO] * LISTED, *some)[1]
    assert lines[:3] == lines[3:6] == listed(*kept)[1][:3]
    assert lines[6:] == [
        "28 of 30 certificates valid.",
        f"  6 equalizable, such as {CARDS}, inserting {{♣}}",
        f"  2 equalizable, at the least length, such as {BITS}, inserting {{0}}",
        "  20 not equalizable, such as 01 and 11, inserting {0}",
        "  2 confirmed as a counterexample to Problem 2 over 2 letters, of length 4, "
        f"such as {CARDS}",
        "Invalid: the input has 2 contradictions.",
    ]
    assert listed(*[empty] * (LISTED + 1))[1][1].startswith("  21 equalizable, such as")


def test_lines_are_held_back_only_while_a_summary_could_replace_them():
    listing = Listing(cards=False)
    assert [len(list(listing.add(WRONG))) for _ in range(22)] == [0] * 20 + [21, 1]
    listing = Listing(cards=False)
    assert [len(list(listing.add(invalid("x", "")))) for _ in range(201)] == [0] * 200 + [201]


@pytest.mark.parametrize(("count", "end"), [(100, "98, 99"), (101, "99, and more")])
def test_a_topic_names_at_most_a_hundred_fields(count, end):
    (topic,) = listed(*(NotChecked("some", str(i)) for i in range(count)))[0].not_checked()
    assert topic.startswith("some: 0, 1, ") and topic.endswith(end)


@pytest.mark.parametrize(
    "edit", [{"words": "01"}, {"words": ["0"]}, {"words": [0, 1]}, {"insert": 0}]
)
def test_a_malformed_question_is_not_shown(edit):
    assert subject(YES) == {"words": ["0110", "1010"], "insert": "0"}
    assert subject(result_of(yes() | edit)) == {}
