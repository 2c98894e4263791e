"""`prove` turns certificates into theorems of Coq, and says what came of each."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from binequal import decide, equalize
from tests import test_docs
from tests.coq import require_coq, stand_in
from tests.support import COUNTEREXAMPLE, LONGER, cli, cli_json, decide_by_walks
from tests.verify.certificates import COUNTS, MATCHINGS, PLAIN, SEVERAL, WALKS, YES
from tests.verify.samples import released
from verify import Result, check, proving
from verify.proving import prove_certificates, prove_findings, sources
from verify.proving.batches import Theorem, prove
from verify.proving.coq import COMMANDS, Coq, ProofIncomplete, installed_program
from verify.proving.lines import proof_lines
from verify.recheck.findings import CheckedCertificate, Unverified

STORED = Path(__file__).parent / "stored" / "results"
LONG = {**PLAIN, "words": ["0", "0"], "gaps": [[["0", 10**30]], []], "length": 10**30 + 1}


def saved(folder, *documents):
    (folder / "input.json").write_text(json.dumps(documents))
    return folder / "input.json"


def among(certificate, words, indices):
    return {
        **certificate,
        "words": words,
        "refutation": {**certificate["refutation"], "among": indices},
    }


def build_as_the_readme_says(folder, path=None):
    (command,) = re.findall(r"```sh\n(.*?)```", (folder / "README.md").read_text(), re.DOTALL)
    env = {**os.environ, "PATH": path or os.environ["PATH"]}
    return subprocess.run(command, shell=True, cwd=folder, env=env, capture_output=True, text=True)


def statuses(record):
    return [entry["status"] for entry in record["theorems"]]


def test_statements_are_about_all_words_and_all_insertable_letters(monkeypatch):
    monkeypatch.setenv("PATH", "")
    wider = {**among(MATCHINGS, ["xyz", "acb", "abc"], [2, 1]), "insert": "b*"}
    record = prove_certificates([PLAIN, YES, {**wider, "names": {"*": "*)"}}])
    plain, least, no = (entry["statement"] for entry in record["theorems"])
    equalizes = "equalizes (fun c => In c [0]) gaps [[0; 1; 1; 0]; [1; 0; 1; 0]]"
    length = "Z.of_nat (length (pad gaps [0; 1; 1; 0]%nat))"
    assert plain == f"exists gaps, {equalizes} /\\ {length} = 5%Z"
    assert least == f"({plain}) /\\ (forall gaps, {equalizes} -> (5 <= {length})%Z)"
    assert no == "~ equalizable (fun c => In c [0; 2]) [[4; 5; 6]; [1; 3; 2]; [1; 2; 3]]"
    assert record["theorems"][2]["letters"] == dict(zip(["*)", *"abcxyz"], range(7)))
    assert record["not_proved"] == ['that a length is least, where no "potentials" prove it: least']
    assert not any(entry["least"] for entry in record["theorems"])


def test_all_kinds_and_their_edge_cases_and_a_folder_for_coq_alone(tmp_path):
    require_coq()
    least = [
        YES,
        PLAIN,
        decide(["", ""], "", shortest=True),
        decide(["00", "00"], "0", shortest=True),  # no banned letter
        decide(["012", "021"], "09", shortest=True),  # an empty row, and a letter in no word
    ]
    plain = PLAIN | {"least": False}
    others = [
        plain,
        {**plain, "offsets": [-5, 2 - 10**40]},
        {**plain, "words": ["0101", "0101", "1010"], "gaps": [[["0", 0]]] * 5, "length": 4}
        | {"offsets": [2, 0, -1]},
        {**plain, "words": ["", ""], "gaps": [[["0", 100_000]]], "length": 100_000},
        equalize("0" * 150 + "1" * 150, "01" * 150, "compact"),  # lists of several rows
        decide(['é"*', 'é*"'], "é("),
        COUNTS,
        decide(["012", "021"], ""),
        among(MATCHINGS, ["021", "012", "021", "120"], [1, 2]),
        SEVERAL,
        *(json.loads((STORED / name).read_text()) for name in ("order.json", "rigid.json")),
        among(WALKS, ["1100", "0011", "0011", "0101"], [2, 3, 0]),
        *(decide(COUNTEREXAMPLE, insert) for insert in ("12", "02")),
        decide_by_walks(COUNTEREXAMPLE, "01"),
    ]
    out = tmp_path / "out"
    record = cli_json("prove", saved(tmp_path, *least, *others), "--out", out)
    *entries, pair = record["theorems"]
    said = [True] * len(least) + [certificate.get("least", False) for certificate in others]
    assert [entry["least"] for entry in entries] == said
    assert set(statuses(record)) == {"proved"} and record["verdict"] == "verified"
    assert (pair["kind"], pair["words"]) == ("counterexample", COUNTEREXAMPLE)
    assert "forall c, In c u -> ~ equalizable (fun a => a <> c) [u; v]" in pair["statement"]
    assert re.fullmatch(r"[\w\s()\[\];:=,.%~<>/\\|-]*", (out / "Proved1.v").read_text(), re.ASCII)
    loaded = re.match(r"From Binequal Require (.*)\.", (out / "Proved1.v").read_text())[1].split()
    files = [f"{x}.v" for x in (*sources.needed(sources.read_sources(), loaded), "Proved1")]
    assert (out / "_CoqProject").read_text().splitlines()[2:] == files
    assert all((out / name).is_file() for name in files)
    if not LONGER:  # Coq alone has no cache, so it gets a folder with few sources
        cli_json("prove", saved(tmp_path, COUNTS, plain), "--out", out)
    for path in out.iterdir():  # as git checks them out with core.autocrlf
        path.write_text(path.read_text(), newline="\r\n")
    built = build_as_the_readme_says(out)
    assert (built.returncode, built.stdout) == (0, "Closed under the global context\n")


def test_what_an_earlier_release_stored_builds_and_gains_a_least_length(tmp_path):
    require_coq()
    stored = released("0.3.0", tmp_path)
    built = build_as_the_readme_says(stored / "proved")
    assert (built.returncode, built.stdout) == (0, "Closed under the global context\n")
    record = cli_json("prove", stored / "least-by-z3.json", "--out", stored / "proved")
    assert (record["theorems"][0]["least"], record["not_proved"]) == (True, [])
    assert "Fewest.sound" in (stored / "proved" / "Proved1.v").read_text()


@pytest.mark.parametrize("program", COMMANDS)
def test_the_readmes_command_fails_if_a_file_does(program, tmp_path):
    require_coq()
    out, real = tmp_path / "out", installed_program()
    cli("prove", saved(tmp_path, COUNTS), "--out", out)
    # Only this program is on the PATH. It passes its arguments to the Coq that is installed.
    expect = '[ "$1" = compile ] || exit 9; shift; ' if program == "rocq" else ""
    compiler = " ".join([str(real), *COMMANDS[real.stem][0][1:]])
    stand_in(
        path := tmp_path / "bin", program, f'{expect}PATH="{os.environ["PATH"]}" {compiler} "$@"'
    )
    for tool in ("sh", "grep"):
        (path / tool).symlink_to(shutil.which(tool))
    (out / "Counts.v").write_text("Goal False. exact I. Qed.\n")
    built = build_as_the_readme_says(out, str(path))
    assert built.returncode == 1 and "Counts.v" in built.stderr and (out / "Spec.vo").exists()
    assert "Proved1" not in built.stderr
    (out / "_CoqProject").unlink()
    assert build_as_the_readme_says(out, str(path)).returncode != 0


def test_false_certificates_past_the_python_checker_are_rejected_one_by_one():
    require_coq()
    longer = {**YES, "gaps": [[], [], [["0", 2]], [], [["0", 1]]], "length": 7, "offsets": [0, 3]}
    assert "the potentials prove a length" in check(longer).reason
    given = [
        COUNTS,
        {**PLAIN, "insert": "1"},
        longer,
        YES,
        {**COUNTS, "words": ["011", "101"]},
        {**WALKS, "words": ["0011", "0110", "1100"]},
        {**MATCHINGS, "insert": "0"},
    ]
    findings = [CheckedCertificate("", Result("valid", "let through"), x) for x in given]
    record = prove_findings(findings, coqchk=False, timeout=600, out=None)
    assert record["verdict"] == "failed"
    assert statuses(record) == ["proved", "failed", "failed", "proved", *["failed"] * 3]
    reasons = [entry["reason"] for entry in record["theorems"] if entry["reason"]]
    assert reasons == ["Coq rejects it: its check computes to false"] * 5


def test_a_breakdown_is_traced_to_its_theorem(tmp_path, monkeypatch):
    script = """for file; do :; done
        grep -q Theorem.crashes "$file" && kill -KILL $$
        echo Closed under the global context"""
    monkeypatch.setenv("PATH", stand_in(tmp_path, "coqc", script))
    theorems = [Theorem(name, "True", "exact I.", ("Spec",)) for name in ("a", "b", "crashes", "c")]
    _, errors = prove(Coq(tmp_path, 600), theorems)
    assert [(x.name, type(error)) for x, error in errors.items()] == [("crashes", ProofIncomplete)]


@pytest.mark.parametrize(
    ("document", "status", "reason"),
    [
        ({**YES, "length": 6}, 1, "`check` finds it invalid: the length is given as 6"),
        ({**COUNTS, "verdict": "unknown", "reason": "no time"}, 3, "it claims nothing"),
        ({**LONG, "offsets": [0, 0]}, 3, "the witness is too long for Coq"),
        (
            {**COUNTS, "words": ["011" + "0" * 30_000, "001" + "0" * 30_000]},
            3,
            "words are too long",
        ),
        ({**COUNTS, "insert": "".join(map(chr, range(256, 3000)))}, 3, "alphabet is too large"),
    ],
)
def test_what_is_not_given_to_coq(document, status, reason, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", stand_in(tmp_path, "coqc", "exit 1"))
    record = cli_json("prove", saved(tmp_path, document), status=status)
    assert reason in record["reason"] and record["theorems"][0]["statement"] is None
    assert reason in cli("prove", tmp_path / "input.json").stdout


def test_many_certificates_are_summed_up(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    result = cli("prove", saved(tmp_path, *[YES] * 30, {**YES, "length": 6}))
    listed, summed, verdict = result.stdout.splitlines()
    assert "input.json[30]: failed" in listed and summed.startswith("30 are not proved: Coq is not")
    assert verdict.startswith("Failed") and result.exit_code == 1


def test_nothing_to_prove_is_no_verdict():
    assert prove_certificates([])["verdict"] == "incomplete"


@pytest.mark.parametrize(
    ("own", "verdict"),
    [("failed", "failed"), ("incomplete", "incomplete"), ("error", "incomplete")],
)
def test_a_run_that_is_not_verified_by_its_own_account_is_not_verified(own, verdict, monkeypatch):
    def agree(texts, goals, *options):
        goals[0].entry |= {"status": "proved", "reason": None}
        return {"verdict": "verified", "reason": None, "coq": "9", "coqchk": False}

    monkeypatch.setattr(proving, "prove_goals", agree)
    findings = [CheckedCertificate("census", check(COUNTS), COUNTS), Unverified("census", own)]
    record = prove_findings(findings, coqchk=False, timeout=600, out=None)
    assert record["verdict"] == verdict and statuses(record) == ["proved"]
    *_, last = proof_lines(record, None)
    assert last == f"{verdict.capitalize()}: census itself records the verdict {own!r}."


def test_cards_are_shown_as_check_shows_them(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    file = saved(tmp_path, decide(["♣♥♥♣", "♥♣♥♣"], "♣"))
    question = "♣♥♥♣ and ♥♣♥♣, inserting {♣}"
    printed = cli("prove", file).stdout
    assert question in printed and question in cli("check", file).stdout
    assert "where 0 is '♣', 1 is '♥'" in printed
    (entry,) = cli_json("prove", file, status=3)["theorems"]
    assert entry["claim"].startswith("0110 and 1010") and entry["letters"] == {"0": 0, "1": 1}


def test_bad_input(tmp_path):
    for arguments, message in [
        ([tmp_path / "absent.json"], "absent.json"),
        ([saved(tmp_path, YES, {"format": "binequal/1"})], "input.json[1]: malformed"),
        (["--timeout", "0"], "must be a positive number"),
        (["--out", tmp_path / "input.json"], "input.json"),
    ]:
        result = cli("prove", *arguments)
        assert result.exit_code == 2 and message in result.stderr


def test_out_replaces_only_its_own_files(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    out = tmp_path / "out"
    out.mkdir()
    (out / "notes.txt").write_text("mine")

    def run(certificate):
        return cli("prove", saved(tmp_path, certificate), "--out", out).exit_code

    def contents():
        return {path.name: path.read_text() for path in out.iterdir()}

    assert run(YES) == 3 and "Potentials.v" in contents()
    assert run(COUNTS) == 3 and "Potentials.v" not in contents()
    assert "Coq has not confirmed these" in contents()["README.md"]
    for name in ("README.md", "Spec.v", "Unfinished1.v", "binequal.sha256"):
        original = contents()[name]
        (out / name).write_text("my own work")
        before = contents()
        assert run(YES) == 2 and contents() == before
        (out / name).write_text(original)
    assert contents()["notes.txt"] == "mine"


@pytest.mark.parametrize("block", test_docs.blocks("shell-session"))
def test_the_examples_that_need_coq(block, tmp_path):
    require_coq()
    test_docs.test_shell_examples(block, tmp_path)
