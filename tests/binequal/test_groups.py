"""Words in groups: one insertion makes each group alike, and keeps the groups apart."""

import random
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from binequal import InputError, decide
from binequal.certificate import alike_leaves
from binequal.decision import solver
from binequal.decision.deadline import Deadline
from binequal.decision.instance import Instance
from binequal.decision.lockstep import Lockstep
from binequal.decision.walks import by_walks
from tests.binequal.scheduling import fake_clock, without
from tests.support import COUNTEREXAMPLE, LONGER, examples, padded
from verify import check

TRICK = ["1001", "1010", "0101", "0110"]


def separated(words, labels):
    pairs = combinations(zip(words, labels), 2)
    return all((u in v + v) == (one == other) for (u, one), (v, other) in pairs)


def brute_force(words, labels, insert, most):
    """Return the least length that inserting up to `most` letters reaches, or None."""
    level = {tuple(words)}
    for added in range(most + 1):
        if any(separated(longer, labels) for longer in level):
            return len(words[0]) + added
        level = {
            tuple(word[:i] + letter + word[i:] for word in longer)
            for longer in (level if added < most else [])
            for i in range(1, len(longer[0]) + 1)
            for letter in insert
        }
    return None


@st.composite
def instances(draw):
    """One to three groups of one to three words. Half of the time all have the same counts."""
    letters, n = draw(st.sampled_from(["01", "01", "012"])), draw(st.integers(2, 5))
    any_word = st.lists(st.sampled_from(letters), min_size=n, max_size=n)
    common = draw(st.none() | any_word)
    labelled = {}
    for label in "abc"[: draw(st.integers(1, 3))]:
        word = common or draw(any_word)
        for _ in range(draw(st.integers(1, 3))):
            labelled.setdefault("".join(draw(st.permutations(word))), label)
    assume(len(labelled) > 1)
    words = draw(st.permutations(list(labelled)))
    insert = draw(st.sampled_from(["0", "1", "01", "012", "x", "0x", ""]))
    return Instance(words, insert, [labelled[word] for word in words])


@examples(450)
@given(instances())
def test_against_brute_force(instance):
    words, labels = instance.words, instance.groups
    least = brute_force(words, labels, instance.insert, 3)
    with pytest.MonkeyPatch.context() as patch:
        fake_clock(patch)
        answer = decide(words, instance.insert, groups=labels, shortest=True, timeout=0.15)
    assert answer["groups"] == labels
    if answer["verdict"] == "unknown":
        assert least is None and len(set(labels)) > 1 and len(instance.insert) > 1
        return
    assert check(answer)
    if "gaps" in answer:
        assert separated(padded(answer), labels)
    if least is None:
        assert answer.get("length", 99) > len(words[0]) + 3
    else:
        assert (answer["length"], answer["least"]) == (least, True)


@pytest.mark.parametrize("plain_work", [10**12, 0], ids=["python", "compiled"])
@examples(300)
@given(instance=instances())
def test_the_lockstep_search_against_brute_force(plain_work, instance):
    assume(instance.usable)
    search, n, least = Lockstep(instance, plain_work), len(instance.words[0]), None
    for search.length in range(n, n + 4):
        if witness := search.at_this_length(Deadline(600)):
            assert check({**witness, "groups": instance.groups})
            least = witness["length"]
            break
    assert least == brute_force(instance.words, instance.groups, instance.insert, 3)


def test_the_walk_search_alone_refutes_or_makes_each_group_alike():
    rng, outcomes = random.Random(0), Counter()
    while min(outcomes["jointly"], outcomes["apart"]) < (40 if LONGER else 10):
        n, insert = rng.randint(4, 6), rng.choice(["0", "01"])
        necklaces = [rng.choices("01", k=n) for _ in range(rng.randint(2, 3))]
        labelled = {
            "".join(rng.sample(x, n)): str(g) for g, x in enumerate(necklaces) for _ in "uv"
        }
        instance = Instance(list(labelled), insert, list(labelled.values()))
        if len(instance.members) < 2:
            continue
        answer = {**next(by_walks(instance, Deadline(600))), "groups": instance.groups}
        if "refutation" in answer:
            assert check(answer)
            assert alike_leaves(answer["refutation"]) or solver.confirm(answer, Deadline(600))
            assert brute_force(instance.words, instance.groups, insert, 3) is None
            outcomes["jointly"] += 1  # any two binary words alone are equalizable
        else:
            rows = padded(answer)
            assert all(row in rows[first] * 2 for row, first in zip(rows, instance.firsts))
            assert bool(check(answer)) == instance.keeps_apart(answer)
            outcomes["apart"] += instance.keeps_apart(answer)


def test_the_five_card_trick():
    answer = decide(TRICK, groups=[0, 0, 0, 1], shortest=True)
    assert (answer["length"], answer["least"], answer["offsets"][3]) == (5, True, 0)
    assert answer["groups"] == ["0", "0", "0", "1"] and check(answer)


def test_rows_that_are_all_alike_are_no_protocol_on_four_cards():
    rows = ["0011", "0110", "1001", "1100"]
    assert decide(rows[:3])["length"] == 4
    assert decide(rows, groups=[0, 0, 0, 1], shortest=True)["length"] == 5


def test_groups_that_are_equalizable_alone_can_be_refuted_jointly():
    rows = ["001011", "010110", "111000", "100101"]  # the XOR of three bits is 0
    rows += [row.translate(str.maketrans("01", "10")) for row in rows]
    assert "gaps" in decide(rows[:4]) and "gaps" in decide(rows[4:])
    answer = decide(rows, groups=[0] * 4 + [1] * 4)
    assert check(answer) and answer["confirmed"]
    assert {j // 4 for j in answer["refutation"]["among"]} == {0, 1}


@pytest.mark.parametrize(
    ("words", "insert"), [(TRICK[:3], "1"), (COUNTEREXAMPLE, "02"), (["0110", "1010"], "0")]
)
@pytest.mark.parametrize("shortest", [False, True])
def test_one_label_throughout_is_the_question_without_labels(words, insert, shortest):
    labels = ["x"] * len(words)
    answer = decide(words, insert, shortest=shortest, groups=labels)
    assert answer == {**decide(words, insert, shortest=shortest), "groups": labels}
    assert check(answer)


def test_letter_counts_need_only_agree_within_a_group():
    assert decide(["01", "10", "11"], groups=["a", "a", "b"])["length"] == 2
    answer = decide(["01", "11", "10", "00"], groups=["a", "b", "a", "b"])
    assert answer["refutation"]["kind"] == "counts" and answer["confirmed"] and check(answer)


def test_z3_contradicts_counts_that_differ_only_between_groups():
    answer = decide(["01", "10", "11"])
    with pytest.raises(ArithmeticError, match="Z3 contradicts"):
        solver.confirm({**answer, "groups": ["a", "a", "b"]}, Deadline(60))


def test_one_group_alone_is_refuted_by_its_matchings():
    answer = decide(["000000000", *COUNTEREXAMPLE], "02", groups=[0, 1, 1])
    assert answer["refutation"]["among"] == [1, 2] and check(answer)
    assert answer["refutation"]["kind"] == "matchings"


def test_a_letter_that_is_in_no_word_can_keep_groups_apart():
    answer = decide(["01", "10"], "x", groups=[0, 1], shortest=True)
    assert (answer["length"], answer["least"]) == (3, True) and check(answer)


def test_with_several_letters_an_unknown_names_the_lengths_that_were_ruled_out(monkeypatch):
    fake_clock(monkeypatch)
    answer = decide(["001", "010", "100"], "01", groups=[0, 0, 1], timeout=1e-4)
    assert answer["verdict"] == "unknown" and answer["groups"] == ["0", "0", "1"]


def test_repeated_words_and_constant_columns(monkeypatch):
    words = [word + "10" for word in ("0110", *TRICK, "1001")]
    labels = [1, 0, 0, 0, 1, 0]
    assert decide(words, groups=labels)["length"] == brute_force(words, labels, "01", 3)
    without(monkeypatch, "lockstep")
    assert check(decide(words, groups=labels))


@pytest.mark.parametrize(
    "labels", [np.array([0, 0, 0, 1]), (False, False, False, True), iter("0001")]
)
def test_labels_of_other_types(labels):
    assert decide(TRICK, groups=labels)["groups"] == ["0", "0", "0", "1"]


@pytest.mark.parametrize(
    ("words", "labels", "cause"),
    [
        (TRICK, [0, 0, 1], "4 words, but 3 labels"),
        (TRICK, [], "4 words, but 0 labels"),
        (TRICK, ["a", "", "a", "b"], "label 2 is empty"),
        (TRICK, ["a", "a ", "a", "b"], "space at an end"),
        (TRICK, [0, 0, None, 1], "label 3 is a NoneType"),
        (TRICK, [0, 0, 0, 1.0], "label 4 is a float"),
        (TRICK, [0, "0", 0, 1], "write them alike"),
        (TRICK, "0001", "not as str"),
        (TRICK, {0, 1, 2, 3}, "not as set"),
        (TRICK, dict(zip(TRICK, "0001")), "not as dict"),
        (set(TRICK), [0, 0, 0, 1], "set of words has no order"),
        (TRICK, 2, "not as int"),
        (["01", "10", "01"], [0, 0, 1], "words 1 and 3 are the same"),
        (["♣♥", "♧♡"], [0, 1], "words 1 and 2 are the same"),
    ],
)
def test_bad_labels(words, labels, cause):
    with pytest.raises(InputError, match=cause):
        decide(words, groups=labels)
