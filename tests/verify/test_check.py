"""What `check` says of each kind of document. The samples were stored by version 0.1.0."""

import json
import shutil
import subprocess
import sys

import pytest

from binequal import decide, equalize
from tests.support import COUNTEREXAMPLE, ROOT, cli, cli_json, process
from tests.verify.samples import (
    SAMPLES,
    STATUSES,
    STORED,
    attach,
    attached,
    checking,
    load,
    reseal,
    small_report,
    store,
    unpacked,
)


@pytest.fixture
def small(tmp_path):
    return small_report(tmp_path)


@pytest.mark.parametrize("name", STATUSES)
def test_stored_results_open_whole(name):
    found = cli_json("check", SAMPLES / f"{name}.json", status=STATUSES[name])
    assert "invalid" not in {result["status"] for result in found["results"]}
    assert not any("unknown fields" in topic for topic in found["not_checked"])
    assert found["counterexamples"] == {"census": 16, "pair-counterexample": 1}.get(name, 0)


def test_stored_rows_with_a_bad_one():
    yes, bad, no = cli_json("check", SAMPLES / "rows.jsonl", status=2)["results"]
    assert (yes["status"], yes["words"], yes["insert"]) == ("valid", ["0110", "1010"], "0")
    assert "line 2 was not answered" in bad["reason"] and no["verdict"] == "not-equalizable"


def test_only_the_json_names_known_fields_that_were_not_checked(tmp_path):
    result = cli_json("sweep", "--max-length", 2) | {"approved_by": "a later version"}
    (tmp_path / "sweep.json").write_text(json.dumps(result))
    rest = cli("check", tmp_path / "sweep.json").stdout.partition("Not checked:")[2]
    assert "totals of sweeps" in rest and "approved_by" in rest and "length_sum" not in rest
    assert "length_sum" in " ".join(cli_json("check", tmp_path / "sweep.json")["not_checked"])


def test_the_stored_report(tmp_path):
    result = cli("check", unpacked("report", tmp_path))
    summary, _, rest = result.stdout.partition("Not checked:")
    assert result.exit_code == 0 and "3,942 of 3,942" in summary and summary.count("\n") < 10
    assert "660 confirmed as a counterexample to Problem 2 over 5 letters, of length 11" in summary
    assert all(x in rest for x in ("totals of sweeps", "totals of censuses", "pages", "SMT-LIB"))
    assert "unknown" not in rest and "NOT VERIFIED" not in summary


def test_a_report_without_its_folder_says_so(small):
    assert "its folder was not given" in checking(small[1]).stdout


@pytest.mark.parametrize(
    ("answer", "line"),
    [
        (load("cards.json"), "valid: ♣♥♥♣ and ♥♣♥♣, inserting {♣}: equalizable at length 5"),
        (load("order.json"), "valid: 0011, 0101 and 1001, inserting {0}: not equalizable"),
        ({**load("rigid.json"), "names": {"1": "10"}}, "0,10,2 and 0,2,10, inserting {10}: not"),
        ({**load("rigid.json"), "insert": "0"}, "021, inserting {0}: not proved not equalizable"),
        (equalize("01" * 500, "10" * 500), "...10101010 (1,000 letters each), inserting {0}"),
        (decide(["01"] * 9, ""), "01, 01, 01 and 6 more words, inserting nothing"),
        (decide(["abcdefghijklm"] * 2, without="c"), "any of their letters but {c}"),
        ({**equalize("0", "0"), "words": ["\n", "\n"], "insert": ","}, r"'\n', inserting {','}"),
    ],
)
def test_a_line_states_the_theorem(answer, line):
    (shown,) = checking(answer).stdout.splitlines()
    assert line in shown


def test_cards_are_bits_on_a_terminal_without_them():
    shown = process("check", SAMPLES / "cards.json", env={"PYTHONIOENCODING": "ascii"}).stdout
    assert b"0110 and 1010, inserting {0}" in shown


def test_a_long_listing_keeps_its_failures():
    yes = load("cards.json")
    lines = checking([{**yes, "length": 6}, *[yes] * 30]).stdout.splitlines()
    assert "[0]: invalid" in lines[0] and lines[1] == "30 of 31 certificates valid."
    assert lines[2:] == ["  30 equalizable, such as ♣♥♥♣ and ♥♣♥♣, inserting {♣}"]


def test_what_is_only_asserted_is_named():
    assert cli_json("check", SAMPLES / "rigid.json")["not_checked"] == []
    assert "least" in cli_json("check", SAMPLES / "least.json")["not_checked"][0]
    no = load("rigid.json") | {"length": 3}
    no["refutation"]["cases"][0]["note"] = "proved"
    topics = json.loads(checking(no, "--json").stdout)["not_checked"]
    assert [topic.rpartition(": ")[2] for topic in topics] == ["length", "note"]


def test_a_refutation_too_large_to_check_confirms_no_counterexample():
    pair, census = load("pair-counterexample.json"), load("census.json")
    entry = census["lengths"][-1]["counterexamples"][0]
    for document in (pair, entry):
        document["certificates"][0]["refutation"]["cases"][0]["states"] = 10**12
        result = checking(document)
        assert result.exit_code == 3 and "counterexample" not in result.stdout


@pytest.mark.parametrize(
    ("name", "edit"),
    [
        ("pair-discardable", {"verdict": "not-permutations"}),
        ("pair-discardable", {"verdict": "equalizable"}),
        ("pair-discardable", {"discardable": ["0", "1", "2"]}),
        ("pair-discardable", {"words": COUNTEREXAMPLE}),
        ("pair-discardable", {"names": {"0": "10"}}),
        ("pair-counterexample", {"verdict": "discardable"}),
        ("pair-counterexample", {"verdict": "unknown", "undecided": ["0"]}),
        ("pair-unknown", {"verdict": "counterexample", "undecided": []}),
        ("pair-not-permutations", {"verdict": "counterexample"}),
        ("census", {"letters": 4}),
        ("shard", {"verdict": "verified"}),
        ("claims", {"verdict": "failed"}),
    ],
)
def test_a_result_that_contradicts_its_contents(name, edit):
    assert checking(load(f"{name}.json") | edit).exit_code == 1


def as_entry(words, pairs):
    certificates = [decide(words, without=letter) for letter in sorted(set(words[0]))]
    return {"words": words, "pairs": pairs, "certificates": certificates}


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("repeat", "repeats entry 0"),
        ("image", "repeats entry 0"),
        ("alphabet", "letters are not those of 012"),
        ("length", "length 9, not 8"),
        ("pairs", "symmetries"),
        ("false", "is not refuted"),
    ],
)
def test_a_census_with_a_wrong_counterexample(fault, cause):
    census = load("census.json")
    shorter, found = (row["counterexamples"] for row in census["lengths"])
    (u, v), pairs = found[0]["words"], found[0]["pairs"]
    if fault == "repeat":
        found[1] = found[0]
    elif fault == "image":
        found[1] = as_entry([v[::-1], u[::-1]], pairs)
    elif fault == "alphabet":
        found[0] = as_entry([word.replace("2", "3") for word in (u, v)], pairs)
    elif fault == "length":
        shorter.append(found.pop())
    elif fault == "pairs":
        found[0]["pairs"] -= 1
    else:
        found[0] = as_entry(["012", "021"], 6)
        census["certificates"] = load("pair-counterexample.json")["certificates"]
    result = checking(census)
    assert result.exit_code == 1 and cause in result.stdout


def swap_impossibility(answer):
    def damage(folder, report):
        report["impossibility"][0]["certificate"] = answer
        attach(folder, report, "paper-insert-1.json", [answer])

    return damage


def rewrite(name, change):
    return lambda folder, report: attach(folder, report, name, change(attached(folder, name)))


def remove_files(folder, report):
    shutil.rmtree(folder / "certificates")
    report["certificate_files"] = {}


def remove_everything(folder, report):
    remove_files(folder, report)
    report |= {"impossibility": [], "censuses": [], "sweeps": {}, "length_table": []}
    del report["parts"][:-1]


DAMAGES = {
    "a yes": swap_impossibility(equalize("01", "10")),
    "another no": swap_impossibility(equalize("01", "11")),
    "no files": remove_files,
    "nothing left": remove_everything,
    "no query": lambda folder, _: next(folder.glob("smt2/*")).unlink(),
    "count": lambda _, report: report["censuses"][0]["shortest"].update(classes=17),
    "no shortest": lambda _, report: report["censuses"][0].update(shortest=None),
    "fewer": rewrite("counterexamples-3-letters.jsonl", lambda found: found[1:]),
    "reordered": rewrite("counterexamples-3-letters.jsonl", lambda found: found[::-1]),
    "other worst": rewrite("worst-compact.jsonl", lambda found: [*found[:-1], found[0]]),
    "fewer worst": rewrite("worst-compact.jsonl", lambda found: found[:-1]),
    "example": rewrite("example.jsonl", lambda found: found[1:]),
    "claim": lambda _, report: report["claims"][0].update(status="failed", strength=None),
    "headline": lambda _, report: report["headlines"][0].update(status="failed"),
}


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_report_that_contradicts_its_contents(small, damage):
    DAMAGES[damage](*small)
    store(*small)
    assert cli("check", small[0]).exit_code == 1


def test_files_that_a_report_does_not_list(small):
    folder, _ = small
    (folder / "certificates/mine.json").write_text(json.dumps(load("cards.json")))
    assert "does not list: certificates/mine.json" in cli("check", folder).stdout
    (folder / "certificates/mine.json").write_text(json.dumps(load("cards.json") | {"length": 4}))
    assert cli("check", folder).exit_code == 1


def test_an_honest_failure_is_not_invalid_and_not_verified(small):
    folder, report = small
    sweep, wrong = report["sweeps"]["paper"], load("cards.json") | {"length": 4}
    failed = {"words": [], "reason": "", "certificate": wrong, "reproduce": "", "readable": ""}
    failure = {"failures": 1, "failed": [failed], "problems": ["1 pairs failed"]}
    sweep["lengths"][-1] |= {"verdict": "failed", **failure}
    sweep["verdict"] = report["verdict"] = report["parts"][0]["status"] = "failed"
    del report["length_table"][-1], report["certificate_files"]["worst-paper.jsonl"]
    (folder / "certificates/worst-paper.jsonl").unlink()
    report["claims"], report["parts"][-1]["status"] = [], "incomplete"
    store(folder, report)
    assert {x["verdict"] for x in cli_json("check", folder, status=1)["unverified"]} == {"failed"}
    assert "report.json: NOT VERIFIED by its own account" in cli("check", folder).stdout


def test_a_run_folder_is_held_against_its_chunks(tmp_path):
    run = unpacked("census-run", tmp_path)
    assert cli_json("check", run)["counterexamples"] == 16
    chunk = next(x for x in sorted(run.glob("chunks/*")) if load(x)["record"]["counterexamples"])
    reseal(chunk, lambda data: data["record"]["counterexamples"].pop())
    assert "other counterexamples" in cli("check", run).stdout
    chunk.write_text("{")
    assert "chunks are not whole" in cli("check", run).stdout
    (run / "result.json").unlink()
    found = cli_json("check", run, status=3)
    assert 0 < found["counterexamples"] < 16 and found["unverified"]
    assert chunk.name in found["not_checked"][-1]


@pytest.mark.parametrize("kind", ["sweep", "discard"])
def test_a_run_folder_without_certificates(kind, tmp_path):
    run = shutil.copytree(STORED / kind, tmp_path / kind)
    for path in (run, run / "result.json"):
        found, said = cli_json("check", path), cli("check", path).stdout
        assert (found["verdict"], found["results"], len(found["consistent"])) == ("valid", [], 1)
        assert f"{path}: consistent: the" in said and "Not checked:\n  " in said
    assert "give the run's folder" in cli("check", run / "run.json").stderr
    (run / "result.json").write_text(json.dumps(load(run / "result.json") | {"seed": 1}))
    reseal(run / "chunks/3-0.json", lambda data: data["record"].update(sampled=99))
    first, second = (x["reason"] for x in cli_json("check", run, status=1)["results"])
    assert "seed" in first and '"sampled"' in second


def test_a_run_without_certificates_that_is_unfinished_or_failed(tmp_path, monkeypatch):
    run, command = tmp_path / "run", ["sweep", "--max-length", 5, "--jobs", 1]
    monkeypatch.setattr("verify.sweep.chunk._disagreement", lambda *_: "a planted fault")
    cli_json(*command, "--out", run, status=1)
    assert cli_json("check", run, status=1)["verdict"] == "failed"
    (run / "result.json").unlink()
    assert cli_json("check", run, status=1)["verdict"] == "failed"
    shutil.rmtree(run / "chunks")
    assert cli_json("check", run, status=3)["verdict"] == "incomplete"


def test_check_loads_no_solver_and_no_kernel(small):
    code = (
        "import sys, pathlib, verify.cli.main, verify.recheck.listing, verify.recheck.paths as r\n"
        "for path in sys.argv[1:]: list(r.check_path(pathlib.Path(path)))\n"
        "assert not {'numpy', 'numba', 'z3'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, small[0], STORED / "sweep"], check=True, cwd=ROOT)
