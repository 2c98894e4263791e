"""Which files are checked, and as what. Every path ends in a result, whatever goes wrong."""

import json
import shutil
from pathlib import Path

import pytest

from tests.verify.findings import assert_match, faults, line
from tests.verify.forgeries import yes
from tests.verify.samples import STORED, load
from verify.recheck.contents import contents
from verify.recheck.paths import check_document, check_path

OURS, HERE = json.dumps(yes()), Path()


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def put(text, *names):
    for path in map(Path, names):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)


def results(path):
    return [x for x in map(line, check_path(Path(path))) if not x.startswith("not checked")]


def kinds():
    return [f"{kind} {path}" for kind, path in contents(HERE)]


def test_subfolders_are_read_in_order_and_once():
    put(OURS, "b/x.json", "c/x.json", "a.json")
    put("{}", "b.json", "b/y.json", "b/run.json", "b/report.json")
    put("", ".DS_Store", "._a.json", "b/binequal.sha256", "notes.txt")
    Path("b/circle").symlink_to("..")
    found = ["file a.json", "file b.json", "foreign notes.txt", "foreign b/report.json"]
    found += ["foreign b/run.json", "file b/x.json", "foreign b/y.json", "file c/x.json"]
    assert kinds() == found


@pytest.mark.parametrize(("name", "kind"), [("report.json", "report"), ("run.json", "run")])
def test_the_given_folder_is_known_by_a_damaged_file(name, kind):
    put("{", name)
    assert kinds() == [f"{kind} ."]


def test_a_run_covers_only_its_own_files():
    put("{", "r/run.json", "r/result.json", "r/chunks/1-0.json", "r/notes.txt")
    put(OURS, "r/a.json", "r/chunks/b.json/c.json")
    assert kinds() == [
        "run r",
        "file r/a.json",
        "foreign r/notes.txt",
        "file r/chunks/b.json/c.json",
    ]


def test_a_report_covers_only_its_own_files():
    put("{}", "report.json", "other.json", "certificates/a.txt", "smt2/a", "sub/a")
    put(OURS, "a.json", "certificates/a.jsonl", "smt2/a.json")
    Path("certificates/gone.json").symlink_to("nothing")
    found = ["report .", "file a.json", "unreadable certificates/gone.json", "file smt2/a.json"]
    assert kinds() == [*found, "foreign sub/a"]


def test_a_run_and_a_report_inside_a_report_leave_its_files_covered():
    put(OURS, "report.json", "a/report.json", "b/run.json", "certificates/a.json")
    put("", "smt2/a")
    assert kinds() == ["report .", "report a", "run b"]


def test_what_cannot_be_read_is_a_fault_and_the_rest_is_checked(monkeypatch):
    put(OURS, "a.json", "b/x.json", "c/x.json")
    put("", "notes.txt")
    Path("gone.json").symlink_to("nothing")
    iterdir = Path.iterdir

    def denied(path):
        if path.name == "b":
            raise PermissionError
        return iterdir(path)

    monkeypatch.setattr(Path, "iterdir", denied)
    monkeypatch.setattr("os.access", lambda path, mode: mode and path.name != "a.json")
    expected = [
        "a.json: malformed: it cannot be read: *",
        "gone.json: malformed: it is a link to nothing: *",
        "not checked: files that are not JSON results of binequal: notes.txt",
        "b: malformed: it cannot be read: *",
        "c/x.json: valid",
    ]
    assert_match(map(line, check_path(HERE)), expected)


def test_a_path_with_nothing_to_check_is_malformed():
    put("", "d/notes.txt")
    put('{"lengths": []}', "a.json")
    for path in ("d", "a.json"):
        assert results(path) == [f"{path}: malformed: it holds no certificate"]


def test_a_damaged_file_run_or_report_does_not_end_the_check():
    put(OURS[:40], "a/run.json", "b/report.json", "c/x.json")
    put(f"{OURS}\n{OURS}", "d/x.jsonl")
    damaged = [f"*malformed: *{name}*" for name in ("run.json", "report.json", "x.json")]
    assert_match(results("."), [*damaged, "d/x.jsonl[0]: valid", "d/x.jsonl[1]: valid"])


def test_a_lack_of_memory_is_a_fault(monkeypatch):
    def exhausted(*_):
        raise MemoryError

    put(OURS, "a.json", "r/run.json")
    for name in ("check_document", "check_run_folder"):
        monkeypatch.setattr(f"verify.recheck.paths.{name}", lambda *_: map(exhausted, [0]))
    said = "malformed: there is not enough memory to check it"
    assert results(".") == [f"a.json: {said}", f"r: {said}"]


def test_a_file_is_left_after_too_many_malformed_entries(monkeypatch):
    monkeypatch.setattr("verify.recheck.paths.MOST_MALFORMED", 2)
    put(json.dumps([7, yes(), [], 7, yes()]), "a.json")
    expected = ["*[0]: malformed*", "*[1]: valid", "*[2]: malformed*", "*[3]: malformed*"]
    assert_match(
        results("a.json"), [*expected, ": malformed: a.json: too much of it is malformed*"]
    )


@pytest.mark.parametrize(("kind", "name"), [("sweep", "sweep"), ("discard", "census")])
def test_a_run_is_checked_as_its_kind(kind, name):
    run = shutil.copytree(STORED / kind, Path("r"))
    assert_match(results("."), ["r: consistent: *"])
    assert_match(results(run / "result.json"), [f"r/result.json: consistent: *of this {name}*"])
    assert_match(results(run / "run.json"), ["r/run.json: malformed: *give the run's folder"])
    result = load(STORED / kind / "result.json")
    assert not faults(check_document(result | {"parameters": {}}, "x"))
    wrong = list(map(line, check_document(result | {"max_length": 9}, "x")))
    assert_match([x for x in wrong if x.startswith("x")], ['x: invalid: "max_length" is 9*'])
    del result["verdict"]
    assert faults(check_document(result, "x")) == ['x: malformed: the field "verdict" is missing']


def test_only_a_run_has_parameters():
    assert_match(faults(check_document({"parameters": {}}, "x")), ['*"format" is missing'])
