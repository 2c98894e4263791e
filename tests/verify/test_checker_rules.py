"""What the checker accepts, what it costs, and its rules against their definitions."""

from itertools import combinations, product

import pytest

from binequal import decide
from tests.support import COUNTEREXAMPLE
from tests.verify.certificates import COUNTS, MATCHINGS, SEVERAL, WALKS, YES
from tests.verify.forgeries import (
    HALF_A_TURN,
    NOTHING_INSERTED,
    PAIR,
    ZERO,
    alike,
    by_cases,
    by_nodes,
    end_up_alike,
    letters,
    order,
    rigid,
    rotations,
    unpadded,
    walk,
    yes,
)
from verify import check
from verify.checker import insertion, walks
from verify.checker.reading import Invalid
from verify.checker.rigid import check_rigid

NO = "not equalizable, by insertions of any length"
LEAST = "equalizable at length {}, and at no smaller length"
# Matchings 0 and 2 send a letter onto another one, and need no potentials.
BANNED_123 = unpadded(["1203", "3120"], [0, 1], least=True, potentials=[[], [0, 0, 0], []])
ROUND_THE_CIRCLE = letters([0], 1), order([1], [0, 0, 0, 1], [0, 1, -1]), letters([2], 2)
BANS = by_nodes(PAIR, "", *NOTHING_INSERTED)

PROOFS = {
    "an insertion": (yes(), "equalizable at length 5"),
    "empty words": (unpadded(["", ""], [0, 0]), "equalizable at length 0"),
    "an empty run": (yes(gaps=[[["0", 0]], [], [ZERO], [], []]), "equalizable at length 5"),
    "the largest offset": (unpadded(["0", "0"], [0, 2**1000 - 1]), "equalizable at length 1"),
    "names": (yes(names={"0": "10", "1": "11"}), "equalizable at length 5"),
    "one name": (yes(names={"0": "10"}), "equalizable at length 5"),
    "potentials": (YES, LEAST.format(5)),
    "a cost of 0": (decide(["0011000011", "1010010001"], "0", shortest=True), LEAST.format(15)),
    "three matchings": (decide(["111000", "110100"], "0", shortest=True), LEAST.format(10)),
    "letters that differ": (BANNED_123, LEAST.format(4)),
    "no banned letter": (unpadded(["0", "0"], [0, 0], least=True, potentials=[]), LEAST.format(1)),
    "counts": (COUNTS, NO),
    "matchings": (MATCHINGS, NO),
    "several words": (SEVERAL, NO),
    "one matching of each word": (by_cases(["012", "012", "021"], "12", rigid([0, 0], [0])), NO),
    "a link round the circle": (by_cases(["0123", "3210"], "0", *ROUND_THE_CIRCLE), NO),
    "rows": (decide(COUNTEREXAMPLE, "02"), NO),
    "a cycle twice over": (by_cases(["012", "021"], "12", rigid([0], [0, 0])), NO),
    "walks": (WALKS, NO),
    "bans": (BANS, NO),
}


@pytest.mark.parametrize("name", PROOFS)
@pytest.mark.parametrize("spelt_out", [-1, 1000])
def test_a_proof_is_accepted_for_what_it_proves(name, spelt_out, monkeypatch):
    monkeypatch.setattr(insertion, "_SPELT_OUT", spelt_out)
    certificate, reason = PROOFS[name]
    result = check(certificate)
    assert (result.status, result.reason) == ("valid", reason)
    assert result and result.least is ("smaller" in reason)


@pytest.mark.parametrize(
    ("certificate", "work"),
    [
        (yes(), 2 * (4 + 1)),  # words * (columns + runs)
        (BANNED_123, 3 * 4),  # matchings * columns
        (SEVERAL, (3 + 3) * 3 * 5),  # (cases + words) * words * (columns + 1)
        (by_cases(["012", "021"], "12", rigid([0], [0], 9)), 3 * 2 * 4 + 9 * (25 + 1)),
        (BANS, 3 * (4 + 2) * 2 + 4 * (4 + 2 * 2)),  # 3 rules and 4 leaves
        (by_nodes(["01", "10"], "", walk([0, 0], [0, 1], steps=[[0, 1]] * 3)), 4 * (2 + 2 * 3)),
        (end_up_alike(PAIR, "ab", "0", alike([0, 1], 0, [0, 0, 0])), (4 + 2) * 2 + (4 + 2 * 3)),
        (by_cases(["012", "021"], "1", rigid([0], [0], 1), rigid([1], [0], -9)), 4 * 2 * 4 + 26),
    ],
)
def test_a_check_past_the_limit_of_work_is_unknown(certificate, work, monkeypatch):
    monkeypatch.setattr("verify.checker.reading.WORK_LIMIT", work)
    assert check(certificate).status != "unknown"
    monkeypatch.setattr("verify.checker.reading.WORK_LIMIT", work - 1)
    result = check(certificate)
    assert not result and result.status == "unknown" and f"take {work} steps" in result.reason


def test_both_comparisons_of_padded_words_are_the_definition(monkeypatch):
    monkeypatch.setattr(insertion, "_SPELT_OUT", -1)
    fillings = [[], [["0", 2]], [["1", 3], ["0", 0], ZERO]]
    for words, gaps in product([["01", "10"], ["01", "11"]], product(fillings, repeat=3)):
        a, b, c = ("".join(letter * count for letter, count in gap) for gap in gaps)
        u, v = (a + word[0] + b + word[1] + c for word in words)
        for d in range(-1, len(u) + 1):
            wrong = [i for i in range(len(u)) if u[i] != v[(i + d) % len(u)]]
            result = check(yes(words, "01", gaps=list(gaps), length=len(u), offsets=[0, d]))
            assert (
                bool(result) == insertion._agree(words, gaps, [0, d], len(u), [0, 0]) == (not wrong)
            )
            assert result or f"at position {wrong[0]}, but" in result.reason


def test_the_matchings_of_three_words_are_all_needed():
    """Matching 0 of word 1 is sound. Each matching of word 2 then needs its own case."""
    words = ["012", "012", "021"]
    cases = [rigid([0, 0], [0]), letters([0, 1], 0), letters([1], 0)]
    assert check(by_cases(words, "1", *cases))
    for i, case in enumerate(cases):
        result = check(by_cases(words, "1", *cases[:i], *cases[i + 1 :]))
        assert f"no case covers the matching {[*case['matching'], 0][:2]}" == result.reason


def test_without_a_banned_letter_there_is_one_matching():
    for words in (["01", "10"], ["01", "10", "01"]):
        result = check(by_cases(words, "01"))
        assert result.reason == f"no case covers the matching {[0] * (len(words) - 1)}"
    result = check(by_cases(["01", "10"], "01", order([0], [1, 1], [])))
    assert "leave 1 times L" in result.reason


def aligned(u, v, insert, cycle, states=10_000):
    """Return whether the search aligns the rows, or None if it runs out of states."""
    f = dict(zip(cycle, [*cycle[1:], cycle[0]]))
    try:
        check_rigid(u, v, set(insert), f, cycle, states)
    except Invalid as error:
        return "aligned" in str(error) or None
    return False


def test_the_rows_of_a_real_rotation_can_be_aligned():
    """Take a word and its rotation by one stretch, and drop the columns that could be inserted."""
    for b, width in ((1, 3), (2, 2), (2, 3), (3, 2)):
        for cells in product("02", repeat=b * (width - 1)):
            u = "".join("1" + "".join(cells[t::b]) for t in range(b))
            for turn in {1 % b, b - 1}:
                v = u[-turn * width :] + u[: -turn * width]
                short = ["".join(x) for x in zip(*(x for x in zip(u, v) if x != ("0", "0")))]
                cuts = [j for j, letter in enumerate(short[0]) if letter == "1"]
                assert aligned(*short, "0", [cuts[t * turn % b] for t in range(b)])


def test_rows_that_end_in_different_columns_of_the_grid_are_not_aligned():
    assert aligned("131", "131", "0", [0, 2]) is False


def test_the_search_counts_each_state_once():
    assert aligned("100212", "122010", "02", [0, 4], states=8) is False
    assert aligned("100212", "122010", "02", [0, 4], states=7) is None


def placements(n, shifts, longest):
    """Yield each L, x and d[1:] that the order allows."""
    for length in range(n, longest + 1):
        for x, d in product(combinations(range(length), n), product(range(length), repeat=shifts)):
            yield length, x, d


def dot(first, second):
    return sum(map(int.__mul__, first, second))


def test_a_leaf_holds_exactly_if_its_sum_is_always_positive():
    every = list(placements(2, 2, 6))
    for a, d, turns in product((-1, 0, 1), product((-1, 0, 1), repeat=2), range(-1, 4)):
        sums = (dot([a, -a], x) + dot(d, shifts) + turns * length for length, x, shifts in every)
        if all(total > 0 for total in sums):
            walks._check_leaf(([a, -a], list(d), turns))
        else:
            with pytest.raises(Invalid):
                walks._check_leaf(([a, -a], list(d), turns))


def test_a_rule_has_an_equation_for_each_number_of_turns_that_can_occur():
    every = list(placements(2, 2, 6))
    for c, e, shifts in product((0, 1), (0, 1), product((-2, -1, 0, 1, 2), repeat=2)):
        ends = (divmod(x[c] - x[e] + dot(shifts, d), length) for length, x, d in every)
        turns = sorted({z for z, rest in ends if not rest})
        expected = [(c, e, [7, *shifts], z) for z in turns]
        assert list(walks._looking_at(c, [7, *shifts], [e])) == expected


def test_a_walk_may_close_after_whole_turns_and_at_a_scale():
    """The walk is right, so the tree fails only for lack of its children."""
    for scale in (1, 2, 3):
        node = walk([0, 0], [1, 0], [2 * scale, scale], [[0, 1]] * 3, scale)
        assert "before every equation" in check(rotations(*HALF_A_TURN, node)).reason
