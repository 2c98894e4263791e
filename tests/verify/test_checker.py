import ast
import copy
import sys
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from binequal import decide, equalize
from tests.support import COUNTEREXAMPLE, ROOT, examples, pairs, permuted, really_equalizes
from verify import check

YES = equalize("0110", "1010")
RIGID = decide(COUNTEREXAMPLE, "02")
ORDER = decide(["0011", "0101", "1001"], "0")
LETTERS = decide(["0012", "0021"], "")
COUNTS = equalize("01", "11")
WALKS = decide(["0011", "0101", "1100"], "01")
LEAST = decide(["111000", "110100"], "0", shortest=True)


def test_the_checker_imports_only_the_standard_library():
    imported = set()
    for source in (ROOT / "verify/checker").glob("*.py"):
        for node in ast.walk(ast.parse(source.read_text())):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module)
    outside = {name.split(".")[0] for name in imported if not name.startswith("verify.checker")}
    assert outside and outside <= sys.stdlib_module_names


def test_the_cost_does_not_follow_the_padded_length():
    huge = 10**200
    gaps = [[], [["0", huge]], [["0", huge]]]
    answer = {**YES, "words": ["10", "01"], "gaps": gaps, "length": 2 * huge + 2}
    assert check({**answer, "offsets": [0, huge + 1]})
    assert not check({**answer, "offsets": [0, huge]})


@examples(600)
@given(permuted(longest=4), st.sampled_from([-1, 1000]), st.data())
def test_it_accepts_exactly_what_the_definition_does(pair, spelt_out, data):
    run = st.tuples(st.sampled_from("01"), st.integers(0, 2)).map(list)
    gaps = [data.draw(st.lists(run, max_size=2)) for _ in range(len(pair[0]) + 1)]
    length = len(pair[0]) + sum(count for gap in gaps for _, count in gap)
    for offset in range(-1, length + 1):
        answer = {**YES, "words": pair, "insert": "01", "gaps": gaps, "length": length}
        answer["offsets"] = [0, offset]
        with patch("verify.checker.insertion._SPELT_OUT", spelt_out):
            assert bool(check(answer)) == really_equalizes(answer)


@pytest.mark.parametrize("answer", [RIGID, ORDER, LETTERS])
def test_a_removed_or_repeated_case_is_rejected(answer):
    cases = answer["refutation"]["cases"]
    assert check(answer)
    for i in range(len(cases)):
        for changed, reason in (
            (cases[:i] + cases[i + 1 :], "no case"),
            ([*cases, cases[i]], "two"),
        ):
            result = check({**answer, "refutation": {**answer["refutation"], "cases": changed}})
            assert result.status == "invalid" and reason in result.reason


def test_any_changed_multiplier_is_rejected():
    wrong = copy.deepcopy(ORDER)
    for case in wrong["refutation"]["cases"]:
        for row in [case["gaps"], *case["links"]]:
            for i in range(len(row)):
                for change in (1, -1):
                    row[i] += change
                    assert check(wrong).status == "invalid"
                    row[i] -= change
    assert check(wrong)


def test_a_refutation_moved_onto_an_equalizable_pair_is_rejected():
    for insert in ("0", "12"):
        answers = [decide(pair, insert) for pair in pairs(4, "012")]
        refutations = {str(a["refutation"]): a["refutation"] for a in answers if "refutation" in a}
        assert len(refutations) > 5
        for answer in (a for a in answers if a["verdict"] == "equalizable"):
            for refutation in [*refutations.values(), COUNTS["refutation"]]:
                assert not check({**answer, "verdict": "not-equalizable", "refutation": refutation})


JSON = st.recursive(
    st.none() | st.booleans() | st.integers(-2, 9) | st.floats() | st.text("012", max_size=4),
    lambda inner: (
        st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
    max_leaves=6,
)


def places(value):
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        yield value, key
        yield from places(value[key])


@examples(1200)
@given(st.sampled_from([YES, RIGID, ORDER, LETTERS, COUNTS, WALKS, LEAST]), st.data())
def test_no_damage_gives_a_traceback_or_a_false_valid(answer, data):
    damaged = copy.deepcopy(answer)
    parent, key = data.draw(st.sampled_from(list(places(damaged))))
    if data.draw(st.integers(0, 5)):
        parent[key] = data.draw(JSON)
    else:
        del parent[key]
    if check(damaged):
        assert damaged["verdict"] == decide(damaged["words"], damaged["insert"])["verdict"]
        assert damaged["verdict"] != "equalizable" or really_equalizes(damaged)
    if check(damaged).least:
        assert damaged["length"] == equalize(*damaged["words"])["length"]
