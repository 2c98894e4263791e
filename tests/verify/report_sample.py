"""A report that 0.3.0 stored, cut down to one of each section, for tests to edit."""

import json
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.verify.samples import attach, attached, load, released, store
from verify import check
from verify.recheck.reports import counts_of, length_table
from verify.schema.questions import ALWAYS_REFUTED, six_card_orders
from verify.schema.report import included_key

R, FILES = "report.json", "certificates/"
WORST, CLASSES, SIX = "worst-compact.jsonl", "counterexamples-3-letters.jsonl", "six-cards.jsonl"
ORDERS, REFUTED = list(six_card_orders())[:2], dict(list(ALWAYS_REFUTED.items())[:3:2])
remembered = cache(lambda text: check(json.loads(text)))


@cache  # not a fixture, which `make mutants` would set up again for each test
def stored():
    with TemporaryDirectory() as scratch:
        return json.dumps(cut_down(released("0.3.0", Path(scratch)) / "report"))


def cut_down(folder):
    """Return a report with one of each section, and the documents of its files."""
    report = load(folder / R)
    del report["sweeps"]["paper"], report["sweeps"]["shortest"], report["claims"][3:]
    del report["proofs"]["theorems"][1:], report["proofs"]["lemmas"]
    report["impossibility"] = [x for x in report["impossibility"] if x["name"] in REFUTED]
    del report["headlines"][1:]
    del report["parts"][0], report["parts"][1]
    report["impossibility"][1]["smt2"] = []
    sweep, census = report["sweeps"]["compact"], report["censuses"][0]
    del sweep["lengths"][:3], census["lengths"][:5]
    sweep["min_length"], census["min_length"] = 4, 8
    report["smt2_files"] = [x.removeprefix("smt2/") for x in report["impossibility"][0]["smt2"]]
    report["length_table"], report["six_cards"]["orders"] = length_table(report["sweeps"]), 2
    names = [x["file"].removeprefix(FILES) for x in report["impossibility"]]
    files = {x: attached(folder, x) for x in (WORST, CLASSES, SIX, "example.jsonl", *names)}
    del files[SIX][2:], files[CLASSES][2:], files[WORST][:3]
    counted = (f"counterexample_{name}" for name in ("classes", "pairs", "digest"))
    census["lengths"][-1] |= dict(zip(counted, counts_of(files[CLASSES])), confirmed_by_z3=2)
    census["shortest"]["classes"] = 2
    return report, files


class Sample:
    """A report and the documents of its files, which a test edits."""

    def __init__(self, folder):
        (self.report, self.files), self.folder = json.loads(stored()), folder
        self.sweep, self.census = self.report["sweeps"]["compact"], self.report["censuses"][0]
        self.no, self.example = self.report["impossibility"][0], self.report["example"]
        self.parts = self.report["parts"]

    def write(self):
        self.report["certificate_files"] = {}
        for name in ("certificates", "smt2"):
            (self.folder / name).mkdir()
        for name, documents in self.files.items():
            attach(self.folder, self.report, name, documents)
        for name in self.report["smt2_files"]:
            (self.folder / "smt2" / name).touch()
        store(self.folder, self.report)

    def include(self, run, **row):
        """Include a copy of a run, with these values in its last row."""
        run = json.loads(json.dumps(run))
        run["lengths"][-1] |= row
        self.report["included"].append({"command": "", "same_sources": True, "run": run})
        self.parts.append(self.parts[0] | {"key": included_key(run), "name": "Included"})
        return run

    def drop(self, key):
        self.parts[:] = [part for part in self.parts if not part["key"].startswith(key)]


def new_sample(tmp_path, monkeypatch):
    """Return a sample in the current folder, and let the check expect only what it has."""
    monkeypatch.setattr("verify.recheck.answers.check", lambda x: remembered(json.dumps(x)))
    monkeypatch.setattr("verify.recheck.reports.six_card_orders", lambda: ORDERS)
    monkeypatch.setattr("verify.recheck.reports.ALWAYS_REFUTED", REFUTED)
    monkeypatch.chdir(tmp_path)
    return Sample(Path())
