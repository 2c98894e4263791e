import random

import pytest
from hypothesis import given

from binequal import InputError, equalize, limits
from binequal.binary import shortest
from binequal.paper.construction import construct
from binequal.paper.encoding import decode
from binequal.paper.insertion import homogeneous_solution
from tests.support import brute_force, least_length_by_z3, pairs, permuted, really_equalizes
from verify import check

METHODS = ["paper", "compact", "shortest"]


@pytest.mark.parametrize(
    ("word", "literal", "least"),
    [("AABABB", 18, 7), ("ABABBABA", 33, 8), ("AXBABX", 41, 8), ("AOXBOAOOBX", 123, 15)],
)
def test_the_lengths_of_the_papers_examples(word, literal, least):
    assert equalize(*decode(word), "paper")["length"] == literal
    assert equalize(*decode(word), "shortest")["length"] == least


def test_the_documented_certificate():
    assert equalize("0110", "1010") == {
        "format": "binequal/1",
        "verdict": "equalizable",
        "method": "shortest",
        "words": ["0110", "1010"],
        "insert": "0",
        "gaps": [[], [], [["0", 1]], [], []],
        "length": 5,
        "offsets": [0, 2],
    }


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "pair",
    [
        ("", ""),
        ("0", "0"),
        ("1", "1"),
        ("0000", "0000"),
        ("1111", "1111"),
        ("01101", "01101"),
        ("011010", "110010"),
        ("011010", "110100"),
        ("0110", "1010"),
    ],
)
def test_edge_cases_and_the_papers_pairs(method, pair):
    answer = equalize(*pair, method)
    assert answer["words"] == list(pair)
    assert really_equalizes(answer) and check(answer)


def test_the_valley_may_split_an_x():
    trace = construct("AXBABX")
    assert len(trace.rotated) - 1 in trace.induced
    assert really_equalizes(equalize(*decode("AXBABX"), "paper"))


def test_an_o_run_is_cyclic():
    assert construct("OOABO").longest_run == 3


def test_algorithm_2_leaves_an_index_outside_the_arcs_alone():
    assert homogeneous_solution(4, [(0, 1), (2, 3)], 1, None) == [0, 1, 0, 0]


@given(permuted(longest=200))
def test_long_words(pair):
    answers = {method: equalize(*pair, method) for method in METHODS}
    assert all(check(answer) for answer in answers.values())
    assert really_equalizes(answers["compact"]) and really_equalizes(answers["shortest"])
    assert answers["shortest"]["length"] <= min(answer["length"] for answer in answers.values())
    assert answers["compact"]["length"] <= len(pair[0]) ** 2 // 4 + 1


def test_shortest_agrees_with_brute_force():
    for n in range(6):
        for pair in pairs(n):
            assert equalize(*pair)["length"] == brute_force(pair, "0", 2), pair


@given(permuted(longest=14).filter(lambda pair: pair[0]))
def test_z3_finds_the_same_least_length(pair):
    assert equalize(*pair)["length"] == least_length_by_z3(*pair)


@given(permuted(longest=120))
def test_compiled_and_readable_shortest_agree_on_long_words(pair):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shortest, "COMPILED_ABOVE", 0)
        compiled = equalize(*pair)
    assert compiled == equalize(*pair)


@pytest.mark.parametrize(("n", "k"), [(9, 2), (9, 8), (30, 11), (200, 100), (1000, 500)])
def test_the_lower_bound_family(n, k):
    u, v = "1" * k + "0" * (n - k), "1" * (k - 1) + "01" + "0" * (n - k - 1)
    assert equalize(u, v, "shortest")["length"] == k * (n - k) + 1


@pytest.mark.parametrize(("n", "method"), [(1000, "shortest"), (100_000, "compact")])
def test_auto_says_which_method_it_chose(n, method):
    rng = random.Random(n)
    u = rng.choices("01", k=n)
    answer = equalize("".join(u), "".join(rng.sample(u, n)))
    assert answer["method"] == method and check(answer)


def test_unequal_weights_are_an_answer():
    answer = equalize("0111", "0001")
    assert answer["refutation"] == {"kind": "counts", "letter": "1", "counts": [3, 1]}
    assert check(answer)


@pytest.mark.parametrize("word", ["♣♥♥♣", "♧♡♡♧", "♣\ufe0f♥\ufe0f❤\ufe0f♣\ufe0e"])
def test_cards(word):
    assert equalize(word, "♥♣♥♣") == {**equalize("0110", "1010"), "notation": "cards"}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("01", "011"), "word 1 has 2 letters and word 2 has 3"),
        (("0110", "10x0"), "'x' at index 2 .* word 2"),
        (("01", "10", "best"), "no method 'best'"),
        ((101, "101"), "must be strings"),
    ],
)
def test_bad_input(arguments, cause):
    with pytest.raises(InputError, match=cause):
        equalize(*arguments)


@pytest.mark.parametrize(
    ("method", "way_out"),
    [("paper", "compact takes"), ("shortest", "compact takes"), ("compact", "no method")],
)
def test_a_word_past_the_limit_names_the_method_that_takes_it(method, way_out):
    word = "0" * (limits.WORD_LENGTH[method] + 1)
    with pytest.raises(InputError, match=way_out):
        equalize(word, word, method)
