"""The files of a report's folder: missing, changed, unlisted, or not given."""

import json

import pytest

from tests.verify.findings import assert_match, faults, line
from tests.verify.forgeries import yes
from tests.verify.report_sample import FILES, SIX, R, new_sample
from tests.verify.samples import attach, load, store
from verify.recheck.paths import check_document, check_path
from verify.schema.report import QUERIES

sample = pytest.fixture(new_sample)


def test_listed_files_must_be_there_unchanged(sample):
    sample.write()
    folder = sample.folder
    (folder / FILES / SIX).unlink()
    (folder / sample.no["smt2"][0]).unlink()
    (folder / sample.no["smt2"][0]).mkdir()
    attach(folder, {"certificate_files": {}}, "example.jsonl", sample.files["example.jsonl"][::-1])
    expected = [
        f"{FILES}example.jsonl: invalid: it is not the file that the report lists",
        f".: invalid: the file '{FILES}{SIX}' is missing",
        f".: invalid: the file '{sample.no['smt2'][0]}' is missing",
    ]
    assert_match(faults(check_path(folder)), expected)


def test_a_file_that_is_there_but_is_not_listed_is_a_fault(sample):
    sample.write()
    report = load(sample.folder.resolve() / "report.json")
    del report["certificate_files"][SIX]
    store(sample.folder, report)
    assert_match(faults(check_path(sample.folder)), ["*: the certificate file * is not listed"])


def named_by(findings):
    """Return what is not checked, but for the fields that any report has."""
    common = ("totals", "concludes", "counts but", "Coq proved", "the claims", "how runs", "smt2")
    lines = (line(x) for x in findings)
    return [x[13:] for x in lines if x.startswith("not ch") and not any(y in x for y in common)]


def test_other_files_are_named_and_their_certificates_are_checked(sample):
    wrong = yes(length=4)
    sample.files["unused.jsonl"] = [yes(), wrong]
    sample.report["impossibility"].append(sample.no | {"name": "new", "smt2": []})
    sample.write()
    for name in ("index.html", "binequal.sha256", "notes.txt", "smt2/mine", f"{FILES}notes.txt"):
        (sample.folder / name).touch()
    (sample.folder / FILES / "mine.jsonl").write_text(json.dumps(wrong))
    findings = list(check_path(sample.folder))
    found = [f"{FILES}mine.jsonl[0]: invalid: *", f"{FILES}unused.jsonl[1]: invalid: *"]
    assert_match(faults(findings), found)
    unlisted = "files that the report does not list: "
    named = [
        "that a certificate is the one that its name suggests: new",
        *(unlisted + FILES + name for name in ("mine.jsonl", "notes.txt")),
        f"files that the report lists but never uses: {FILES}unused.jsonl",
        "the rendered pages: index.html",
        unlisted + "notes.txt",
    ]
    assert_match(named_by(findings), named)
    lines = list(map(line, findings))
    assert lines.count(f"not checked: {QUERIES}: smt2_files") == 2
    assert f"not checked: {unlisted}smt2/mine" in lines


def test_a_report_without_its_folder_names_its_files(sample):
    sample.write()
    findings = list(check_document(sample.report, R))
    assert not faults(findings)
    topic = "the files and the rendered pages of a report, as its folder was not given"
    named = ["the lengths of the example, without its file: length_by_method"]
    assert named_by(findings) == [*named, f"{topic}: certificate_files"]
    assert f"not checked: {topic}: smt2_files" in map(line, findings)


def test_a_report_folder_is_checked_as_a_report_whatever_it_says(sample):
    store(sample.folder, yes())
    assert_match(faults(check_path(sample.folder)), [".: malformed: the field * is missing"])
    store(sample.folder, [])
    assert_match(faults(check_path(sample.folder)), [f".: malformed: {R} must be an object"])
