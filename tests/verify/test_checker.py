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


@pytest.mark.parametrize(
    ("change", "status", "reason"),
    [
        ({"gaps": [[], [["0", 1]], [], [], []]}, "invalid", "at position"),
        ({"offsets": [0, 3]}, "invalid", "at position"),
        ({"offsets": [1, 2]}, "invalid", "padded word 0"),
        ({"length": 4}, "invalid", "makes it 5"),
        ({"insert": "1"}, "invalid", "gap 2 inserts '0'"),
        ({"words": ["0110", "1001"]}, "invalid", "at position"),
        ({"gaps": [[], [], [["0", 2], ["0", -1]], [], []]}, "malformed", "count"),
        ({"gaps": [[], [], [["0", True]], [], []]}, "malformed", "integer"),
        ({"gaps": [[], [], [["00", 1]], [], []]}, "malformed", "one letter"),
        ({"gaps": [[], [], [["0", 1]], []]}, "malformed", "need 5"),
        ({"offsets": [0]}, "malformed", "1 entries for 2 words"),
        ({"length": 5.0}, "malformed", "integer"),
        ({"length": 10**5000}, "malformed", "1,000 bits"),
        ({"words": ["0110"]}, "malformed", "two or more"),
        ({"format": "binequal/2"}, "malformed", "format"),
        ({"verdict": "not-equalizable"}, "malformed", "refutation"),
        ({"verdict": "unknown", "reason": "a time-out"}, "unknown", "a time-out"),
    ],
    ids=lambda value: next(iter(value)) if isinstance(value, dict) else None,
)
def test_the_first_thing_wrong_is_named(change, status, reason):
    result = check({**YES, **change})
    assert not result and result.status == status and reason in result.reason


@pytest.mark.parametrize(
    ("change", "status", "reason"),
    [
        ({"names": {"0": "10", "1": "11"}, "insert": "1"}, "invalid", "gap 2 inserts '10'"),
        ({"names": {"0": "10", "1": "10"}}, "invalid", "the same name"),
        ({"names": {"0": "1"}}, "invalid", "the same name"),
        ({"names": {"0": "a b"}}, "malformed", "without spaces"),
        ({"names": {"00": "a"}}, "malformed", "single letters"),
    ],
)
def test_names_must_tell_the_letters_apart(change, status, reason):
    result = check({**YES, **change})
    assert result.status == status and reason in result.reason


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


@pytest.mark.parametrize("factor", [0, -1])
def test_multipliers_that_cancel_but_prove_nothing_are_rejected(factor):
    wrong = copy.deepcopy(ORDER)
    case = wrong["refutation"]["cases"][0]
    for row in [case["gaps"], *case["links"]]:
        row[:] = [factor * entry for entry in row]
    assert "non-negative" in check(wrong).reason


def test_a_refutation_moved_onto_an_equalizable_pair_is_rejected():
    for insert in ("0", "12"):
        answers = [decide(pair, insert) for pair in pairs(4, "012")]
        refutations = {str(a["refutation"]): a["refutation"] for a in answers if "refutation" in a}
        assert len(refutations) > 5
        for answer in (a for a in answers if a["verdict"] == "equalizable"):
            for refutation in [*refutations.values(), COUNTS["refutation"]]:
                assert not check({**answer, "verdict": "not-equalizable", "refutation": refutation})


def test_rows_that_can_be_aligned_refute_nothing():
    case = {"matching": [1], "reason": "rigid", "cycle": [0, 2], "states": 999}
    refutation = {
        "kind": "matchings",
        "among": [0, 1],
        "cases": [{**case, "matching": [0], "cycle": [0]}, case],
    }
    result = check({**RIGID, "words": ["1012", "1210"], "insert": "02", "refutation": refutation})
    assert result.reason == "matching [1]: the rows can be aligned"


@pytest.mark.parametrize(
    ("change", "status", "reason"),
    [
        ({"cycle": [3, 0]}, "invalid", "not a cycle"),
        ({"cycle": []}, "invalid", "not a cycle"),
        ({"states": 2}, "invalid", "more than the 2 states"),
        ({"states": 10**9}, "unknown", "past the limit"),
        ({"reason": "letters", "column": 1}, "invalid", "not mapped onto another letter"),
        ({"reason": "obvious"}, "malformed", "no case has the reason"),
    ],
)
def test_a_wrong_rigid_case(change, status, reason):
    wrong = copy.deepcopy(RIGID)
    wrong["refutation"]["cases"][2].update(change)
    result = check(wrong)
    assert result.status == status and reason in result.reason


def test_a_check_past_the_limit_of_work_is_unknown():
    cases = [{"matching": [r], "reason": "letters", "column": 0} for r in range(10_000)]
    refutation = {"kind": "matchings", "among": [0, 1], "cases": cases}
    assert (
        check({**RIGID, "words": ["1" * 10_000] * 2, "refutation": refutation}).status == "unknown"
    )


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


@pytest.mark.parametrize(
    ("answer", "change", "reason"),
    [
        (COUNTS, {"counts": [2, 1]}, "not as stated"),
        (COUNTS, {"letter": "x", "counts": [0, 0]}, "equally often"),
        (COUNTS, RIGID["refutation"], "unequal numbers of banned letters"),
        (RIGID, {"among": [0, 0]}, "different words"),
        (RIGID, {"among": [0, -1]}, "different words"),
        (
            RIGID,
            {"cases": [*RIGID["refutation"]["cases"], {"matching": [3], "reason": "letters"}]},
            "not a matching that needs one",
        ),
        (
            ORDER,
            {"cases": [{**case, "links": []} for case in ORDER["refutation"]["cases"]]},
            "one multiplier for each",
        ),
    ],
)
def test_a_wrong_refutation_is_named(answer, change, reason):
    result = check({**answer, "refutation": {**answer["refutation"], **change}})
    assert not result and reason in result.reason
