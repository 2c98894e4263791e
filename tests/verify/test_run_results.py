"""The result of a run by itself: each condition, given a result that breaks only that one."""

import json
from functools import cache

import pytest

from tests.support import cli_json
from tests.verify.folders import in_this_process
from tests.verify.samples import load
from verify.recheck.findings import CheckedCertificate, Fault, Unverified, guarded
from verify.recheck.runs import check_census, check_counted_census, check_excerpt, check_sweep
from verify.report.included import counted


@cache
def honest(kind):
    """Return a sweep of n = 0 to 5, or a census whose last row has 16 counterexamples."""
    if kind == "census":
        return json.dumps(load("census.json"))
    with in_this_process([]):
        result = cli_json("sweep", "--method", "shortest", "--min-length", 0, "--max-length", 5)
    return json.dumps(result)


def edited(kind, row=(), **top):
    """Change fields of the last row and of the result. None removes a field."""
    result = json.loads(honest(kind))
    for part, changes in ((result["lengths"][-1], dict(row)), (result, top)):
        for name, value in changes.items():
            part[name] = value(part[name]) if callable(value) else value
            if value is None:
                del part[name]
    return result


def faults(check, result):
    findings = guarded(check(result, "it"), "it")
    found = [x for x in findings if isinstance(x, CheckedCertificate | Fault) and not x.result]
    assert all(x.where.startswith("it") for x in found)
    return " ".join(x.result.reason for x in found)


def plus(step):
    return lambda value: value + step


BARE = {"histogram": None, "longest_by_weight": None}  # at n = 5: 252 pairs, 40 of length 7
IMPOSSIBLE, NOT_SWEPT = "cannot all be true", "the worst pairs are not"
FAILURE = {"words": ["01", "10"], "reason": "", "reproduce": ""}


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ({}, ""),
        ({"checksum": "0"}, "by its verdict"),
        ({"expected_checksum": None}, '"checksum"'),
        ({"expected_pairs": 251}, "by counting"),
        ({**BARE, "pairs": 251}, '"pairs" is 251, but by its verdict'),
        ({"problems": ["any"]}, "its problems and failures"),
        ({"failures": 1}, "its problems and failures"),
        ({"failed": [FAILURE]}, "its problems and failures"),
        ({"verdict": "failed"}, "its lack of problems"),
        ({**BARE, "longest_count": 0}, IMPOSSIBLE),
        ({**BARE, "longest_count": 1}, ""),
        ({**BARE, "longest": 5, "length_sum": 1260, "longest_count": 253}, IMPOSSIBLE),
        ({"solved": 0}, IMPOSSIBLE),
        ({"solved": 253}, IMPOSSIBLE),
        ({"sampled": 0}, IMPOSSIBLE),
        ({"sampled": 1}, ""),
        ({**BARE, "length_sum": 1339}, IMPOSSIBLE),
        ({**BARE, "length_sum": 1340}, ""),
        ({**BARE, "length_sum": 1764}, ""),
        ({**BARE, "length_sum": 1765}, IMPOSSIBLE),
        ({"worst_pairs": []}, NOT_SWEPT),
        ({"worst_pairs": [["00011"] * 3]}, NOT_SWEPT),
        ({"worst_pairs": [["00011", "00111"]]}, NOT_SWEPT),
        ({"worst_pairs": [["0011"] * 2]}, NOT_SWEPT),
        ({"worst_pairs": [["0001X"] * 2]}, NOT_SWEPT),
        ({"histogram": {"five": 252}}, "must be numbers"),
        ({"histogram": {"5" * 20: 252}}, "must be numbers"),
        ({"histogram": {}}, "by the histogram"),
        ({"histogram": {"5": 158, "6": 55, "7": 40}}, '"pairs"'),
        ({"histogram": {"5": 153, "6": 59, "7": 40}}, '"length_sum"'),
        ({"histogram": {"5": 154, "6": 57, "7": 40, "8": 1}}, '"longest" is'),
        ({"histogram": {"5": 153, "6": 58, "7": 41}}, '"longest_count"'),
        ({"longest_by_weight": {"2": 6}}, "the longest of each weight"),
        ({"longest_by_weight": {}}, "the longest of each weight"),
    ],
)
def test_the_row_of_a_sweep(row, reason):
    found = faults(check_sweep, edited("sweep", row))
    assert reason in found and bool(found) == bool(reason)


@pytest.mark.parametrize(
    ("top", "reason"),
    [
        ({"min_length": 1}, '"min_length" is 1, but by the rows'),
        ({"max_length": 6}, '"max_length"'),
        ({"lengths": []}, "must have rows"),
        ({"lengths": lambda rows: [{**rows[0], "n": -1}, *rows]}, "must have rows"),
        ({"lengths": lambda rows: [*rows, {**rows[0], "n": 65}]}, "must have rows"),
        ({"lengths": lambda rows: [*rows, {**rows[0], "n": 64}]}, "one for each length"),
        ({"lengths": lambda rows: rows[:2] + rows[3:]}, "one for each length"),
        ({"obstacles": ["any"]}, "what is missing"),
        ({"missing": {"chunks": 1, "first": []}}, "what is missing"),
        ({"shard": "1/2"}, "what is missing"),
        ({"verdict": "incomplete"}, "what is missing"),
    ],
)
def test_the_rows_and_the_verdict(top, reason):
    assert reason in faults(check_sweep, edited("sweep", **top))


@pytest.mark.parametrize(("verdict", "failures"), [("incomplete", 0), ("failed", 1)])
def test_a_result_that_is_not_verified_is_pointed_out(verdict, failures):
    row = {"verdict": verdict, "failures": failures, "checksum": "0", "pairs": 1}
    assert not list(check_sweep(edited("sweep"), "it"))
    findings = check_sweep(edited("sweep", row, verdict=verdict), "it")
    assert list(findings) == [Unverified("it", verdict)]
    assert "what is missing" in faults(check_sweep, edited("sweep", row))


def partly_confirmed(entries):
    for certificate in entries[0]["certificates"] + entries[1]["certificates"][:2]:
        certificate["confirmed"] = True
    return entries


def forged(entries):
    entries[-1]["certificates"][0]["refutation"]["cases"].pop()
    return entries


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ({}, ""),
        ({"expected_pairs": plus(1)}, "by counting"),
        ({"flexible": plus(1)}, "its three parts"),
        ({"flexible": plus(-1), "undecided": 1}, '"undecided" is 1, but by its verdict'),
        ({"undecided_classes": [["012", "021"]]}, '"undecided_classes"'),
        ({"classes_decided": 15}, "do not fit"),
        ({"confirmed_by_z3": 2, "counterexamples": partly_confirmed}, "by the certificates"),
        ({"confirmed_by_z3": 1, "counterexamples": partly_confirmed}, ""),
        ({"counterexamples": lambda x: [*x[:-1], x[1]]}, "it repeats entry 1"),
        ({"counterexamples": forged}, "matching"),
        ({"n": 10}, "the words have length 9, not 10"),
    ],
)
def test_the_row_of_a_census(row, reason):
    found = faults(check_census, edited("census", row))
    assert reason in found and bool(found) == bool(reason)


def test_undecided_pairs_count_in_an_incomplete_census():
    row = {"flexible": plus(-1), "undecided": 1, "verdict": "incomplete"}
    assert not faults(check_census, edited("census", row, verdict="incomplete"))


def test_the_counterexamples_must_fit_in_the_pairs_that_were_decided_singly():
    row = edited("census")["lengths"][-1]
    pairs = sum(entry["pairs"] for entry in row["counterexamples"])
    for singly in (pairs, pairs - 1):
        changes = {"decided_singly": singly, "flexible": row["pairs"] - singly}
        assert bool(faults(check_census, edited("census", changes))) == (singly < pairs)


@pytest.mark.parametrize(
    ("letters", "reason"),
    [(-1, "from 0 to 10"), (0, "not those"), (10, "not those of 0123456789"), (11, "from 0 to 10")],
)
def test_the_letters_of_a_census(letters, reason):
    assert reason in faults(check_census, edited("census", letters=letters))


@pytest.mark.parametrize(
    ("classes", "pairs", "confirmed", "reason"),
    [
        (0, 0, 0, ""),
        (16, 16, 16, ""),
        (-1, 0, 0, "do not fit"),
        (17, 17, 0, "do not fit"),
        (0, 1, 0, "do not fit"),
        (2, 1, 0, "do not fit"),
        (1, 10**9, 0, "do not fit"),
        (0, 0, 1, "Z3 cannot"),
        (1, 1, -1, "Z3 cannot"),
    ],
)
def test_a_census_that_only_counts_its_counterexamples(classes, pairs, confirmed, reason):
    result = counted(edited("census", {"classes_decided": 16, "confirmed_by_z3": confirmed}))
    result["lengths"][-1] |= {"counterexample_classes": classes, "counterexample_pairs": pairs}
    found = faults(check_counted_census, result)
    assert reason in found and bool(found) == bool(reason)


def test_a_counted_census_is_a_run_too():
    assert "what is missing" in faults(check_counted_census, counted(edited("census", shard="1/2")))


@pytest.mark.parametrize("check", [check_census, check_excerpt])
def test_a_malformed_counterexample_does_not_hide_a_false_one(check):
    result = edited("census", {"counterexamples": forged})
    entries = result["lengths"][-1]["counterexamples"]
    entries[0] = {**entries[0], "words": 7}
    assert '"words"' in faults(check, result) and "matching" in faults(check, result)


def test_a_table_needs_every_weight():
    def without_weight_0(table):
        return {weight: length for weight, length in table.items() if weight != "0"}

    result = edited("sweep", {"longest_by_weight": without_weight_0})
    assert faults(check_sweep, result) == "its table needs every weight from 0 to n"
