"""Running Coq: its cache, its versions, and the runs that break down and give no verdict."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import zipfile

import psutil
import pytest

from binequal import decide
from tests.coq import require_coq, stand_in
from tests.support import COMMAND, ROOT, cli, cli_json, copy_of_the_packages, process, wait_for
from verify.proving import prove_certificates, sources
from verify.proving.coq import Coq, CoqCannotLoad

COUNTS = decide(["011", "001"], "0")
# Enough of Coq for a run to succeed, as a shell script.
AGREEABLE = 'for file; do :; done; echo x > "$file"o; echo Closed under the global context'


def test_the_cache_is_used_mended_or_done_without(tmp_path, monkeypatch, request):
    require_coq()
    cache, compiled, compile = request.getfixturevalue("proof_cache"), [], Coq.compile
    monkeypatch.setattr(Coq, "compile", lambda coq, *x: compiled.append(x[0]) or compile(coq, *x))

    def builds():
        compiled.clear()
        sources.build(Coq(tmp_path, 600), sources.needed(sources.read_sources(), ["Spec"]))
        return compiled == ["Spec"]

    assert builds() and not builds()
    (entry,) = cache.iterdir()
    entry.write_bytes(entry.read_bytes()[:-100])
    assert builds() and not builds()
    monkeypatch.setenv("XDG_CACHE_HOME", str(entry))  # a file, under which nothing can be written
    assert builds()


def test_prove_says_when_it_used_the_cache(tmp_path, request):
    require_coq()
    request.getfixturevalue("proof_cache")
    (tmp_path / "no.json").write_text(json.dumps(COUNTS))
    first, second = (cli("prove", tmp_path / "no.json").stdout for _ in range(2))
    assert first.endswith("Verified.\n") and "cache" not in first
    assert "came from binequal's cache; with --coqchk, coqchk checks them again" in second


def test_files_that_were_compiled_against_other_libraries_are_built_again(tmp_path, request):
    require_coq()
    request.getfixturevalue("proof_cache")
    texts = sources.needed(sources.read_sources(), ["Counts"])

    class BeforeAnUpgrade(Coq):
        def compile(self, module, text):
            if module == "Counts":
                super().compile("Spec", texts["Spec"] + "Definition since_removed := 0.\n")
            return super().compile(module, text)

    sources.build(BeforeAnUpgrade(tmp_path, 600), texts)

    def load():
        sources.build(coq := Coq(tmp_path, 600), texts)
        coq.compile("Loads", "From Binequal Require Counts.\n")

    with pytest.raises(CoqCannotLoad, match="inconsistent assumptions"):
        load()
    assert prove_certificates([COUNTS])["verdict"] == "verified"
    load()  # the cache is mended


def test_a_missing_standard_library_is_no_verdict(tmp_path, monkeypatch, request):
    require_coq()
    request.getfixturevalue("proof_cache")
    spec = {"Spec": sources.read_sources()["Spec"]}
    texts = spec | {"Counts": "From Coq Require Import\n  Arith\n  NotInstalled.\n"}
    monkeypatch.setattr(sources, "read_sources", lambda: texts)
    record = prove_certificates([COUNTS])
    assert (record["verdict"], record["coq_missing"]) == ("incomplete", False)
    assert "NotInstalled" in record["reason"] and "libcoq-stdlib" in record["reason"]


@pytest.mark.parametrize(
    ("version", "verdict"),
    [("8.14.1", "incomplete"), ("8.15.2", "failed"), ("9.2", "failed"), ("10.0+rc1", "incomplete")],
)
def test_only_a_supported_version_can_fail_a_source(
    version, verdict, tmp_path, monkeypatch, proof_cache
):
    error = """echo 'File "./Counts.v", line 20, characters 0-4:\nError: No.' >&2; exit 1"""
    script = f'case "$*" in *Counts.v) {error};; esac; {AGREEABLE}'
    monkeypatch.setenv("PATH", stand_in(tmp_path, "coqc", script, version))
    record = prove_certificates([COUNTS])
    assert (record["verdict"], record["coq"]) == (verdict, version)


@pytest.mark.parametrize(
    ("program", "version", "compiler", "checker"),
    [
        ("coqc", "8.15.2", "coqc -q", "coqchk -silent -Q"),
        ("coqc", "8.18.0", "coqc -q", "coqchk -silent -bytecode-compiler yes -Q"),
        ("rocq", "9.0.1", "rocq compile -q", "rocq check -silent -bytecode-compiler yes -Q"),
    ],
)
def test_each_version_gets_its_commands(
    program, version, compiler, checker, tmp_path, monkeypatch, proof_cache
):
    script = f'echo "$COQPATH$ROCQPATH${{0##*/}} $*" >> {tmp_path}/asked; {AGREEABLE}'
    stand_in(tmp_path, "coqchk", script)
    monkeypatch.setenv("PATH", stand_in(tmp_path, program, script, version))
    monkeypatch.setenv("COQPATH", "elsewhere")
    monkeypatch.setenv("ROCQPATH", "elsewhere")
    assert prove_certificates([COUNTS], coqchk=True)["coqchk"]
    *compiled, checked = (tmp_path / "asked").read_text().splitlines()
    assert [line.startswith(compiler) for line in compiled] == [True] * 4
    modules = "Binequal.Spec Binequal.OneGroup Binequal.Counts Binequal.Batch0"
    assert checked == f"{checker} . Binequal {modules}"


@pytest.mark.parametrize(
    ("script", "verdict"),
    [
        ("echo 'Fatal Error: Type error' >&2; exit 1", "failed"),
        ("echo 'Fatal Error: Unknown option -silent' >&2; exit 1", "incomplete"),
        ("echo 'Fatal Error: User error: Spec.vo has bad version' >&2; exit 1", "incomplete"),
        ("kill -KILL $$", "incomplete"),
        ("grep -q forged Spec.vo || exit 0; echo 'Error: Type error' >&2; exit 1", "verified"),
    ],
)
def test_coqchk_has_the_last_word_on_a_fresh_build(
    script, verdict, tmp_path, monkeypatch, proof_cache
):
    stand_in(tmp_path, "coqchk", script)
    compiler = AGREEABLE.replace("echo x", 'echo "$COMPILED"')
    monkeypatch.setenv("PATH", stand_in(tmp_path, "coqc", compiler))
    monkeypatch.setenv("COMPILED", "forged")
    prove_certificates([COUNTS])
    monkeypatch.delenv("COMPILED")
    record = prove_certificates([COUNTS], coqchk=True)
    assert (record["verdict"], record["coqchk"]) == (verdict, verdict == "verified")
    assert (record["theorems"][0]["status"] == "proved") == (verdict == "verified")


def test_independent_sources_are_compiled_at_once(tmp_path, monkeypatch, proof_cache):
    meet = 'touch "$file.started"; until [ -e A.v.started -a -e B.v.started ]; do sleep 0.01; done'
    monkeypatch.setenv("PATH", stand_in(tmp_path, "coqc", f"{AGREEABLE}; {meet}"))
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    sources.build(Coq(tmp_path, 100), {"A": "", "B": "", "C": "Require A B.\n"})
    assert (tmp_path / "C.vo").exists()


def test_without_coq_there_is_no_verdict(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = cli("prove")
    assert result.exit_code == 3 and result.stdout.count("apt-get install coq") == 1
    for record in (cli_json("prove", status=3), prove_certificates([COUNTS])):
        assert (record["verdict"], record["coq"], record["coq_missing"]) == (
            "incomplete",
            None,
            True,
        )
        assert {entry["status"] for entry in record["theorems"]} == {"incomplete"}


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("kill -KILL $$", "killed by signal 9"),
        ("echo 'Error: Stack overflow.' >&2; exit 1", "Stack overflow"),
        ("echo 'Error: Out of memory.' >&2; exit 1", "Out of memory"),
        ("echo 'Error: Cannot load /some/where/List.vo' >&2; exit 1", "Cannot load List.vo"),
        ("exit 0", "did not write Spec.vo"),
        ('for x; do touch "$x"o; done 2>/dev/null; exit 0', "did not answer"),
    ],
)
def test_a_breakdown_is_no_verdict(script, reason, tmp_path, monkeypatch, proof_cache):
    monkeypatch.setenv("PATH", stand_in(tmp_path, "coqc", script))
    record = cli_json("prove", status=3)
    assert reason in record["reason"] and not record["coq_missing"]
    assert {entry["status"] for entry in record["theorems"]} == {"incomplete"}


@pytest.mark.parametrize(
    ("command", "stop"),
    [
        (["prove"], signal.SIGINT),
        (["prove"], signal.SIGTERM),
        (["prove", "--timeout", "1"], None),
        (["claims", "--max-length", "2"], signal.SIGTERM),
    ],
)
def test_no_coq_and_no_folder_is_left_behind(command, stop, tmp_path):
    pids, scratch = tmp_path / "pids", tmp_path / "scratch"
    scratch.mkdir()
    path = stand_in(tmp_path, "coqc", f"echo $$ >> {pids}; exec sleep 500")
    run = subprocess.Popen(
        [*COMMAND, *command],
        env={**os.environ, "PATH": path, "TMPDIR": str(scratch)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_for(lambda: pids.exists() and pids.read_text())
    if stop:
        run.send_signal(stop)
    assert (b"interrupted" if stop else b"time-out of 1 s") in run.communicate(timeout=100)[0]
    assert run.returncode == 3 and not any(scratch.iterdir())
    assert not any(psutil.pid_exists(int(pid)) for pid in pids.read_text().split())


def test_the_wheel_proves_without_writing_to_itself(tmp_path):
    source, target = copy_of_the_packages(tmp_path / "source"), tmp_path / "target"
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, source)
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel"]
    subprocess.run(build, cwd=source, check=True, capture_output=True)
    zipfile.ZipFile(next(source.glob("dist/*.whl"))).extractall(target)
    shipped = {path.name for path in (target / "verify" / "proofs").rglob("*") if path.is_file()}
    assert shipped == {"_CoqProject", *(f"{module}.v" for module in sources.read_sources())}
    require_coq()
    before = set(target.rglob("*"))
    for path in before:
        path.chmod(0o555)
    env = {"PYTHONPATH": str(target), "PYTHONDONTWRITEBYTECODE": "1"}
    result = process("prove", "--json", env=env, cwd=target)
    for path in before:
        path.chmod(0o755)
    assert json.loads(result.stdout)["verdict"] == "verified"
    assert set(target.rglob("*")) == before
    assert not re.search(rb'[" ]/\w', result.stdout)  # no path of this machine
