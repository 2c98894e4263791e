"""The walk search by itself, its witnesses, and the checker of its trees."""

import copy
import json
import random
from collections import Counter
from itertools import combinations, permutations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from binequal import decide, limits
from binequal.decision import solver, walks
from binequal.decision.deadline import Deadline
from binequal.decision.instance import Instance
from binequal.decision.pair import survey_matchings
from binequal.decision.walks import tree
from binequal.decision.walks.orbits import Orbits
from tests.binequal.scheduling import without
from tests.support import (
    LONGER,
    PUBLISHED,
    binary_triples,
    brute_force,
    decide_by_walks,
    permuted,
    really_equalizes,
    ternary_pairs,
)
from verify import check
from verify.schema.questions import six_card_orders

SUBSETS = ["".join(subset) for size in range(4) for subset in combinations("012", size)]
TRIPLE = ["0011", "0101", "1100"]


def by_walks(words, insert):
    answer = decide_by_walks(words, insert, seconds=60)
    assert check(answer), (words, insert)
    assert "refutation" in answer or really_equalizes(answer)
    return answer


def is_yes(answer):
    return answer["verdict"] == "equalizable"


@pytest.mark.parametrize("insert", SUBSETS)
def test_it_agrees_with_the_matchings_on_ternary_pairs_up_to_length_5(insert, monkeypatch):
    monkeypatch.setattr(walks, "_REACH", 10)  # it grows when it must, and every answer is checked
    for u, v in (pair for pair in ternary_pairs(5, insert) if pair[0] != pair[1]):
        expected = survey_matchings(Instance([u, v], insert), Deadline(60)).success is not None
        assert is_yes(by_walks([u, v], insert)) == expected, (u, v)


@pytest.mark.parametrize(("letters", "step"), [(3, 1), (4, 1), (5, 5)])
def test_it_refutes_the_shortest_counterexamples(letters, step):
    path = PUBLISHED / "certificates" / f"counterexamples-{letters}-letters.jsonl"
    for line in path.read_text().splitlines()[::step]:
        for known in json.loads(line)["certificates"]:
            assert not is_yes(by_walks(known["words"], known["insert"]))


@given(st.integers(3, 5).flatmap(lambda m: permuted(longest=8, count=m)), st.sampled_from("01"))
def test_it_agrees_with_the_matchings_on_several_words_and_one_letter(words, letter):
    if len(set(words)) > 1:
        assert by_walks(words, letter)["verdict"] == decide(words, letter)["verdict"]


def test_each_no_of_a_short_triple_survives_a_brute_force():
    classes, refuted = 0, []
    for words in (words for n in range(7) for words in binary_triples(n)):
        answer = by_walks(words, "01")
        classes += 1
        if not is_yes(answer):
            refuted.append(words)
            assert brute_force(words, "01", 4) is None and solver.confirm(answer, Deadline(60))
    assert (classes, len(refuted)) == (37, 13) and [len(w[0]) for w in refuted[:2]] == [4, 5]


@pytest.mark.filterwarnings("ignore:the first argument is read as 3 words")
@given(permuted("012", longest=7, count=3), st.sampled_from(SUBSETS))
def test_ternary_triples(words, insert):
    answer = decide(words, insert)
    assert check(answer) and (is_yes(answer) or brute_force(words, insert, 2) is None)


def test_all_orders_of_the_six_cards_are_refuted():
    listed = list(six_card_orders())
    turned = {tuple(w[r:] + w[:r] for w in words) for words in listed for r in range(6)}
    columns = list(zip("010101", "100101", "011001", "010110"))
    assert turned == {tuple(map("".join, zip(*order))) for order in permutations(columns)}
    sizes = Counter(len(by_walks(words, "01")["refutation"]["among"]) for words in listed)
    assert sizes == {3: 94, 4: 26}


def test_as_few_words_as_will_do():
    words = ["0101", "0011", "0011", "1010", "0110", "1100", "1001"]
    among = decide(words, "01")["refutation"]["among"]
    assert len(among) == 3
    assert all(is_yes(decide(pair, "01")) for pair in combinations([words[j] for j in among], 2))


def test_words_that_a_refutation_does_not_need_are_dropped():
    words = ["0011", "0110", "1100", "0101"]
    assert is_yes(by_walks(words[:3], "01")) and is_yes(by_walks(words[:2] + words[3:], "01"))
    assert len(by_walks(words, "01")["refutation"]["among"]) == 3


def test_constant_columns_leave_a_refutation_as_it_is():
    same = "".join(random.Random(0).choices("01", k=300))
    answer = decide([word + same for word in TRIPLE], "01")
    assert answer["refutation"] == decide(TRIPLE, "01")["refutation"] and check(answer)


def test_many_equalizable_words():
    necklace = "0010111011010"
    turned = [necklace[r:] + necklace[:r] for r in range(13)]
    words = [word[1:] for word in turned if word[0] == "1"]
    assert len(words) > 6 and is_yes(by_walks([*words, words[0]], "01"))


def test_the_guaranteed_witness_of_each_rank():
    rng, ranks = random.Random(0), Counter()
    while min(ranks[rank] for rank in range(3)) < (25 if LONGER else 5):
        u = rng.choices(rng.choice(["01", "012"]), k=rng.randint(3, 8))
        words = sorted({"".join(rng.sample(u, len(u))) for _ in range(rng.randint(2, 3))})
        instance = Instance(words, rng.choice(["01", "012"]))
        if len(words) > 1:
            try:
                tree.Search(instance, 1000, 10**6, Deadline(60)).nodes()
            except tree.Unbroken as end:
                orbits = Orbits(instance, end.equations, Deadline(60))
                placement = orbits.placement(limits.WITNESS_LENGTH)
                assert really_equalizes(instance.witness(placement, "orbits"))
                ranks[orbits.rank] += 1


def test_a_yes_is_never_given_without_a_witness(monkeypatch):
    monkeypatch.setattr(tree, "standing_rules", lambda *_: [])
    monkeypatch.setattr(walks, "_REACH", 1)
    assert not is_yes(by_walks(TRIPLE, "01"))
    monkeypatch.setattr(limits, "WITNESS_LENGTH", 5)
    without(monkeypatch, "lockstep")
    assert decide(["000111", "010101", "101010"], "01")["verdict"] == "unknown"


def test_a_time_out_in_the_search_is_unknown():
    rng = random.Random(0)
    words = ["".join(rng.sample("01" * 30, 60)) for _ in range(3)]
    answer = decide(words, "01", timeout=0.2)
    assert answer["verdict"] == "unknown" and "time-out" in answer["reason"]


def with_nodes(answer, nodes):
    return {**answer, "refutation": {**answer["refutation"], "nodes": nodes}}


@pytest.fixture(params=[(TRIPLE, "01"), (["012120201", "112220001"], "02")], ids=["walks", "bans"])
def refuted(request):
    return by_walks(*request.param)


def test_a_dropped_or_an_extra_node_is_rejected(refuted):
    nodes = refuted["refutation"]["nodes"]
    for i in range(len(nodes)):
        assert check(with_nodes(refuted, nodes[:i] + nodes[i + 1 :])).status == "invalid"
    assert "more nodes follow" in check(with_nodes(refuted, [*nodes, nodes[-1]])).reason
    assert "before every equation" in check(with_nodes(refuted, nodes[:-1])).reason


def test_a_walk_that_does_not_close_is_rejected(refuted):
    nodes, tried = refuted["refutation"]["nodes"], 0
    for i, node in enumerate(nodes):
        if isinstance(node, dict) and node["rule"] == "walk":
            changes = [{"steps": [*node["steps"], [0, 1]]}, {"scale": 0}, {"to": node["from"]}]
            changes += [{"multipliers": [k + 1 for k in node["multipliers"]]}] * bool(i)
            for change in changes:
                result = check(with_nodes(refuted, [*nodes[:i], node | change, *nodes[i + 1 :]]))
                assert result.status == "invalid" and f"node {i}: the " in result.reason
                tried += 1
    assert tried


def test_a_walk_that_closes_only_up_to_half_a_turn_is_rejected():
    """Under the equation d = L / 2 or L, twice a difference can be a turn while it is none."""
    from verify.checker.reading import Invalid
    from verify.checker.walks import Equation, _children

    node = {"rule": "walk", "from": [0, 0], "steps": [], "to": [0, 1], "scale": 2}
    node["multipliers"] = [-1]
    assert not list(_children(node, [Equation(0, 0, [0, 2], 2)], ["01", "10"], set("01"), ["", ""]))
    with pytest.raises(Invalid, match="stated end"):
        _children(node, [Equation(0, 0, [0, 2], 1)], ["01", "10"], set("01"), ["", ""])


def test_a_changed_multiplier_is_rejected(refuted):
    wrong = copy.deepcopy(refuted)
    leaves = [node for node in wrong["refutation"]["nodes"] if isinstance(node, list)]
    for leaf in leaves:
        right = leaf.copy()
        for changed in ([*right[:-1], -right[-1]], [*right[:-1], 0], [0] * len(right), right[1:]):
            leaf[:] = changed
            assert check(wrong).status == "invalid"
        leaf[:] = right
    assert leaves and check(wrong)


def test_a_ban_of_an_insertable_letter_is_rejected():
    assert "not banned" in check({**by_walks(["012", "021"], "12"), "insert": "012"}).reason


def test_a_tree_moved_onto_equalizable_words_is_rejected():
    words = sorted({"".join(word) for word in permutations("0011")})
    answers = [by_walks(triple, "01") for triple in permutations(words, 3)]
    trees = [answer["refutation"] for answer in answers if not is_yes(answer)]
    assert trees
    for answer, refutation in product(filter(is_yes, answers), trees):
        assert not check({**answer, "verdict": "not-equalizable", "refutation": refutation})


def test_z3_contradicts_a_tree_that_is_cut_short_or_does_not_close():
    answer = by_walks(TRIPLE, "01")
    root = answer["refutation"]["nodes"][0]
    for node in (root, {**root, "steps": []}):
        with pytest.raises(ArithmeticError, match="Z3 contradicts"):
            solver.confirm(with_nodes(answer, [node, *[[1]] * 20]), Deadline(60))
