"""Certificates become theorems of Coq, whose checkers accept what the Python checker accepts."""

import copy
import json
import random
import re
import subprocess

import pytest

from binequal import decide, equalize
from binequal.decision.instance import Deadline, Instance
from binequal.decision.walks import decide_by_walks
from tests import test_docs
from tests.coq import require_coq, stand_in
from tests.support import COUNTEREXAMPLE, cli, cli_json
from verify import Result, check
from verify.proving import certificates, prove_certificates, prove_findings, sources, statements
from verify.proving.batches import COMPUTE, Theorem, header, prove
from verify.proving.coq import Coq, ProofIncomplete
from verify.results.findings import Checked

YES = decide(["0110", "1010"], "0", shortest=True)
PLAIN = {key: value for key, value in YES.items() if key != "potentials"}
COUNTS = decide(["011", "001"], "0")
MATCHINGS = decide(["012", "021"], "1")
WALKS = decide(["0011", "0101", "1100"], "01")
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
        among(WALKS, ["1100", "0011", "0011", "0101"], [2, 3, 0]),
        *(decide(COUNTEREXAMPLE, insert) for insert in ("12", "02", "01")),
    ]
    out = tmp_path / "out"
    record = cli_json("prove", saved(tmp_path, *least, *others), "--out", out)
    *entries, pair = record["theorems"]
    assert [entry["least"] for entry in entries] == [True] * len(least) + [False] * len(others)
    assert set(statuses(record)) == {"proved"} and record["verdict"] == "verified"
    assert (pair["kind"], pair["words"]) == ("counterexample", COUNTEREXAMPLE)
    assert "forall c, In c u -> ~ equalizable (fun a => a <> c) [u; v]" in pair["statement"]
    assert re.fullmatch(r"[\w\s()\[\];:=,.%~<>/\\|-]*", (out / "Proved1.v").read_text(), re.ASCII)
    (command,) = re.findall(r"```sh\n(.*)\n", (out / "README.md").read_text())
    printed = subprocess.check_output(command, shell=True, cwd=out, text=True)
    assert printed == "Closed under the global context\n"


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
    findings = [Checked("", Result("valid", "let through"), x) for x in given]
    record = prove_findings(findings, coqchk=False, timeout=600, out=None)
    assert record["verdict"] == "failed"
    assert statuses(record) == ["proved", "failed", "failed", "proved", *["failed"] * 3]
    reasons = [entry["reason"] for entry in record["theorems"] if entry["reason"]]
    assert reasons[:4] == ["Coq rejects it: its check computes to false"] * 4
    assert "equalizable at length 4" in reasons[4]


def test_a_false_counterexample_is_rejected(tmp_path):
    require_coq()
    nodes = decide_by_walks(Instance(["012", "021"], "12"), Deadline(600))["refutation"]["nodes"]
    theorem = statements.counterexample("false_one", MATCHINGS, dict.fromkeys("012", nodes))
    coq = Coq(tmp_path, 600)
    sources.build(coq, sources.read_sources())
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
                cases.append((statements.refutation(name, certificate, evidence), bool(result)))
            else:
                cases.append((statements.witness(name, certificate), bool(result)))
    text = header([theorem for theorem, _ in cases])
    for theorem, _ in cases:
        proof = theorem.proof.replace(COMPUTE, "vm_compute; reflexivity")
        verdict = f'tryif solve [{proof}] then idtac "true" else idtac "false"'
        text += f"{theorem.data}Goal {theorem.statement}. {verdict}. Abort.\n"
    coq = Coq(tmp_path, 600)
    sources.build(coq, sources.read_sources())
    (tmp_path / "Cases.v").write_text(text)
    assert coq.compile("Cases").split() == [str(valid).lower() for _, valid in cases]
    for module in ("Witnesses", "Potentials", "Refutations"):
        found = [valid for theorem, valid in cases if theorem.modules[-1] == module]
        assert min(found.count(True), found.count(False)) >= 15, module


def test_a_breakdown_is_traced_to_its_theorem(tmp_path, monkeypatch):
    script = """for file; do :; done
        grep -q Theorem.crashes "$file" && kill -KILL $$
        echo Closed under the global context"""
    monkeypatch.setenv("PATH", stand_in(tmp_path, "coqc", script))
    theorems = [Theorem(name, "True", "exact I.", ("Spec",)) for name in ("a", "b", "crashes", "c")]
    _, obstacles = prove(Coq(tmp_path, 600), theorems)
    assert [(x.name, type(error)) for x, error in obstacles.items()] == [
        ("crashes", ProofIncomplete)
    ]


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


def test_a_walk_search_that_runs_out_of_time_is_no_verdict(monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(certificates, "Deadline", lambda _: Deadline(0))
    (entry,) = prove_certificates([MATCHINGS])["theorems"]
    assert entry["status"] == "incomplete" and "no walk tree was found" in entry["reason"]
    assert prove_certificates([])["verdict"] == "incomplete"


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
