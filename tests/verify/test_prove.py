"""Certificates become theorems of Coq, whose checkers accept what the Python checker accepts."""

import copy
import json
import os
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from binequal import decide, equalize
from binequal.certificate import not_equalizable
from binequal.decision.instance import Deadline, Instance
from binequal.decision.walks import decide_by_walks
from tests import test_docs
from tests.coq import require_coq, stand_in
from tests.support import COUNTEREXAMPLE, LONGER, cli, cli_json
from verify import Result, check, proving
from verify.proving import prove_certificates, prove_findings, sources, statements
from verify.proving.batches import COMPUTE, Theorem, header, prove
from verify.proving.coq import COMMANDS, Coq, ProofIncomplete, installed_program
from verify.proving.lines import proof_lines
from verify.recheck.findings import CheckedCertificate, Unverified


def refuted(words, insert, *cases):
    refutation = {"kind": "matchings", "among": list(range(len(words))), "cases": list(cases)}
    return not_equalizable(words, insert, refutation)


YES = decide(["0110", "1010"], "0", shortest=True)
PLAIN = {key: value for key, value in YES.items() if key != "potentials"}
COUNTS = decide(["011", "001"], "0")
MATCHINGS = refuted(
    ["012", "021"],
    "1",
    {"matching": [0], "reason": "rigid", "cycle": [0], "states": 1},
    {"matching": [1], "reason": "letters", "column": 0},
)
SEVERAL = refuted(
    ["0011", "0101", "1001"],
    "0",
    {"matching": [1, 1], "reason": "order", "gaps": [1, 0, 0, 0], "links": [[1, -1], [-1, 1]]},
    {"matching": [0], "reason": "order", "gaps": [0, 1, 0, 0], "links": [[1, -1]]},
    {"matching": [1, 0], "reason": "order", "gaps": [1, 1, 0, 0], "links": [[0, 0], [1, -1]]},
)
WALKS = decide_by_walks(Instance(["0011", "0101", "1100"], "01"), Deadline(600))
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


def with_the_checkers(folder):
    coq = Coq(folder, 600)
    sources.build(coq, sources.needed(sources.read_sources(), ["Refutations", "Potentials"]))
    return coq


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
        decide(["", ""], "", shortest=True),
        decide(["00", "00"], "0", shortest=True),  # no banned letter
        decide(["012", "021"], "09", shortest=True),  # an empty row, and a letter in no word
    ]
    others = [
        PLAIN,
        {**PLAIN, "offsets": [-5, 2 - 10**40]},
        {**PLAIN, "words": ["0101", "0101", "1010"], "gaps": [[["0", 0]]] * 5, "length": 4}
        | {"offsets": [2, 0, -1]},
        {**PLAIN, "words": ["", ""], "gaps": [[["0", 100_000]]], "length": 100_000},
        equalize("0" * 150 + "1" * 150, "01" * 150, "compact"),  # lists of several rows
        decide(['é"*', 'é*"'], "é("),
        COUNTS,
        decide(["012", "021"], ""),
        among(MATCHINGS, ["021", "012", "021", "120"], [1, 2]),
        SEVERAL,
        *(json.loads((STORED / name).read_text()) for name in ("order.json", "rigid.json")),
        among(WALKS, ["1100", "0011", "0011", "0101"], [2, 3, 0]),
        *(decide(COUNTEREXAMPLE, insert) for insert in ("12", "02")),
        decide_by_walks(Instance(COUNTEREXAMPLE, "01"), Deadline(600)),
    ]
    out = tmp_path / "out"
    record = cli_json("prove", saved(tmp_path, *least, *others), "--out", out)
    *entries, pair = record["theorems"]
    assert [entry["least"] for entry in entries] == [True] * len(least) + [False] * len(others)
    assert set(statuses(record)) == {"proved"} and record["verdict"] == "verified"
    assert (pair["kind"], pair["words"]) == ("counterexample", COUNTEREXAMPLE)
    assert "forall c, In c u -> ~ equalizable (fun a => a <> c) [u; v]" in pair["statement"]
    assert re.fullmatch(r"[\w\s()\[\];:=,.%~<>/\\|-]*", (out / "Proved1.v").read_text(), re.ASCII)
    loaded = re.match(r"From Binequal Require (.*)\.", (out / "Proved1.v").read_text())[1].split()
    files = [f"{x}.v" for x in (*sources.needed(sources.read_sources(), loaded), "Proved1")]
    assert (out / "_CoqProject").read_text().splitlines()[2:] == files
    assert all((out / name).is_file() for name in files)
    if not LONGER:  # Coq alone has no cache, so it gets a folder with few sources
        cli_json("prove", saved(tmp_path, COUNTS, PLAIN), "--out", out)
    built = build_as_the_readme_says(out)
    assert (built.returncode, built.stdout) == (0, "Closed under the global context\n")


@pytest.mark.parametrize("program", COMMANDS)
def test_the_readmes_command_fails_if_a_file_does(program, tmp_path):
    require_coq()
    out, real = tmp_path / "out", installed_program()
    cli("prove", saved(tmp_path, COUNTS), "--out", out)
    # Only this program is on the PATH. It passes its arguments to the Coq that is installed.
    expect = '[ "$1" = compile ] || exit 9; shift; ' * (program == "rocq")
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
    assert "potentials of matching" in check(longer).reason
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


def test_a_false_counterexample_is_rejected(tmp_path):
    require_coq()
    tree = decide_by_walks(Instance(["012", "021"], "12"), Deadline(600))["refutation"]
    theorem = statements.counterexample("false_one", MATCHINGS, dict.fromkeys("012", tree))
    coq = with_the_checkers(tmp_path)
    assert str(prove(coq, [theorem])[1][theorem]).endswith("its check computes to false")


def valid_certificates(rng):
    for _ in range(60):
        word = rng.choices(rng.choice(["01", "012"]), k=rng.randint(3, 5))
        words = ["".join(rng.sample(word, len(word))) for _ in range(rng.choice([2, 2, 3]))]
        instance = Instance(words, "".join(rng.sample("012", rng.randint(0, 2))))
        if not instance.without_insertion():
            answer = decide_by_walks(instance, Deadline(600))
            if answer["verdict"] == "not-equalizable" or len(words) > 2 or instance.usable[1:]:
                yield answer
                continue
        yield decide(words, instance.insert, shortest=len(words) == 2)
    yield from (YES, COUNTS, WALKS, decide(["0011000011", "1010010001"], "0", shortest=True))


def damaged(certificate, rng):
    """Change a letter or a number, or drop or repeat an entry of a list."""

    def places(value):
        for key, entry in value.items() if isinstance(value, dict) else enumerate(value):
            if key not in ("format", "verdict", "kind", "rule", "method", "least", "confirmed"):
                yield value, key
                yield from places(entry) if isinstance(entry, dict | list) else ()

    holder, key = rng.choice(list(places(certificate := copy.deepcopy(certificate))))
    if isinstance(value := holder[key], int):
        holder[key] += rng.choice([-1, 1])
    elif isinstance(value, str | list):
        i = rng.randrange(len(value) or 1)
        middle = (
            rng.choice("012") if isinstance(value, str) else value[i : i + 1] * rng.choice([0, 2])
        )
        holder[key] = value[:i] + middle + value[i + 1 :]
    return certificate


def accepted(theorems, folder):
    """Return whether Coq's checker accepts each theorem's evidence, from one run."""
    text = header(theorems)
    for theorem in theorems:
        proof = theorem.proof.replace(COMPUTE, "vm_compute; reflexivity")
        verdict = f'tryif solve [{proof}] then idtac "true" else idtac "false"'
        text += f"{theorem.data}Goal {theorem.statement}. {verdict}. Abort.\n"
    return list(map(json.loads, with_the_checkers(folder).compile("Cases", text).split()))


def test_the_checkers_agree_on_valid_and_damaged_certificates(tmp_path):
    require_coq()
    rng, cases = random.Random(11), []
    for valid in valid_certificates(rng):
        for certificate in [valid, *(damaged(valid, rng) for _ in range(8))]:
            result, evidence = check(certificate), certificate.get("refutation")
            # Coq counts for itself, and is given nothing malformed.
            if result.status == "malformed" or "not as stated" in result.reason:
                continue
            if "not an insertable" in result.reason and result.reason.split("'")[1] not in "".join(
                certificate["words"]
            ):
                continue  # a letter outside the question has no number
            name = f"case_{len(cases)}"
            if evidence:
                cases.append((statements.refutation(name, certificate), bool(result)))
            else:
                cases.append((statements.witness(name, certificate), bool(result)))
    assert accepted([theorem for theorem, _ in cases], tmp_path) == [valid for _, valid in cases]
    for module in ("Witnesses", "Potentials", "Refutations"):
        found = [valid for theorem, valid in cases if theorem.modules[-1] == module]
        assert min(found.count(True), found.count(False)) >= 15, module


def shuffled(word, letters, rng):
    """Shuffle these letters, and leave the others in their columns."""
    moved = [letter for letter in word if letter in letters]
    rng.shuffle(moved)
    return "".join(moved.pop() if letter in letters else letter for letter in word)


def by_matchings(rng, count):
    """Yield refutations by matchings: of random pairs, and of three words."""
    for _ in range(count):
        u, insert = "".join(rng.choices("012", k=rng.randint(4, 10))), rng.choice(["1", "12", "12"])
        v = shuffled(u, rng.choice(["012", insert]), rng)  # the second makes every matching rigid
        certificate = decide([u, v], insert)
        if certificate.get("refutation", {}).get("kind") == "matchings":
            yield certificate
    yield from (decide(COUNTEREXAMPLE, insert) for insert in ("12", "02", "01"))
    yield from [SEVERAL] * 5


def changed_cases(certificate, rng):
    """Yield the refutation with a case left out, with a number changed, and for other words."""
    evidence = certificate["refutation"]
    cases = copy.deepcopy(evidence["cases"])
    case = cases.pop(rng.randrange(len(cases)))
    yield {**certificate, "refutation": {**evidence, "cases": cases}}
    if case["reason"] == "letters":
        case["column"] += 1
    elif case["reason"] == "rigid":
        case["cycle"][-1] += 1
    else:
        case["links"][-1][0] += 1
    yield {**certificate, "refutation": {**evidence, "cases": [*cases, case]}}
    *others, last = certificate["words"]
    other = shuffled(last, certificate["insert"], rng)
    roomy = [{**case, "states": 10_000} for case in evidence["cases"]]
    yield {**certificate, "words": [*others, other], "refutation": {**evidence, "cases": roomy}}


def test_the_checkers_agree_on_matchings(tmp_path):
    require_coq()
    rng = random.Random(3)
    given = [x for valid in by_matchings(rng, 200) for x in (valid, *changed_cases(valid, rng))]
    results = list(map(check, given))
    theorems = [statements.refutation(f"case_{i}", x) for i, x in enumerate(given)]
    assert accepted(theorems, tmp_path) == list(map(bool, results))
    reasons = " ".join(result.reason for result in results)
    for fault in ("no case covers", "another letter", "not a cycle", "be aligned", "multipliers"):
        assert fault in reasons
    cases = [case for x in given if check(x) for case in x["refutation"]["cases"]]
    assert {1, 2, 3} <= {len(case.get("cycle", ())) for case in cases}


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
