"""Certificates with groups: what the checker accepts, and what `check` says of them."""

import json
import random

import pytest

from binequal import decide
from binequal.certificate import alike_leaves
from tests.support import cli, cli_json
from tests.verify.certificates import FIVE_CARD_TRICK, JOINTLY, MATCHINGS, WALKS, YES
from tests.verify.forgeries import by_nodes, labelled, no, unpadded, walk
from tests.verify.separating import padded, separated, witness
from verify import check
from verify.checker import insertion
from verify.display.theorems import words_of
from verify.recheck.own_answers import WrongAnswer, checked

APART = "equalizable with the groups kept apart"
NO = f"not {APART}, by insertions of any length"


def with_a_word_before(certificate, word):
    """Put a word in a group of its own before those of a refutation."""
    refutation = certificate["refutation"]
    words = certificate["words"]
    shifted = refutation | {"among": [j + 1 for j in refutation["among"]]}
    longer = certificate | {"words": [word, *words], "refutation": shifted}
    return labelled(longer, "a" + "b" * len(words))


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        (FIVE_CARD_TRICK, f"{APART} at length 5"),
        (labelled(unpadded(["0", "1"], [0, 0]), "ab"), f"{APART} at length 1"),
        (labelled(YES, "aa"), "equalizable at length 5, and at no smaller length"),
        (labelled(no(["00", "01", "11"], "0", "counts", letter="1", counts=[0, 1, 2]), "abb"), NO),
        (with_a_word_before(MATCHINGS, "111"), NO),
        (with_a_word_before(WALKS, "1111"), NO),
        (JOINTLY, NO),
    ],
)
def test_a_proof_is_accepted_for_what_it_proves(certificate, reason):
    result = check(certificate)
    assert (result.status, result.reason) == ("valid", reason)


def test_a_walk_may_pass_through_another_group():
    """The walk is right, so the tree fails only for lack of its children."""
    node = walk([0, 0], [0, 2], steps=[[1, 2], [3, 1], [0, 3]])
    tree = by_nodes(JOINTLY["words"], "01", node)
    assert "before every equation" in check(labelled(tree, "aabb")).reason
    assert "in another group" in check(labelled(tree, "abab")).reason


@pytest.mark.parametrize("spelt_out", [-1, 1000])
def test_a_yes_is_accepted_exactly_if_it_meets_the_definition(spelt_out, monkeypatch):
    monkeypatch.setattr(insertion, "_SPELT_OUT", spelt_out)
    rng = random.Random(0)
    outcomes = []
    for _ in range(1500):
        n = rng.randint(1, 4)
        words = ["".join(rng.choices("01", k=n)) for _ in range(rng.randint(2, 4))]
        label = {word: rng.choice("abc") for word in words}
        labels = [label[word] for word in words]
        gaps = ["".join(rng.choices("01", k=rng.choice([0, 0, 0, 1, 2]))) for _ in range(n + 1)]
        outcomes.append(separated([padded(word, gaps) for word in words], labels))
        assert bool(check(witness(words, labels, "01", gaps))) == outcomes[-1]
    assert 300 < sum(outcomes) < 1200


def test_keeping_groups_apart_costs_nothing_for_each_inserted_letter():
    huge = 10**200
    for more, alike in ((0, True), (1, False)):
        gaps = [[], [["2", huge]], [["2", huge + more]]]
        answer = unpadded(["01", "10"], [0, 0], insert="2", gaps=gaps, length=2 * huge + 2 + more)
        assert bool(check(labelled(answer, "ab"))) is not alike


def test_comparing_the_groups_counts_towards_the_limit_of_work(monkeypatch):
    answer = witness(["00", "01", "11"], "abc", "0", ["", "0", ""])
    monkeypatch.setattr("verify.checker.reading.WORK_LIMIT", 3 * 3 * (2 + 1))
    assert check(answer)
    monkeypatch.setattr("verify.checker.reading.WORK_LIMIT", 3 * 3 * (2 + 1) - 1)
    assert check(answer).status == "unknown"


def test_our_own_answer_keeps_its_groups(monkeypatch):
    with pytest.raises(WrongAnswer, match=r"in the groups \['0', '0', '1', '1'\]: "):
        checked(labelled(FIVE_CARD_TRICK, "0011"))
    monkeypatch.setattr("verify.checker.reading.WORK_LIMIT", 1)
    answer = checked(FIVE_CARD_TRICK)
    assert (answer["verdict"], answer["groups"]) == ("unknown", FIVE_CARD_TRICK["groups"])


def test_each_line_of_check_names_the_groups(tmp_path):
    file = tmp_path / "answers.json"
    file.write_text(json.dumps([FIVE_CARD_TRICK, labelled(FIVE_CARD_TRICK, "0011")]))
    valid, invalid, *rest = cli("check", file).stdout.splitlines()
    assert "valid: group 0 (1001, 1010 and 0101) and group 1 (0110), inserting {0, 1}: " in valid
    assert "invalid: group 0 (1001 and 1010) and group 1 (0101 and 0110), inserting" in invalid
    assert rest[-1].endswith('no "potentials" prove it')


def test_labels_are_quoted_and_many_groups_are_counted():
    words = [f"{i:04b}" for i in range(10)]
    shown = words_of({"words": words, "groups": ["a) b", "x" * 99, *"cdefghij"]}, False)
    assert shown.startswith(f"group 'a) b' (0000), group '{'x' * 16}...{'x' * 8}' (0001), group c")
    assert shown.endswith("group g (0110) and 3 more groups")
    assert words_of({"words": words[:2], "groups": ["a"]}, False) == "0000 and 0001"


def test_groups_that_are_kept_apart_do_not_show_that_a_letter_can_be_left_out(tmp_path):
    words = ["012", "021"]
    answers = [decide(words, insert) for insert in ("12", "02", "01")]
    answers[0] = witness(words, "ab", "12", [""] * 4)
    result = {"format": "binequal/1", "verdict": "discardable", "words": words}
    result |= {"discardable": ["0"], "undecided": [], "certificates": answers}
    (file := tmp_path / "pair.json").write_text(json.dumps(result))
    reasons = [entry["reason"] for entry in cli_json("check", file, status=1)["results"]]
    assert reasons[-1] == "certificate 0 is about groups, and not about a pair"


def test_groups_that_a_third_of_a_turn_makes_alike():
    """Unlike a half turn, this shift is not its own inverse, and a link passes the end."""
    answer = decide(["1011", "1110", "0111", "1101"], "0", groups=list("aaab"), verdict_only=True)
    assert [len(leaf["links"]) for leaf in alike_leaves(answer["refutation"])] == [2]
    assert check(answer)
