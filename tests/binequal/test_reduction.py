"""Repeated words and constant columns keep the verdict, and answers are about the given words."""

import random
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from binequal import decide, equalize, limits
from binequal.decision import solver
from binequal.decision.deadline import Deadline
from binequal.decision.instance import Instance
from binequal.decision.reduction import Reduction
from tests.binequal.protocols import PROTOCOLS
from tests.binequal.scheduling import without
from tests.support import COUNTEREXAMPLE, brute_force, permuted, really_equalizes
from verify import check


@pytest.fixture(autouse=True)
def brief_searches_for_short_witnesses(monkeypatch):
    monkeypatch.setattr("binequal.decision.several._QUICK_LENGTH", 0)


def checked(words, insert, **options):
    answer = decide(words, insert, **options)
    assert check(answer) and answer["words"] == list(words)
    assert answer["confirmed"] if "refutation" in answer else really_equalizes(answer)
    return answer


def with_columns(words, letters, rng):
    for letter in letters:
        at = rng.randint(0, len(words[0]))
        words = [word[:at] + letter + word[at:] for word in words]
    return words


@pytest.mark.parametrize(
    ("name", "length"),
    [
        ("a word six times", None),
        ("a repeated word", 14),
        ("20 more columns", 252),
        ("900 more columns", 1820),
        ("100 words", None),
    ],
)
def test_protocols(name, length):
    answer = checked(*PROTOCOLS[name])
    assert answer["length"] <= length if length else len(answer["refutation"]["among"]) == 3


@settings(max_examples=50)
@given(
    st.tuples(st.sampled_from(["01", "012"]), st.integers(2, 4)).flatmap(
        lambda shape: permuted(shape[0], longest=6, count=shape[1])
    ),
    st.sampled_from(["0", "01", "12", "012", "1x"]),
    st.randoms(use_true_random=False),
)
def test_repeating_reordering_and_constant_columns_keep_the_verdict(words, insert, rng):
    variants = [
        words,
        [*words, rng.choice(words)],
        rng.sample(words, len(words)),
        with_columns(words, rng.choices(insert, k=3), rng),
    ]
    assert len({checked(variant, insert)["verdict"] for variant in variants}) == 1


def test_a_constant_column_of_a_banned_letter_stays():
    assert "gaps" in checked(["12", "21"], "12") and "refutation" in checked(["012", "021"], "12")


def test_each_kind_of_answer_is_carried_back():
    """Without the second search, which could hide a fault in a restored witness."""
    rng, kinds = random.Random(0), Counter()
    while len(kinds) < 5 or min(kinds.values()) < 8:
        u = rng.choices("012", k=rng.randint(3, 7))
        words = ["".join(rng.sample(u, len(u))) for _ in range(rng.randint(2, 3))]
        insert = rng.choice(["0xy", "01xy", "012xy"])
        whole = Instance(with_columns(words + words[:1], rng.choices(insert, k=6), rng), insert)
        if len(whole.distinct) > 1:
            reduction = Reduction(whole, whole.distinct)
            answer = reduction.restored(decide(reduction.instance.words, insert), Deadline(60))
            assert check(answer) and answer["words"] == whole.words
            if refutation := answer.get("refutation"):
                assert solver.confirm(answer, Deadline(60))
                kinds.update({case["reason"] for case in refutation.get("cases", [])} or ["walks"])
            else:
                assert really_equalizes(answer)
                kinds["yes"] += 1


def test_the_states_of_a_rigid_case_count_the_dropped_letters():
    answer = checked([word + "abcdefgh" for word in COUNTEREXAMPLE], "02abcdefgh")
    assert any(case["reason"] == "rigid" for case in answer["refutation"]["cases"])


@given(permuted(longest=14))
def test_two_words_and_one_letter_keep_their_least_length(pair):
    assert checked([*pair, pair[0]], "0")["length"] == equalize(*pair)["length"]


@pytest.mark.parametrize(
    ("words", "insert"),
    [(["0120", "0210", "0120"], "01"), (["10011", "10101", "01011", "10101"], "1")],
)
def test_shortest_is_least_for_the_words_as_given(words, insert):
    answer = checked(words, insert, shortest=True)
    assert (answer["length"], answer["least"]) == (brute_force(words, insert, 4), True)


def test_the_shorter_of_the_restored_witness_and_that_of_the_whole_is_kept(monkeypatch):
    without(monkeypatch, "lockstep", "chains")
    assert checked(["1100", "1010"], "01")["length"] == 5


def test_a_restored_witness_past_the_limit_gives_way_to_the_whole_instance(monkeypatch):
    words = [start + "0" * 10 + "1" + "0" * 9 for start in ("01", "10")]
    assert Reduction(Instance(words, "01"), [0, 1]).instance.without_insertion()
    without(monkeypatch, "lockstep", "chains")
    monkeypatch.setattr(limits, "WITNESS_LENGTH", 30)
    assert checked(words, "01")["length"] == 23
