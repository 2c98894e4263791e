"""The table of Boolean functions: its questions, its known values, and its check in a report."""

import json
import re
import shutil
from itertools import permutations, product

import pytest

from binequal.decision.instance import OutOfReach
from tests.support import PUBLISHED, cli, cli_json, slow
from tests.verify.samples import attach, attached, load, store
from verify.claims import Scope, entry_for
from verify.claims.functions import every_function, settled
from verify.display.functions import function_name
from verify.recheck.functions import is_joint
from verify.report import PROFILES, Profile
from verify.schema.functions import Question, functions, orders, questions

# By the least function of each class: refuted alone, refuted jointly, and the least lengths.
OF_TWO_BITS = {
    "0000": (2, 0, [4]),
    "0001": (1, 0, [5, 5]),
    "0011": (0, 2, [6]),
    "0110": (0, 0, [4, 4, 6]),
}
OF_THREE_BITS = {
    **dict.fromkeys(functions(3), (60, 0, [])),
    "00001111": (40, 20, []),
    "00011000": (59, 0, [6]),
    "00011001": (59, 1, []),
    "00011011": (56, 2, [8, 8]),
    "01101001": (36, 24, []),
}


def outcomes(rows):
    return {
        x["values"]: (x["alone"], x["jointly"], sorted(len(p["cards"]) for p in x["protocols"]))
        for x in rows
    }


def test_the_table_of_two_bits():
    assert outcomes(settled(Scope(2)).rows) == OF_TWO_BITS


@slow
def test_the_table_of_three_bits():
    table = settled(Scope(6))
    assert outcomes(table.rows) == OF_TWO_BITS | OF_THREE_BITS
    (if_then_else,) = (row for row in table.rows if row["values"] == "00011011")
    assert all({"♣", "♥"} <= set(x["cards"]) for x in if_then_else["protocols"])


def test_the_published_table():
    assert outcomes(load(PUBLISHED / "report.json")["functions"]["rows"]) == (
        OF_TWO_BITS | OF_THREE_BITS
    )


def least_of_its_class(values):
    bits = len(values).bit_length() - 1
    images = (
        "".join(
            str(int(values[sum((x >> i & 1) << to for i, to in enumerate(names)) ^ mask]) ^ output)
            for x in range(len(values))
        )
        for names, mask, output in product(permutations(range(bits)), range(len(values)), (0, 1))
    )
    return min(images)


@pytest.mark.parametrize(("bits", "count"), [(2, 3), (3, 60)])
def test_every_function_and_every_order_is_asked(bits, count):
    every = map("".join, product("01", repeat=2**bits))
    assert list(functions(bits)) == sorted(set(map(least_of_its_class, every)))
    cards = range(2 * bits)
    turned = {(x[r:] + x[:r])[::way] for x in orders(bits) for r in cards for way in (1, -1)}
    assert turned == set(permutations(cards)) and len(orders(bits)) == count


def test_other_names_of_the_same_classes():
    assert [least_of_its_class(x) for x in ("10000001", "11011000", "10011000", "10010110")] == [
        "00011000",
        "00011011",
        "00011001",
        "01101001",
    ]


@pytest.mark.parametrize("values", [*functions(2), *functions(3)])
def test_a_name_is_a_formula_for_its_values(values):
    formula = function_name(values).partition(", ignoring")[0]
    words = {
        "xor": "^",
        "¬": "1 - ",
        "=": "==",
        "if z then y else x": "y if z else x",
        "exactly two of x, y, z": "x + y + z == 2",
        "the majority of x, y, z": "x + y + z >= 2",
    }
    formula = re.sub("|".join(words), lambda found: words[found[0]], formula)
    inputs = product((0, 1), repeat=len(values).bit_length() - 1)
    assert "".join(str(int(eval(formula, dict(zip("xyz", x))))) for x in inputs) == values


def test_a_protocol_is_shown_as_its_cards():
    (row,) = (row for row in settled(Scope(2)).rows if row["values"] == "0001")
    for protocol in row["protocols"]:
        for x, y in product((0, 1), repeat=2):
            bits = {"x": x, "¬x": 1 - x, "y": y, "¬y": 1 - y, "♣": 0, "♥": 1}
            opened = "".join("♣♥"[bits[card]] for card in protocol["cards"])
            assert [k for k, cards in protocol["rows"].items() if opened in 2 * cards] == [
                f"{x & y}"
            ]


def test_an_order_that_is_not_settled_leaves_the_claim_incomplete():
    assert entry_for(every_function, Scope(2, timeout=1e-9))["status"] == "incomplete"


def test_a_joint_refutation_counts_only_if_each_output_alone_has_an_insertion(monkeypatch):
    monkeypatch.setattr(
        "verify.claims.functions.outputs_alone", lambda question: [question.words()]
    )
    with pytest.raises(OutOfReach, match="refuted jointly"):
        settled(Scope(2))


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    out = tmp_path_factory.mktemp("report")
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(PROFILES, "quick", Profile("quick", {"paper": 2}, {}, 1))
        patch.setattr("verify.claims.all_claims", lambda: [every_function])
        patch.setenv("PATH", "")  # no Coq
        cli("report", "--out", out)
    return out


def faults(original, tmp_path, edit):
    """Edit the table or its files, and return the faults that `check` finds in them."""
    folder = shutil.copytree(original, tmp_path / "report")
    report = load(folder / "report.json")
    files = {name: attached(folder, name) for name in ("functions.jsonl", "outputs-alone.jsonl")}
    edit(report["functions"], *files.values())
    for name, documents in files.items():
        attach(folder, report, name, documents)
    store(folder, report)
    result = cli("check", folder)
    assert "Traceback" not in result.output and result.exit_code != 4
    lines = result.output.splitlines()
    return [x for x in lines if "invalid" in x and re.search("functions|outputs-alone", x)]


def first_yes(answers):
    return next(x for x in answers if "gaps" in x)


def swap(answers, i, j):
    answers[i], answers[j] = answers[j], answers[i]


EDITS = {
    "a count": (lambda table, *_: table["rows"][1].update(alone=0), '"rows" is'),
    "a card": (lambda table, *_: table["rows"][1]["protocols"][0]["cards"].pop(), '"rows" is'),
    "too many bits": (lambda table, *_: table.update(bits=4), "2 to 3 bits"),
    "too few bits": (lambda table, *_: table.update(bits=1), "2 to 3 bits"),
    "more bits": (lambda table, *_: table.update(bits=3), "one answer per order"),
    "no last answer": (lambda _, answers, __: answers.pop(), "one answer per order"),
    "another order": (lambda _, answers, __: swap(answers, 3, 4), '"words" is'),
    "another function": (lambda _, answers, __: swap(answers, 0, 3), '"groups" is'),
    "no labels": (lambda _, answers, __: answers[0].pop("groups"), '"groups" is'),
    "not least": (lambda _, answers, __: first_yes(answers).pop("least"), '"least" is'),
    "a false yes": (lambda _, answers, __: first_yes(answers).update(length=9), "length is given"),
    "one colour": (lambda _, answers, __: answers[0].update(insert="0"), '"insert" is'),
    "no last output": (lambda _, __, outputs: outputs.pop(), "two answers for each"),
    "another output": (lambda _, __, outputs: swap(outputs, 0, 1), '"words" is'),
}


def test_an_unedited_table_has_no_fault(original, tmp_path):
    assert faults(original, tmp_path, lambda *_: None) == []
    answers = attached(original, "functions.jsonl")
    assert [x["words"] for x in answers] == list(map(Question.words, questions(2)))
    assert sum(map(is_joint, answers)) == 2


@pytest.mark.parametrize("name", EDITS)
def test_an_edited_table_is_rejected(original, tmp_path, name):
    edit, reason = EDITS[name]
    assert any(reason in line for line in faults(original, tmp_path, edit))


@pytest.mark.parametrize("missing", ["functions.jsonl", "outputs-alone.jsonl"])
def test_without_a_file_the_table_is_named_as_not_checked(original, tmp_path, missing):
    folder = shutil.copytree(original, tmp_path / "report")
    (folder / "certificates" / missing).unlink()
    found = json.dumps(cli_json("check", folder, status=1))
    assert "the table of functions, without its files" in found and "is missing" in found
