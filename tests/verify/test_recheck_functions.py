"""The table of functions in a report: each condition, given a table that breaks only that one."""

import json
from functools import cache
from pathlib import Path

import pytest

from binequal import decide
from tests.verify.findings import assert_match, faults, line
from tests.verify.samples import attach
from verify.claims import Scope
from verify.claims.functions import settled
from verify.recheck.attachments import Files
from verify.recheck.functions import check_functions, function_rows, is_joint
from verify.schema.functions import Question

NAMES = ["functions.jsonl", "outputs-alone.jsonl"]
AT, ANSWER, OUTPUT = "R.functions: invalid:", *(f"certificates/{name}" for name in NAMES)


@cache
def honest():
    return json.dumps(settled(Scope(2)))


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("certificates").mkdir()


def checked(edit=lambda *_: None, missing=None):
    """Edit the table of two bits or its files. Return the findings, and the keys of the parts."""
    rows, answers, outputs = json.loads(honest())
    table = {"bits": 2, "rows": rows, "file": ANSWER, "outputs_file": OUTPUT}
    edit(table, answers, outputs)
    report = {"functions": table, "certificate_files": {}, "smt2_files": []}
    for name, documents in zip(NAMES, (answers, outputs)):
        attach(Path(), report, name, documents)
    if missing:
        Path(missing).unlink()
    keys = []

    def findings():
        keys.extend((yield from check_functions(report, "R", Files(report, "R", Path()))))

    return list(findings()), keys


def differs(file, index, field):
    return f'{file}[{index}]: invalid: "{field}" is *, but by the order it is *'


def swap(documents, i, j):
    documents[i], documents[j] = documents[j], documents[i]


ROWS = f'{AT} "rows" is *, but by its certificates it is *'
BITS = f"{AT} it must be for 2 to 3 bits"
EDITS = {
    "none": (lambda *_: None, []),
    "a count": (lambda table, *_: table["rows"][1].update(alone=0), [ROWS]),
    "a card": (lambda table, *_: table["rows"][1]["protocols"][0]["cards"].pop(), [ROWS]),
    "too many bits": (lambda table, *_: table.update(bits=4), [BITS]),
    "too few bits": (lambda table, *_: table.update(bits=1), [BITS]),
    "more bits": (lambda table, *_: table.update(bits=3), [f"{AT} its file needs one answer per*"]),
    "no last answer": (lambda _, x, __: x.pop(), [f"{AT} its file needs one answer per order"]),
    "another order": (
        lambda _, x, __: swap(x, 3, 4),
        [differs(ANSWER, 3, "words"), differs(ANSWER, 4, "words")],
    ),
    "no labels": (lambda _, x, __: x[0].pop("groups"), [differs(ANSWER, 0, "groups")]),
    "not least": (lambda _, x, __: x[2].pop("least"), [differs(ANSWER, 2, "least")]),
    "a false yes": (lambda _, x, __: x[2].update(length=9), [f"{ANSWER}[2]: invalid: the length*"]),
    "no certificate": (lambda _, x, __: x.__setitem__(0, 7), [f"{ANSWER}[0]: malformed: *"]),
    "one colour": (lambda _, x, __: x[0].update(insert="0"), [differs(ANSWER, 0, "insert")]),
    "no last output": (lambda _, __, x: x.pop(), [f"{AT} it needs two answers for each joint*"]),
    "another output": (
        lambda _, __, x: swap(x, 0, 1),
        [differs(OUTPUT, 0, "words"), differs(OUTPUT, 1, "words")],
    ),
}


@pytest.mark.parametrize("name", EDITS)
def test_an_edit_gives_its_faults(name):
    edit, expected = EDITS[name]
    assert_match(faults(checked(edit)[0]), expected)


def test_the_part_is_shown_only_by_a_table_of_its_size():
    assert checked()[1] == ["functions:2"]
    assert checked(lambda table, *_: table.update(bits=4))[1] == []


@pytest.mark.parametrize("missing", [ANSWER, OUTPUT])
def test_without_a_file_the_table_is_named_as_not_checked(missing):
    findings, _ = checked(missing=missing)
    expected = "not checked: the table of functions, without its files: functions"
    assert list(map(line, findings)) == [expected]


def test_a_row_has_the_cards_of_any_insertion():
    answer = {"gaps": [[["1", 1], ["0", 2]], [], [], [], [["1", 1]]]}
    protocol = {"cards": [*"♥♣♣x", "¬x", "y", "¬y", "♥"], "rows": {"0": "♥♣♣♣♥♣♥♥"}}
    counts = {"orders": 1, "alone": 0, "jointly": 0}
    rows = function_rows([Question("0000", (0, 1, 2, 3))], [answer])
    assert rows == [{"values": "0000", **counts, "protocols": [protocol]}]


def test_unequal_counts_refute_one_group_alone():
    assert not is_joint(decide(["01", "11", "00"], groups=[0, 0, 1]))
