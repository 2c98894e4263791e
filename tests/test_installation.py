"""The command and both packages work outside the checkout."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support import LONGER, PUBLISHED, ROOT, copy_of_the_packages, slow

PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]
SCRIPT = """
import json, binequal, verify, verify.report
assert verify.check(binequal.decide(["012", "021"], "12"))
assert dict(verify.report.pages(verify.schema.report.upgraded(json.load(open("report.json")))))
print(binequal.__file__, verify.__file__)
"""
KERNEL = """
import numpy, verify.sweep.chunk, verify.discard.chunk
print(verify.kernels.sieve._subsets(15, 2, numpy.zeros(99, numpy.int32)))
"""


def modules(folder):
    files = (file for name in ("binequal", "verify") for file in (folder / name).rglob("*.py"))
    return {file.relative_to(folder) for file in files}


def test_git_changes_no_line_end_of_a_file_that_has_a_hash(tmp_path):
    names = ["verify/proofs/Spec.v", "verify/proofs/_CoqProject", "reports/published/report.md"]
    files = dict.fromkeys(names, b"a\nb\n") | {"tests/verify/stored/rows.csv": b"a\r\nb\n"}
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)
    shutil.copy(ROOT / ".gitattributes", tmp_path)
    for step in (["init"], ["add", "."], ["checkout-index", "--all", "--prefix=clone/"]):
        git = ["git", "-C", tmp_path, "-c", "core.autocrlf=true"]
        subprocess.run([*git, *step], check=True, capture_output=True)
    assert {name: (tmp_path / "clone" / name).read_bytes() for name in files} == files


@pytest.mark.parametrize("route", ["wheel", pytest.param("git", marks=slow)])
def test_installed(route, tmp_path):
    source, target = copy_of_the_packages(tmp_path / "source"), tmp_path / "target"
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    if route == "wheel":
        subprocess.run([*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path, source], check=True)
        (package,) = tmp_path.glob("*.whl")
    else:
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for step in (["init"], ["add", "."], ["commit", "-m", "Add the sources"]):
            subprocess.run([*git, *step], check=True, capture_output=True)
        package = f"git+{source.as_uri()}"
    subprocess.run([*PIP, "install", *OFFLINE, "--target", target, package], check=True)
    assert modules(target) == modules(source)
    shutil.rmtree(source)
    shutil.copy(PUBLISHED / "report.json", tmp_path)

    def run(*command):
        env = {**os.environ, "PYTHONPATH": str(target), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.check_output(command, cwd=tmp_path, env=env, text=True)

    assert all(path.startswith(str(target)) for path in run(sys.executable, "-c", SCRIPT).split())
    assert "length 5" in run(target / "bin" / "binequal", "equalize", "0110", "1010")
    if route == "wheel":
        assert run(sys.executable, "-c", KERNEL) == "6\n"
    if route == "wheel" and LONGER:  # a copy elsewhere compiles every kernel anew
        assert "Verified" in run(target / "bin" / "binequal", "sweep", "--max-length", "5")
