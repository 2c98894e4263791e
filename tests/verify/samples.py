"""The results that earlier releases stored, and ways to edit them."""

import json
import re
from pathlib import Path

from tests.support import cli, unpack
from verify.storage.files import digest

STORED = Path(__file__).parent / "stored"
SAMPLES = STORED / "results"
STATUSES = {
    **dict.fromkeys(["cards", "stages", "least", "counts", "rigid", "order", "census"], 0),
    **{f"pair-{x}": 0 for x in ("discardable", "counterexample", "not-permutations", "cards")},
    "unknown": 3,
    "pair-unknown": 3,
    "shard": 3,
    "claims": 0,
}


def load(path):
    return json.loads((SAMPLES / path).read_text(encoding="utf-8"))


def unpacked(name, folder):
    return unpack((SAMPLES / f"{name}.tar.xz").read_bytes(), folder)


def released(version, folder):
    """Unpack the runs and results that a release stored, and return their folder."""
    folder.mkdir(exist_ok=True)
    unpack((STORED / f"{version}.tar.xz").read_bytes(), folder)
    return folder / version


def snapshot(folder):
    return {p: (p.stat().st_mtime_ns, p.is_file() and p.read_bytes()) for p in folder.rglob("*")}


def reseal(path, change):
    data = load(path)
    del data["sha256"]
    change(data)
    store_sealed(path, data)


def store_sealed(path, data):
    path.write_text(json.dumps({**data, "sha256": digest(data)}))


def checking(document, *options):
    return cli("check", "-", *options, stdin=json.dumps(document))


def store(folder, report):
    (folder / "report.json").write_text(json.dumps(report))


def attach(folder, report, name, documents):
    (folder / "certificates" / name).write_text("\n".join(map(json.dumps, documents)))
    report["certificate_files"][name] = digest(documents)


def attached(folder, name):
    return list(map(json.loads, (folder / "certificates" / name).read_text().splitlines()))


def small_report(tmp_path):
    """The stored report, with only its ternary search."""
    folder = unpacked("report", tmp_path)
    report = load(folder / "report.json")
    del report["censuses"][1:]
    report["parts"] = [x for x in report["parts"] if not re.match("Search, [45]", x["name"])]
    for name in (f"counterexamples-{letters}-letters.jsonl" for letters in (4, 5)):
        del report["certificate_files"][name]
        (folder / "certificates" / name).unlink()
    store(folder, report)
    assert cli("check", folder).exit_code == 0
    return folder, report
