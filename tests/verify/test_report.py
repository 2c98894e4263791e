import json
import shutil
from xml.etree import ElementTree

import pytest

from binequal import decide
from tests.support import COUNTEREXAMPLE, PUBLISHED, cli, cli_json
from verify.report import PROFILES, Profile, render

PAGES = ("index.html", "report.md", "junit.xml")


def read(folder, name="report.json"):
    text = (folder / name).read_text(encoding="utf-8")
    return json.loads(text) if name.endswith(".json") else text


@pytest.fixture
def published(tmp_path):
    return shutil.copytree(PUBLISHED, tmp_path / "report")


@pytest.fixture
def tiny(monkeypatch):
    sweeps = {"paper": 4, "compact": 4, "shortest": 4}
    monkeypatch.setitem(PROFILES, "quick", Profile("quick", sweeps, {3: 9}, 2))
    monkeypatch.setattr("verify.claims.ours.FAMILY_LENGTH", 4)


def test_the_published_report_is_full_small_and_checks():
    report = read(PUBLISHED)
    assert (report["profile"], report["verdict"]) == ("full", "verified")
    assert sum(path.stat().st_size for path in PUBLISHED.rglob("*")) < 5_000_000
    results = cli_json("check", PUBLISHED)["results"]
    assert len(results) > 3 * 16 + 4 * 132 + 5 * 660


def test_a_fresh_quick_run_agrees_with_the_published_one(tmp_path):
    fresh, old = cli_json("report", "--out", tmp_path), read(PUBLISHED)
    assert fresh == read(tmp_path) and cli("check", tmp_path).exit_code == 0
    assert [h["answer"] for h in fresh["headlines"]] == [h["answer"] for h in old["headlines"]]
    assert [(c["label"], c["strength"]) for c in fresh["claims"]] == [
        (c["label"], c["strength"]) for c in old["claims"]
    ]
    runs = [(fresh["sweeps"][method], old["sweeps"][method]) for method in fresh["sweeps"]]
    for new_run, old_run in [*runs, *zip(fresh["censuses"], old["censuses"])]:
        assert new_run["lengths"] == old_run["lengths"][: len(new_run["lengths"])]
    assert fresh["example"] == old["example"]
    for name in ("version", "source_hash", "dependencies", "machine", "command"):
        assert fresh[name]
    assert str(tmp_path) not in json.dumps(fresh)
    junit = ElementTree.parse(tmp_path / "junit.xml")
    assert len(junit.findall(".//testcase")) == len(fresh["parts"]) + len(fresh["claims"])
    assert not junit.findall(".//failure") and not junit.findall(".//error")


def test_rendering_reads_only_report_json(tmp_path):
    shutil.copy(PUBLISHED / "report.json", tmp_path)
    render(tmp_path)
    assert read(tmp_path, "report.md") == read(PUBLISHED, "report.md")
    assert read(tmp_path, "junit.xml") == read(PUBLISHED, "junit.xml")
    assert "9,075,135,300" in read(tmp_path, "index.html")


@pytest.mark.parametrize("damage", ["removed", "altered", "swapped", "shortened", "embedded"])
def test_check_notices_a_damaged_report(published, damage):
    folder = published / "certificates"
    victim = folder / "without-1.json"
    if damage == "removed":
        victim.unlink()
    elif damage == "altered":
        victim.write_text(victim.read_text().replace('"insert":"02"', '"insert":"012"'))
    elif damage == "swapped":
        shutil.copy(folder / "without-0.json", victim)
    elif damage == "shortened":
        victim = folder / "worst-paper.jsonl"
        victim.write_text(victim.read_text().partition("\n")[2])
    else:
        report = read(published)
        report["example"]["certificate"]["length"] += 1
        (published / "report.json").write_text(json.dumps(report))
    assert cli("check", published).exit_code == 1


def crash(*_):
    raise RuntimeError("a planted crash")


def interrupt(*_):
    raise KeyboardInterrupt


@pytest.mark.parametrize(
    ("target", "fault", "status", "word", "standing"),
    [
        ("verify.sweep.ledger.expected_checksum", lambda n: 0, 1, "FAILED", [1, 3]),
        ("verify.report.gather.census", crash, 4, "ERROR", [0, 1, 2]),
        ("verify.sweep.chunk.run_chunk", interrupt, 3, "UNFINISHED", []),
    ],
)
def test_trouble_shows_at_the_top_and_in_the_status(
    tiny, tmp_path, monkeypatch, target, fault, status, word, standing
):
    monkeypatch.setattr(target, fault)
    report = cli_json("report", "--out", tmp_path, status=status)
    assert [i for i, h in enumerate(report["headlines"]) if h["status"] == "verified"] == standing
    top = read(tmp_path, "index.html").partition("<header>")[2].partition("<section")[0]
    for text in (top, read(tmp_path, "report.md").partition("| Question")[0]):
        assert word in text and "not verified" in text and "Verified" not in text
    junit = ElementTree.parse(tmp_path / "junit.xml")
    assert junit.findall(".//failure" if status == 1 else ".//error")


def test_a_new_report_replaces_the_old_one_and_nothing_else(tiny, published, tmp_path):
    (published / "smt2" / "mine.txt").write_text("mine")
    assert cli("report", "--out", published).exit_code == 0
    assert not (published / "certificates/counterexamples-5-letters.jsonl").exists()
    assert (published / "smt2" / "mine.txt").exists() and cli("check", published).exit_code == 0
    (tmp_path / "index.html").write_text("mine")
    assert (
        cli("report", "--out", tmp_path).exit_code == 2 and read(tmp_path, "index.html") == "mine"
    )


def test_letters_stay_text(tmp_path):
    report, odd = read(PUBLISHED), "<script>&|\"'"
    words = [word.translate(str.maketrans("012", "<|&")) for word in COUNTEREXAMPLE]
    report["impossibility"][0]["certificate"] = decide(['"<|', '"|<'], "<|")
    report["impossibility"][-1]["certificate"] = decide(words, without="|")
    report["claims"][0] |= {"label": odd, "detail": odd, "status": "failed"}
    (tmp_path / "report.json").write_text(json.dumps(report))
    render(tmp_path)
    page, markdown, _ = (read(tmp_path, name) for name in PAGES)
    assert "<script>" not in page + markdown and words[0] not in page + markdown
    assert "&lt;|&amp;|&amp;" in page and r"&lt;script&gt;&amp;\|" in markdown
    assert ElementTree.parse(tmp_path / "junit.xml").find(".//failure").get("message") == odd
