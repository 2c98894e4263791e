"""Edit any one field of a real result: it is rejected, named, or information only."""

import json
import random
import re
from functools import cache

import pytest

from tests.coq import checked_theorems
from tests.support import ROOT, cli, cli_json, slow
from tests.verify.samples import (
    STATUSES,
    load,
    released,
    small_report,
    store,
    store_sealed,
)
from verify import check
from verify.claims import all_claims
from verify.recheck.findings import CheckedCertificate, Fault, NotChecked
from verify.recheck.paths import check_document, check_path
from verify.report import PROFILES, Profile

PROOF = ("words", "insert", "gaps", "offsets", "refutation", "least", "potentials")


def documented():
    page = (ROOT / "docs/reference/checking.md").read_text(encoding="utf-8")
    table = page.partition("| Information only |")[2].partition("\n\n")[0]
    return set(re.findall(r"`(\w+)`", table))


def places(value, path=()):
    inner = enumerate(value) if isinstance(value, list) else ()
    for key, entry in value.items() if isinstance(value, dict) else inner:
        yield (*path, key)
        yield from places(entry, (*path, key))


def edits(document, rng, each):
    """Yield edited copies: at one place of every shape, `each` of three kinds of edit."""
    shapes = {}
    for path in places(document):
        shape = tuple("*" if re.fullmatch(r"\d+|.*\..*", str(key)) else key for key in path)
        shapes.setdefault(shape, []).append(path)
    text = json.dumps(document)
    for paths in shapes.values():
        for kind in rng.sample(["change", "retype", "remove"], each):
            path, edited = rng.choice(paths), json.loads(text)
            trail = [edited]
            for key in path:
                trail.append(trail[-1][key])
            *_, parent, old = trail
            if kind == "remove":
                del parent[path[-1]]
            elif kind == "retype":
                others = [x for x in (None, 7, "7", [7], {"7": 7}) if type(x) is not type(old)]
                parent[path[-1]] = rng.choice(others)
            elif isinstance(old, list):
                parent[path[-1]] = [*old, *(old[-1:] or [7])]
            elif isinstance(old, dict):
                old["added"], path = 7, (*path, "added")
            elif isinstance(old, str):
                parent[path[-1]] = old[:-1] + ("0" if old.endswith("1") else "1")
            else:
                parent[path[-1]] = not old if isinstance(old, bool | None) else old + 1
            yield path, kind, edited, trail


def assert_every_edit_shows(document, findings_of, each):
    def outcome(edited):
        findings = list(findings_of(edited))
        judged = [x for x in findings if isinstance(x, CheckedCertificate | Fault)]
        named = {x.name for x in findings if isinstance(x, NotChecked)}
        return {(x.where, x.result.status) for x in judged if not x.result}, named

    (before, asserted), information, missed = outcome(document), documented(), []
    for path, kind, edited, trail in edits(document, random.Random(0), each):
        rejected, named = outcome(edited)
        # A field that is named above a certificate or a counterexample does not cover those.
        starts = [
            i
            for i, x in enumerate(trail[: len(path)])
            if isinstance(x, dict) and x.keys() & {"words", "statement"} == {"words"}
        ]
        start = max(starts, default=0)
        keys, inner = set(path[start:]), trail[start]
        covered = keys & (information | named | (asserted if kind == "remove" else set()))
        proves_its_line = path[start] in PROOF and "added" not in path and check(inner)
        claims_nothing = check(inner).status == "unknown"
        claims_nothing |= (path, kind) == (("chunk_version",), "remove")  # 1 is its default
        if not (rejected - before or covered or proves_its_line or claims_nothing):
            missed.append((path, kind))
    assert not missed


@pytest.mark.parametrize("name", [*STATUSES, "../sweep/result"])
def test_any_edit_is_rejected_or_named_or_information_only(name):
    document = load(f"{name}.json")
    assert_every_edit_shows(document, lambda edited: check_document(edited, ""), each=3)


@pytest.mark.parametrize(
    "arguments",
    [
        "decide 001122 010212 120021 --insert 01",
        "decide 0011 0101 1100 --insert 01",
        "equalize 111000 110100 --certify",
        "discard 012 021",
    ],
)
def test_any_edit_of_a_fresh_answer_shows(arguments):
    document = json.loads(cli(*arguments.split(), "--json").stdout)
    assert_every_edit_shows(document, lambda edited: check_document(edited, ""), each=3)


def current_report(tmp_path, monkeypatch):
    """A small report of this version, with a separate run of each kind."""
    sweeps, out = {"paper": 3, "compact": 2, "shortest": 2}, tmp_path / "report"
    monkeypatch.setitem(PROFILES, "quick", Profile("quick", sweeps, {3: 9}, 2))
    monkeypatch.setattr("verify.claims.ours.FAMILY_LENGTH", 4)
    kept = [x for x in all_claims() if x.label.startswith(("Problem", "Theorem 3", "Section 10"))]
    monkeypatch.setattr("verify.claims.all_claims", lambda: kept)
    monkeypatch.setattr("verify.report.gather.prove_theorems", lambda **_: checked_theorems())
    cli_json("sweep", "--min-length", 3, "--max-length", 4, "--out", tmp_path / "a")
    cli_json("discard", "--letters", 4, "--max-length", 4, "--out", tmp_path / "b")
    report = cli_json("report", "--out", out, *(f"--include={tmp_path / x}" for x in "ab"))
    for included in ([*report["included"], report["included"][0]], report["included"][1:]):
        store(out, {**report, "included": included})
        assert cli("check", out).exit_code == 1
    return out, report


@pytest.mark.parametrize("release", [pytest.param("0.1.0", marks=slow), "current"])
def test_any_edit_of_a_report_shows(release, tmp_path, monkeypatch):
    remembered = cache(lambda text: check(json.loads(text)))  # most certificates stay as they are
    monkeypatch.setattr("verify.recheck.answers.check", lambda x: remembered(json.dumps(x)))
    old = release != "current"
    folder, report = small_report(tmp_path) if old else current_report(tmp_path, monkeypatch)

    def findings_of(edited):
        store(folder, edited)
        return check_path(folder)

    assert_every_edit_shows(report, findings_of, each=1)


@pytest.mark.parametrize("name", ["run.json", "result.json", "chunk"])
@pytest.mark.parametrize(
    "command",
    [
        ["sweep", "--max-length", 3, "--method", "shortest"],
        ["discard", "--letters", 3, "--min-length", 9, "--max-length", 9],
    ],
    ids=["sweep", "census"],
)
def test_any_edit_of_a_run_folder_shows(command, name, tmp_path):
    """The edited file is sealed again, as the seal alone would catch every edit."""
    cli_json(*command, "--out", tmp_path)
    largest = max(tmp_path.glob("chunks/*"), key=lambda path: path.stat().st_size)
    path = largest if name == "chunk" else tmp_path / name
    document = load(path)
    sealed = document.pop("sha256", None)

    def findings_of(edited):
        store_sealed(path, edited) if sealed else path.write_text(json.dumps(edited))
        return check_path(tmp_path)

    assert_every_edit_shows(document, findings_of, each=3 if command[0] == "sweep" else 1)


@pytest.mark.parametrize("name", ["claims", "theorems", "proved"])
def test_any_edit_of_claims_or_proofs_shows(name, tmp_path):
    document = load(released("0.2.0", tmp_path) / f"{name}.json")
    assert_every_edit_shows(document, lambda edited: check_document(edited, ""), each=3)
