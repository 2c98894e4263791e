"""Words and letters that are given to the library as sequences."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from binequal import InputError, decide, equalize
from verify import check

DECKS = [list(range(1, 13)), [12, *range(1, 12)]]


@pytest.mark.parametrize("kind", [list, tuple, iter, np.array, lambda x: list(map(str, x))])
def test_sequences_give_the_answer_of_strings(kind):
    expected = decide(["012", "021"], without="0")
    assert expected["verdict"] == "not-equalizable"
    assert decide([kind([0, 1, 2]), kind([0, 2, 1])], without=kind([0])) == expected
    assert equalize(kind([0, 1, 1, 0]), kind([1, 0, 1, 0])) == equalize("0110", "1010")


def test_arrays_and_single_letters():
    words = np.array([[0, 1, 2], [0, 2, 1]])
    for letter in (0, np.int8(0), np.array(0), {0}, "0"):
        assert decide(words, without=letter) == decide(["012", "021"], without=0)
    assert equalize(*np.array([[0, 1], [1, 0]], dtype=bool)) == equalize("01", "10")


def test_longer_names_are_stored_one_to_one():
    answer = decide(DECKS, [10, 52])
    names = answer["names"]
    assert sorted(names.values()) == ["10", "11", "12", "52"] and check(answer)
    assert [[int(names.get(c, c)) for c in word] for word in answer["words"]] == DECKS
    assert [names[letter] for letter in answer["insert"]] == ["10", "52"]
    assert decide(DECKS, "10") == decide(DECKS, 10)
    assert "names" not in decide(["01", "10"], without=52)


def test_a_stand_in_is_no_letter_in_use():
    taken = next(iter(decide(DECKS, 1)["names"]))
    assert decide([[taken, 10], [10, 10]], 10)["verdict"] == "not-equalizable"
    assert taken not in decide(DECKS, [taken])["names"]


def test_strings_stay_literal():
    answer = decide(["[0,1]", "[1,0]"], ["0,", "♤"])
    assert (answer["words"], answer["insert"]) == (["[0,1]", "[1,0]"], ",0♤")


@pytest.mark.parametrize(
    ("words", "insert", "cause"),
    [
        (DECKS, "12", "could be one letter or 2"),
        ([[0.5], [0.5]], "0", "not float"),
        ([{0, 1}, {1, 0}], "0", "not set"),
        ([b"01", b"10"], "0", "not bytes"),
        ([["a b"], ["a b"]], "0", "has a space"),
        ([[""], [""]], "0", "1 to 100 characters"),
        ([[10**5000], [0]], "0", "1 to 100 characters"),
        ([range(501), range(501)], 0, "limit is 500"),
        ([range(2000), range(2000)], 0, "limit is 500"),
        (None, "0", "not as NoneType"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input(words, insert, cause):
    with pytest.raises(InputError, match=cause):
        decide(words, insert)


ANYTHING = st.recursive(
    st.none() | st.integers(0, 12) | st.floats() | st.text("01 ", max_size=2) | st.binary(),
    lambda inner: st.lists(inner, max_size=3),
    max_leaves=5,
)


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=200)
@given(ANYTHING, ANYTHING, ANYTHING)
def test_only_input_errors_are_raised(a, b, c):
    for call in (
        lambda: equalize(a, b),
        lambda: equalize("01", "10", c),
        lambda: decide(a, b),
        lambda: decide([a, a], without=c),
        lambda: decide(["01", "10"], "0", timeout=c),
    ):
        try:
            answer = call()
        except InputError:
            continue
        assert answer["verdict"] == "unknown" or check(answer)
