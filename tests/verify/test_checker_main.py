"""`python -m verify.checker`, as a referee runs it on a copy of that folder alone."""

import json
import shutil
import subprocess
import sys
from contextlib import redirect_stdout
from io import BytesIO, TextIOWrapper

import pytest

from binequal import equalize
from tests.support import PUBLISHED, ROOT
from tests.verify.samples import load
from verify.checker.__main__ import main

YES = equalize("0110", "1010")
WRONG, UNKNOWN = {**YES, "length": 6}, load("unknown.json")


@pytest.fixture
def checked(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(text, encoding="utf-8"):
        (tmp_path / "x.json").write_text(text, encoding=encoding)
        return main(["x.json"]), capsys.readouterr().out.splitlines()

    return run


def test_the_folder_runs_alone_without_any_installed_package(tmp_path):
    shutil.copytree(ROOT / "verify/checker", tmp_path / "verify/checker")
    files = [PUBLISHED / "certificates" / x for x in ("without-*", "counterexamples-3-*")]
    command = [sys.executable, "-S", "-E", "-m", "verify.checker", *files]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (result.returncode, result.stdout.splitlines()[-1]) == (0, "51 of 51 valid.")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_line_has_the_question_and_what_is_proved(checked, encoding):
    question = '{"words": ["0110", "1010"], "insert": "0"}'
    lines = [f"x.json: valid: {question}: equalizable at length 5", "1 of 1 valid."]
    assert checked(json.dumps(YES), encoding) == (0, lines)


@pytest.mark.parametrize(
    ("values", "status", "count"),
    [
        ([YES, YES], 0, "2 of 2"),
        ([[YES, [YES]], load("pair-counterexample.json")], 0, "5 of 5"),
        ([YES, UNKNOWN], 3, "1 of 2"),
        ([UNKNOWN, WRONG, YES], 1, "1 of 3"),
        ([WRONG, 7, YES], 2, "1 of 3"),
        ([{**WRONG, "certificates": [YES]}], 1, "0 of 1"),
        ([{"certificates": []}, {}, "certificates"], 2, "0 of 3"),
        ([], 2, "0 of 1"),
    ],
)
def test_the_status_is_that_of_the_worst_certificate(checked, values, status, count):
    found, lines = checked("\n".join(map(json.dumps, values)))
    assert (found, lines[-1]) == (status, f"{count} valid.")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (json.dumps(YES) + "]", "Expecting value"),
        ('{"words": ["0", "1"], ' + json.dumps(YES)[1:], "twice"),
        ("[" * 100_000, "recursion"),
    ],
    ids=["broken", "repeated field", "deep"],
)
def test_what_is_not_plain_json_is_malformed(checked, text, cause):
    status, lines = checked(text)
    assert status == 2 and lines[0].startswith("x.json: malformed: give a") and cause in lines[0]


def test_any_terminal_can_print_a_line(checked):
    with redirect_stdout(TextIOWrapper(printed := BytesIO(), "cp1252", write_through=True)):
        checked(json.dumps({**YES, "verdict": "♥é"}))
        assert "the verdict '\\u2665é'" in printed.getvalue().decode("cp1252")


def test_patterns_and_missing_files(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b[1].json", "a[1].json", "a1.json", "c?", "cc"):
        (tmp_path / name).write_text(json.dumps(YES))
    assert main(["?[1].json", "c?", "*.jsonl"]) == 2
    lines = [line.split(": ")[:2] for line in capsys.readouterr().out.splitlines()[:-1]]
    valid = [[name, "valid"] for name in ("a[1].json", "b[1].json", "c?")]
    assert lines == [*valid, ["*.jsonl", "malformed"]]


@pytest.mark.parametrize(("arguments", "status"), [([], 2), (["-h"], 0), (["--help"], 0)])
def test_the_usage(capsys, arguments, status):
    assert main(arguments) == status and "FILE..." in capsys.readouterr().out
