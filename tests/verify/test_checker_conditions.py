"""Each condition on which the checker rejects a proof has a certificate here that needs it."""

import inspect
import sys
from itertools import product

import pytest

from tests.verify.forgeries import (
    FORGERIES,
    HALF_A_TURN,
    PAIR,
    ZERO,
    alike,
    ban,
    by_cases,
    by_nodes,
    end_up_alike,
    labelled,
    letters,
    no,
    order,
    rigid,
    rotations,
    unpadded,
    walk,
    yes,
)
from tests.verify.separating import least_length
from verify import check

MODULES = [module for name, module in sys.modules.items() if name.startswith("verify.checker")]


def weakened_functions(condition, replacement):
    """Yield each function of the checker that has this text, and its code with the replacement."""
    for module in MODULES:
        for name, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__ and condition in source_of(module, name):
                scope = dict(vars(module))
                exec(source_of(module, name).replace(condition, replacement), scope)
                yield function, scope[name].__code__


def source_of(module, name):
    return f"def {name}(" + inspect.getsource(module).split(f"def {name}(")[1].split("\ndef ")[0]


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_rejected(name):
    result = check(FORGERIES[name].certificate)
    assert result.status in ("invalid", "malformed") and FORGERIES[name].reason in result.reason
    assert not result and not result.least


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_false_and_passes_without_its_condition(name, monkeypatch):
    condition, certificate, _, weakened, _ = FORGERIES[name]
    words = certificate["words"]
    if len(set(map(len, words))) == 1:
        labels = certificate.get("groups", "a" * len(words))
        least = least_length(words, labels, certificate["insert"], 3)
        if certificate["verdict"] == "not-equalizable":
            assert least is not None
        elif "potentials" in certificate:
            assert least < certificate["length"]
        else:
            assert least is None or least > certificate["length"]
    for function, code in weakened_functions(condition, weakened):
        monkeypatch.setattr(function, "__code__", code)
    assert check(certificate)


# The other conditions keep a crash, a slow check or an unread claim away. The statements are true.
LEAST = yes(least=True, potentials=[[0, 1], [0, 1]])
CASES = rigid([0], [0]), letters([1], 0)
TREE = ban([0, 0], 1), walk([1, 0], [1, 1], [1])


def with_gap(gap):
    return yes(gaps=[[], [], gap, [], []])


def with_cases(*cases):
    return by_cases(["012", "021"], "1", *cases)


def with_nodes(*nodes):
    return by_nodes(["012", "021"], "12", *nodes)


def with_leaf(leaf):
    return end_up_alike(["0101", "1010"], "ab", "", leaf)


def among(*indices):
    return no(["012", "021"], "1", "matchings", cases=list(CASES), among=list(indices))


MALFORMED = [
    (["format"], 'expected an object with the field "format"'),
    ({}, 'the field "format" is missing'),
    (yes(format="binequal/2"), '"format" must be "binequal/1"'),
    (yes(verdict="Equalizable"), "the verdict 'Equalizable' is not that of a certificate"),
    (unpadded(["01"], [0]), "two or more words"),
    (yes(["0110", 1010]), 'each entry of "words" must be a string'),
    (yes(length=5.0), '"length" must be an integer'),
    (yes(offsets=[False, 2]), 'each entry of "offsets" must be an integer'),
    (yes(offsets=[0, 2**1000 + 1]), "at most 1,000 bits"),
    (yes(offsets=[0, 2, 2]), "3 entries for 2 words"),
    (yes(gaps=[[], [], [ZERO], [], [], []]), '"gaps" has 6 entries'),
    (with_gap([{0: "0", 1: 1}]), "gap 2 must consist of [letter, count] runs"),
    (with_gap([["0"]]), "[letter, count] runs"),
    (with_gap([["0", 1, 1]]), "[letter, count] runs"),
    (with_gap([[["0"], 1]]), "[letter, count] runs"),
    (with_gap([["0", True]]), "a count in a gap must be an integer"),
    (yes(names=[]), '"names" must be an object'),
    (yes(names={"00": "a"}), "single letters"),
    (yes(names={0: "a"}), "a letter must be a string"),
    (yes(names={"0": 10}), "a name must be a string"),
    (yes(names={"0": "a b"}), "without spaces"),
    (yes(names={"0": ""}), "without spaces"),
    (yes(names={"0": "1\u200b"}), "printable names"),
    (LEAST | {"words": [*PAIR, PAIR[0]], "offsets": [0, 2, 0]}, '"potentials" are for two words'),
    (LEAST | {"least": 1}, '"least" must be true or false'),
    (yes(groups="ab"), '"groups" must be a list'),
    (yes(groups=[0, 0]), 'each entry of "groups" must be a string'),
    (labelled(yes(), "a"), '"groups" must have one label for each word'),
    (labelled(yes(), "aaa"), "one label for each word"),
    (labelled(yes(), ["", ""]), "none may be empty"),
    (
        labelled(no(["01", "11", "01"], "", "counts", letter="1", counts=[1, 2, 1]), "aab"),
        "two lab",
    ),
    (among(0), "two or more different words"),
    (among(0, 1, 1), "two or more different words"),
    (among(0, -1), "two or more different words"),
    (among(0, 2), "two or more different words"),
    (with_cases(order([0], [0, 0, 0], [0.5, 0])), "a multiplier must be an integer"),
    (with_nodes(7), 'node 0: expected an object with the field "rule"'),
    (with_nodes(TREE[0], TREE[1] | {"rule": "run"}), "node 1: no rule is called 'run'"),
    (with_nodes(ban([0], 1)), '"from" names a column or a word that is not there'),
    (with_nodes(ban([0, 0, 0], 1), TREE[1]), '"from" names'),
    (with_nodes(ban([3, 0], 1)), '"from" names'),
    (with_nodes(ban([0, 2], 1)), '"from" names'),
    (with_nodes(ban([0, 0], 2)), '"word" names'),
    (with_nodes(ban([0, "0"], 1)), 'each entry of "from" must be an integer'),
    (with_nodes(walk([0, 0], [3, 0])), '"to" names'),
    (with_nodes(walk([0, 0], [1, 0], steps=[[0, 2]])), "a step names"),
    (with_nodes(walk([0, 0], [1, 0], steps=[7])), "a step must be a list"),
    (with_nodes(TREE[0], TREE[1] | {"steps": 7}), '"steps" must be a list'),
    (with_nodes(TREE[0], [0.5]), "node 1: a multiplier must be an integer"),
    (with_leaf(alike([0], 1)), '"words" names'),
    (with_leaf(alike([2, 1], 1)), '"words" names'),
    (with_leaf(alike([0, 2], 1)), '"words" names'),
    (with_leaf(alike([0, 1], 5)), '"matching" names'),
    (with_leaf(alike([0, 1], -1)), '"matching" names'),
    (with_leaf(alike([0, 1], 1, 7)), 'each entry of "links" must be a list'),
    (with_leaf(alike([0, 1], 1) | {"links": 7}), '"links" must be a list'),
    (with_leaf(alike([0, 1], 1, scale=0.5)), '"scale" must be an integer'),
]

INVALID = [
    (yes(names={"0": "10", "1": "10"}), "two letters have the same name"),
    (yes(names={"0": "1"}), "the same name"),
    (yes(insert="02", names={"0": "2"}), "the same name"),
    (yes(insert="1", names={"0": "10", "1": "11"}), "gap 2 inserts '10', which"),
    (yes(insert="1", names={"1": "11"}), "gap 2 inserts '0', which"),
    (with_gap([["00", 1]]), "inserts '00', which is not an insertable letter"),
    (yes(length=6), "makes it 5"),
    (LEAST | {"least": False}, 'but "least" is false'),
    (LEAST | {"potentials": [[0, 1]] * 3}, "potentials for 3"),
    (LEAST | {"potentials": [[0, 1], [0]]}, "matching 1 needs 2 potentials, not 1"),
    (LEAST | {"potentials": [[0, 1], [0, 1, 0]]}, "not 3"),
    (unpadded(["12", "12"], [0, 0], least=True, potentials=[[0, 0], [0, 9]]), "negative cost"),
    (unpadded(["12", "21"], [0, 1], least=True, potentials=[[], []]), "matching 1 needs 2"),
    (no(["01", "11"], "0", "counts", letter="1", counts=[2, 1]), "[1, 2] times, not as stated"),
    (by_cases(["01", "11"], "0", letters([0], 1)), "unequal numbers of banned letters"),
    (with_cases(letters([0], 0), *CASES), "a matching has two cases"),
    (with_cases(*CASES, letters([2], 0)), "the case [2] is not a matching that needs one"),
    (with_cases(CASES[0], letters([1], 1)), "column 1 is not mapped onto another letter"),
    (with_cases(rigid([0], [1]), CASES[1]), "not a cycle"),
    (with_cases(rigid([0], [0], states=0), CASES[1]), "more than the 0 states"),
    (by_cases(PAIR, "0", order([0], [1, 0, 0], [1, -1])), "one multiplier for each gap"),
    (by_cases(PAIR, "0", order([0], [1, 0, 0, 0], [1, -1, 7])), "and each link"),
    (by_cases(PAIR, "0", order([0], [1, 0, 0, 0], [1, -1], [])), "and each link"),
    (with_nodes(*TREE, []), "the tree ends at node 1, but more nodes follow"),
    (with_nodes(), "the nodes end before"),
    (by_nodes(["", ""], "", []), "does not contradict the order"),
    (with_nodes(TREE[0], walk([1, 0], [1, 1], [0], scale=0)), "stated end"),
    (with_nodes(TREE[0], walk([1, 0], [1, 1], [-1], scale=-1)), "stated end"),
    (rotations(*HALF_A_TURN, [1]), "one multiplier for each equation"),
    (labelled(with_nodes(walk([1, 0], [1, 1])), "ab"), "a point of word 0 for one of word 1"),
    (with_leaf(alike([0, 1], 1, scale=0)), 'a positive "scale"'),
    (with_leaf(alike([0, 1], 1, scale=-1)), 'a positive "scale"'),
    (with_leaf(alike([0, 1], 1, [])), "for each link that can move"),
    (with_leaf(alike([0, 1], 2)), "onto an equal one"),
]


@pytest.mark.parametrize(
    ("status", "case"),
    [*product(["malformed"], MALFORMED), *product(["invalid"], INVALID)],
    ids=lambda value: value[1] if isinstance(value, tuple) else value,
)
def test_a_flaw_is_named(status, case):
    result = check(case[0])
    assert not result and result.status == status and case[1] in result.reason


def test_the_certificates_pass_without_their_flaws():
    assert all(map(check, [yes(), LEAST, with_cases(*CASES), with_nodes(*TREE), among(0, 1)]))
    assert check(with_leaf(alike([0, 1], 1))) and check(with_leaf(alike([1, 0], 3)))


def test_the_verdict_unknown_claims_nothing():
    result = check(yes(verdict="unknown", reason="a time-out"))
    assert not result and result.status == "unknown" and "a time-out" in result.reason


def test_a_search_of_a_billion_states_is_not_begun():
    result = check(with_cases(rigid([0], [0], states=10**9), CASES[1]))
    assert not result and result.status == "unknown" and "past the limit" in result.reason
