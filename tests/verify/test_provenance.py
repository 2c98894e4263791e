"""What a report records of its sources, and of the separate runs in it."""

import json
import re
import subprocess
import sys

from tests.support import ROOT, copy_of_the_packages
from tests.verify.samples import released
from verify.report import pages
from verify.schema.report import upgraded

ASK = (
    "from verify.storage.provenance import *; print(source_hash(), chunk_sources_hash(), commit())"
)


def provenance(folder):
    return subprocess.check_output([sys.executable, "-Bc", ASK], cwd=folder, text=True).split()


def git(folder, *arguments):
    command = ["git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    return subprocess.check_output([*command, *arguments], text=True).strip()


def test_the_hash_covers_the_proofs_and_the_commit_is_recorded(tmp_path):
    folder = copy_of_the_packages(tmp_path / "copy")
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Add another project"]):
        git(tmp_path, *step)
    sources, kernels, commit = provenance(folder)
    assert commit == "None"  # the checkout further up is not that of binequal
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Add the sources"]):
        git(folder, *step)
    assert provenance(folder) == [sources, kernels, head := git(folder, "rev-parse", "HEAD")]
    with (folder / "verify/proofs/length/Area.v").open("a") as proof:
        proof.write("(* changed *)\n")
    changed, *rest = provenance(folder)
    assert changed != sources and rest == [kernels, f"{head}-dirty"]


def test_the_commit_is_recorded_in_the_containers_of_the_workflow(tmp_path, monkeypatch):
    folder = copy_of_the_packages(tmp_path / "copy")
    for step in (["init", "-q"], ["commit", "-qm", "Start", "--allow-empty"]):
        git(folder, *step)
    head = git(folder, "rev-parse", "HEAD")
    monkeypatch.setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.setenv("GITHUB_WORKSPACE", str(folder))
    jobs = (ROOT / ".github/workflows/ci.yml").read_text().split("runs-on:")
    scripts = [re.findall("run: (git config .*)", job) for job in jobs if "container:" in job]
    assert len(scripts) == 2
    for number, commands in enumerate([[], *scripts]):
        monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(tmp_path / f"config-{number}"))
        subprocess.run("\n".join(commands), shell=True, check=True)
        assert provenance(folder)[2] == (f"{head}-dirty" if number else "None")


def test_a_separate_run_over_another_alphabet_is_shown(tmp_path):
    report = upgraded(json.loads((released("0.2.0", tmp_path) / "report/report.json").read_bytes()))
    texts = dict(pages({**report, "censuses": report["censuses"][:1]}))
    assert "| 5 | 13† |" in texts["report.md"] and "| 5 | 12" not in texts["report.md"]
    assert "<b>5 letters.</b>\nThe counterexamples were checked, but" in texts["index.html"]
