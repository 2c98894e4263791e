import random
from collections import Counter
from functools import cache, partial
from itertools import combinations

import pytest
import z3
from hypothesis import given
from hypothesis import strategies as st

from binequal import InputError, decide, limits
from binequal.decision import smtlib, solver
from binequal.decision.deadline import Deadline
from binequal.decision.flexible import flexible_placement
from binequal.decision.instance import Instance
from binequal.decision.rigid import align
from binequal.matchings import matchings
from binequal.order import OrderSystem
from tests.binequal.scheduling import without
from tests.support import (
    COUNTEREXAMPLE,
    LONGER,
    brute_force,
    examples,
    permuted,
    really_equalizes,
    ternary_pairs,
)
from verify import check

SUBSETS = ["".join(subset) for size in range(4) for subset in combinations("012", size)]


def verdict(*arguments, **options):
    answer = decide(*arguments, **options)
    assert check(answer), answer
    return answer["verdict"] == "equalizable"


def test_the_papers_claims():
    assert [verdict(["012", "021"], insert) for insert in ("0", "1", "12")] == [True, False, False]
    answer = decide(["1234", "2143"], "1234", shortest=True)
    assert (answer["length"], answer["least"]) == (6, True)


def test_three_words():
    trick = decide(["1001", "1010", "0101"], "1", shortest=True)
    assert really_equalizes(trick) and (trick["length"], trick["least"]) == (5, True)
    assert not verdict(["0011", "0101", "1001"], "0")
    assert not verdict(["0011", "0101", "1001"], "0xyz")
    assert verdict(["0011", "0101", "1001"], "01")


def test_a_failing_pair_refutes_three_words():
    answer = decide(["120", "012", "021"], "12")
    assert answer["refutation"]["among"] == [1, 2] and check(answer)


def test_three_words_and_several_letters_are_decided():
    answer = decide(["012", "021", "102"], "012")
    assert answer["refutation"]["kind"] == "walks" and answer["confirmed"] and check(answer)


def test_the_walk_search_finds_what_no_single_letter_can():
    words = ["000111", "010101", "101010"]
    assert not any(verdict(words, letter) for letter in "01")
    assert really_equalizes(decide(words, "01"))


@given(permuted(longest=6, count=3), st.sampled_from("01"))
def test_three_binary_words_against_brute_force(words, letter):
    answer, least = decide(words, letter, shortest=True), brute_force(words, letter, 4)
    assert check(answer)
    assert answer.get("length") == least or (least is None and answer["length"] > len(words[0]) + 4)


@pytest.mark.parametrize("insert", SUBSETS)
def test_ternary_pairs_up_to_length_5(insert, monkeypatch):
    # Most queries recur, apart from their comments, so Z3 gets each of them once.
    solved = cache(partial(solver.has_solution, deadline=Deadline(600)))

    def has_solution(lines, _, **options):
        return solved(tuple(line.partition(";")[0] for line in lines), **options)

    monkeypatch.setattr(solver, "has_solution", has_solution)
    for pair in ternary_pairs(5, insert):
        answer = decide(pair, insert)
        assert check(answer), pair
        if answer["verdict"] == "equalizable":
            assert really_equalizes(answer), pair
        else:
            assert brute_force(pair, insert, 3) is None, pair


@given(permuted("0123", longest=9), st.sets(st.sampled_from("0123x")))
def test_longer_pairs(pair, insert):
    assert verdict(pair, insert) or brute_force(pair, insert, 2) is None


@given(permuted("012", longest=6), st.sampled_from(SUBSETS))
def test_shortest_is_least(pair, insert):
    answer, least = decide(pair, insert, shortest=True), brute_force(pair, insert, 3)
    if least is not None:
        assert (answer["length"], answer["least"]) == (least, True)
    else:
        assert answer.get("length", 99) > len(pair[0]) + 3


def test_shortest_improves_on_a_long_witness(monkeypatch):
    words = ["01234", "02143"]
    with monkeypatch.context() as patch:
        without(patch, "lockstep", "chains", "walks")
        assert decide(words, "01234")["method"] == "flexible"
    assert decide(words, "01234", shortest=True)["length"] == brute_force(words, "01234", 4)


@examples(250)
@given(permuted("0123", longest=10).filter(lambda p: p[0]), st.sampled_from(["012", "01", "0123"]))
def test_each_matching_on_its_own(pair, insert):
    """A flexible one has its guaranteed witness; a rigid one is judged alike by search and Z3."""
    instance, deadline = Instance(pair, insert), Deadline(60)
    for matching in matchings(*pair, insert):
        if matching.mismatch(*pair) is not None:
            continue
        model = OrderSystem(matching).least_solution()
        assert bool(model) == bool(solver.solve(smtlib.order_query([matching], "Real"), deadline))
        if matching.cycle:
            placement = align(instance, matching.cycle, limits.RIGID_WORK, deadline).placement
            assert bool(placement) == bool(
                solver.solve(smtlib.rigid_query(instance, matching), deadline)
            )
        else:
            placement = model and flexible_placement(*pair, matching, model, deadline)
        assert not placement or really_equalizes(instance.witness(placement, "test"))


def test_search_and_z3_agree_on_rigid_matchings_with_many_rows():
    rng, outcomes = random.Random(3), Counter()
    while min(outcomes[True], outcomes[False]) < (60 if LONGER else 20):
        u = rng.choices("012", k=11)
        v = [c if c == "0" else "" for c in u]
        others = iter(rng.sample([c for c in u if c != "0"], v.count("")))
        instance = Instance(["".join(u), "".join(c or next(others) for c in v)], "12")
        for matching in list(matchings(*instance.words, "12"))[1:]:
            placement = align(instance, matching.cycle, limits.RIGID_WORK, Deadline(60)).placement
            model = solver.solve(smtlib.rigid_query(instance, matching), Deadline(60))
            assert bool(placement) == bool(model)
            assert not placement or really_equalizes(instance.witness(placement, "test"))
            outcomes[bool(model)] += 1


@pytest.mark.parametrize("insert", ["01", "012", "0"])
def test_a_random_pair_of_100_letters(insert):
    rng = random.Random(1)
    u = rng.choices("012", k=100)
    assert verdict(["".join(u), "".join(rng.sample(u, 100))], insert) == (insert != "0")


def test_nearly_equal_long_words_are_refuted_by_rigid_matchings():
    same = "".join(random.Random(2).choices("012", k=60))
    answer = decide([same + "012", same + "021"], "12")
    assert check(answer) and any(x["reason"] == "rigid" for x in answer["refutation"]["cases"])


def test_insertable_sets():
    assert verdict(["ab", "ba"], "") and not verdict(["abc", "acb"], "")
    assert not verdict(["abc", "acb"], "xyz") and not verdict(["ab", "aa"], "ab")
    assert decide(["abc", "acb"], without="az")["insert"] == "bc"
    assert decide(["♣♥♥♣", "♥♣♥♣"], "♧") == {**decide(["0110", "1010"], "0"), "notation": "cards"}


def test_every_letter_is_insertable_unless_some_are_named():
    assert decide(["012", "021"]) == decide(["012", "021"], "012")
    assert decide([[9, 10, 11], [9, 11, 10]]) == decide([[9, 10, 11], [9, 11, 10]], [9, 10, 11])
    assert decide(["♣♥♥♣", "♥♣♥♣"])["insert"] == "01"
    assert verdict(["012", "021"]) and not verdict(["012", "021"], "")


def test_a_time_out_is_unknown():
    answer = decide(COUNTEREXAMPLE, "02", timeout=1e-9)
    assert answer["verdict"] == "unknown" and "time-out" in answer["reason"]


def test_z3s_unknown_is_never_a_verdict(monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda self: z3.unknown)
    for words, insert in ((COUNTEREXAMPLE, "02"), (["0011", "0101", "1001"], "0")):
        answer = decide(words, insert)
        assert answer["confirmed"] is False and check(answer)
    without(monkeypatch, "lockstep")
    answer = decide(["111000", "110100", "011100"], "0", shortest=True)
    assert answer["least"] is False and "not proved least" in answer["reason"] and check(answer)


def test_a_refutation_stands_when_z3_is_too_slow(monkeypatch):
    monkeypatch.setattr(limits, "CONFIRMATION_SECONDS", 1e-9)
    answer = decide([word * 11 for word in COUNTEREXAMPLE], without="1")
    assert answer["verdict"] == "not-equalizable" and check(answer)
    assert answer["confirmed"] is False


@pytest.mark.parametrize("wording", ["canceled", "interrupted from keyboard", "timeout"])
def test_nothing_is_inferred_from_z3s_wording(monkeypatch, wording):
    monkeypatch.setattr(z3.Solver, "check", lambda self: z3.unknown)
    monkeypatch.setattr(z3.Solver, "reason_unknown", lambda self: wording)
    assert decide(COUNTEREXAMPLE, "02")["confirmed"] is False


@pytest.mark.parametrize("timeout", [1e308, 10**400], ids=["float", "integer"])
def test_a_huge_time_out_is_no_limit(timeout):
    assert decide(COUNTEREXAMPLE, "02", timeout=timeout)["confirmed"] is True


def test_z3_contradicts_a_wrong_no():
    wrong = {**decide(COUNTEREXAMPLE, "02"), "words": [COUNTEREXAMPLE[0]] * 2}
    with pytest.raises(ArithmeticError, match="Z3 contradicts"):
        solver.confirm(wrong, Deadline(60))


def test_past_the_limit_of_the_rigid_search_walks_take_over_up_to_theirs(monkeypatch):
    monkeypatch.setattr(limits, "RIGID_WORK", 10)
    answer = decide(COUNTEREXAMPLE, "02")
    assert answer["refutation"]["kind"] == "walks" and check(answer)
    monkeypatch.setattr(limits, "WALK_EFFORT", 10)
    without(monkeypatch, "lockstep")
    answer = decide(COUNTEREXAMPLE, "02")
    assert answer["verdict"] == "unknown" and answer["reason"].count("limit of work") == 2


@pytest.mark.parametrize(
    ("words", "options", "cause"),
    [
        (["01", "011"], {"insert": "0"}, "unequal lengths"),
        (["01", "10"], {"insert": "0", "without": "1"}, "not both"),
        (["01"], {"insert": "0"}, "2 to 100 words"),
        ("01", {"insert": "0"}, "list of strings"),
        (["a b", "b a"], {"insert": "a"}, "index 1 .* space"),
        (["01", "10"], {"insert": "0 1"}, "not a letter"),
        (["01", "10"], {"insert": "0", "timeout": float("nan")}, "time-out"),
        (["0" * 1001] * 2, {"insert": "0"}, "at most 1,000"),
        (["".join(map(chr, range(0x4E00, 0x4E00 + 501)))] * 2, {"insert": ""}, "limit is 500"),
    ],
)
def test_bad_input(words, options, cause):
    with pytest.raises(InputError, match=cause):
        decide(words, **options)
