"""What a swept function may return for one pair, by the plain and by the compiled check."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from binequal import decide, equalize
from tests.support import examples, padded, permuted
from tests.verify.padded_words import by_definition
from verify.kernels.padded import insertions
from verify.sweep import caller
from verify.sweep.padded import WrongReply, checked_length

U, V = "0110", "1010"


def verdict_of(result, insert="0"):
    try:
        return checked_length(U, V, insert, caller._reply(lambda u, v: result, U, V))
    except WrongReply as fault:
        return str(fault)


@pytest.mark.parametrize(
    "result",
    [
        ["01010", "10010"],
        ([0, 1, 0, 1, 0], (True, False, False, True, False)),
        (list("01010"), np.str_("10010")),
        np.array([[0, 1, 0, 1, 0], [1, 0, 0, 1, 0]]),
        ("10100", "00101"),
        equalize(U, V) | {"length": np.int64(5), "insert": "01"},
    ],
    ids=["list", "bits", "letters", "array", "turned", "certificate"],
)
def test_forms_of_a_right_result(result):
    assert verdict_of(result) == 5


@pytest.mark.parametrize(
    ("result", "cause"),
    [
        (None, "it returned None, and not two words"),
        ("01", "it returned '01', and not two words"),
        (("01010", "10010", 2), "and not two words"),
        ({"01010", "10010"}, "and not two words"),
        (([0, 1, 2], [0, 2, 1]), "and not two words"),
        ((U, V), "not rotations"),
        (("01010", "100100"), "the lengths 5 and 6"),
        (("0121é", "121é0"), "letters other than 0 and 1"),
        (("10010", "01010"), "do not come from the pair"),  # swapped
        (("01010", "01010"), "do not come from the pair"),  # only one is turned
        (("", ""), "do not come from the pair"),
        (("01101", "10101"), "do not come from the pair"),  # a 1 is inserted
        (equalize(V, U), "about the words"),
        (equalize(U, V) | {"offsets": [0, 1]}, "the checker does not accept"),
        ({"verdict": "equalizable"}, "the checker does not accept"),
        (decide([U, V], "1"), "inserts '1', though --insert is 0"),
        (decide([U, V], ""), "has no insertion"),
        (
            equalize(U, V)
            | {"gaps": [[]] * 5, "length": 4, "offsets": [0, 0], "groups": ["a", "b"]},
            "keeps the two words apart",
        ),
    ],
)
def test_wrong_results(result, cause):
    assert cause in verdict_of(result)


@examples(900)
@given(permuted(longest=5), st.sampled_from(["0", "01"]), st.data())
def test_both_checks_follow_the_definition(pair, insert, data):
    start = padded(equalize(*pair)) if data.draw(st.booleans()) else pair
    columns = list(zip(*start))
    for edit in data.draw(
        st.lists(st.sampled_from(["00", "11", "01", "drop", "turn"]), max_size=3)
    ):
        place = data.draw(st.integers(0, len(columns)))
        if edit == "turn":
            columns = columns[place:] + columns[:place]
        else:
            columns[place : place + (edit == "drop")] = [] if edit == "drop" else [tuple(edit)]
    first, second = ("".join(column[i] for column in columns) for i in (0, 1))
    expected = by_definition(*pair, insert, first, second)
    bits = (np.array([int("0" + word[::-1], 2)], np.int32) for word in pair)
    letters = (np.frombuffer(word.encode(), np.uint8) for word in (first, second))
    lengths = np.array([len(first)])
    assert insertions(len(pair[0]), *bits, *letters, lengths, insert == "01")[0] == expected
    if expected and first in second + second:
        assert checked_length(*pair, insert, (first, second)) == len(first)
    else:
        with pytest.raises(WrongReply):
            checked_length(*pair, insert, (first, second))
