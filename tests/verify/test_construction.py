"""The construction that Coq proves correct is the one that the program runs."""

import os
import re
import shutil
from dataclasses import replace

import pytest

from binequal.paper import construction, insertion
from binequal.paper.encoding import decode
from tests.coq import require_coq, stand_in
from tests.support import ROOT
from verify.claims.definitions import is_o_insertion, sequences
from verify.claims.examples import INSERTIONS
from verify.proving import sources
from verify.proving.construction import compare_construction, sampled_pairs

SMALL = [*map(decode, sequences("ABXO", 3)), *sampled_pairs(range(4, 9), 6)]
DIFFERENT = "paper_gaps does not agree with method paper"


def last_valley(_):
    return lambda word: max(
        range(len(word)), key=lambda t: (word[:t].count("B") - word[:t].count("A"), t), default=0
    )


def doubled_sizes(stage):
    return lambda *given: [2 * size for size in stage(*given)]


def opposite_offset(stage):
    return lambda *given: replace(stage(*given), d=-stage(*given).d)


# Some of these still equalize the words, so only the comparison can notice them.
PYTHON_CHANGES = {
    "longest_o_run": lambda stage: lambda word: stage(word) + 1,
    "first_valley": last_valley,
    "contracted_sizes": doubled_sizes,
    "solve": opposite_offset,
    "pad": lambda stage: lambda *given: (stage(*given)[0], stage(*given)[1] + 1),
}


@pytest.mark.parametrize("name", PYTHON_CHANGES)
def test_a_changed_stage_of_the_program_fails(name, monkeypatch):
    require_coq()
    monkeypatch.setattr(construction, name, PYTHON_CHANGES[name](getattr(construction, name)))
    record = compare_construction(SMALL)
    assert record["verdict"] == "failed"
    assert record["reason"].startswith(DIFFERENT)


COQ_CHANGES = {
    "longest_o_run": ("longest_straight_run (s ++ s)", "longest_straight_run s"),
    "first_valley": ("f n <? f a", "f n <=? f a"),
    "homogeneous_solution": ("Leftwards => fst r", "Leftwards => snd r - 1"),
    "pad": ("(previous + 1 :: later, total)", "(next - 1 :: later, total)"),
}


@pytest.mark.parametrize("name", COQ_CHANGES)
def test_a_changed_stage_in_coq_fails(name, tmp_path, monkeypatch):
    require_coq()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path.parent / "construction-cache"))
    monkeypatch.setattr(sources, "PROOFS", shutil.copytree(sources.PROOFS, tmp_path / "proofs"))
    path, (old, new) = sources.PROOFS / "Construction.v", COQ_CHANGES[name]
    assert path.read_text().count(old) == 1
    path.write_text(path.read_text().replace(old, new))
    record = compare_construction(SMALL)
    assert record["verdict"] == "failed"
    assert record["reason"].startswith(DIFFERENT)


def test_the_small_comparison_passes_without_a_change():
    require_coq()
    assert compare_construction(SMALL)["verdict"] == "verified"


def test_a_comparison_that_did_not_happen_is_incomplete(tmp_path, monkeypatch):
    assert compare_construction([])["verdict"] == "incomplete"
    monkeypatch.setenv("PATH", stand_in(tmp_path / "bin", "coqc", "kill -9 $$"))
    assert compare_construction(SMALL)["verdict"] == "incomplete"
    monkeypatch.setenv("PATH", os.devnull)
    record = compare_construction(SMALL)
    assert (record["verdict"], record["coq_missing"]) == ("incomplete", True)


def test_the_proof_uses_only_the_papers_files():
    used = sources.needed(sources.read_sources(), ["PaperTheorem"])
    others = {module for module in used if not module.startswith("Paper")}
    assert others == {"Spec", "Construction", "ListFacts"}
    assert not re.search(r"^\s*(Lemma|Theorem|Proof)\b", used["Construction"], re.MULTILINE)


def test_every_stage_is_defined_in_coq_under_its_name():
    python = "".join(path.read_text() for path in (ROOT / "binequal" / "paper").glob("*.py"))
    stages = set(re.findall(r"^def (\w+)", python, re.MULTILINE)) - {"decode"}
    coq = sources.read_sources()["Construction"]
    assert "solve" in stages
    assert stages <= set(re.findall(r"^(?:Definition|Fixpoint) (\w+)", coq, re.MULTILINE))


def test_the_lemmas_that_the_docs_name_exist():
    texts = sources.read_sources()
    named = re.findall(r"`(Paper\w+)\.(\w+)`", (ROOT / "docs/mathematics/paper.md").read_text())
    assert ("PaperInsertion", "theorem_7") in named
    for module, lemma in named:
        assert re.search(rf"^\s*(Lemma|Theorem) {lemma}\b", texts[module], re.MULTILINE)


def test_algorithm_2_needs_the_arcs_to_be_interleaving():
    """The paper's hypothesis excludes nested arcs. With them, an arc can get the sum 2."""
    nested = [(0, 5), (1, 2), (3, 4)]
    b = insertion.homogeneous_solution(6, nested, 3, 2)
    assert [sum(b[i:j]) for i, j in nested] == [2, 1, 1]


def test_the_arcs_of_theorem_10_have_their_length_modulo_the_padded_length():
    word, padded = INSERTIONS["Example 5"]
    starts = [i for i, letter in enumerate(padded) if letter in "AX"]
    ends = {j for j, letter in enumerate(padded) if letter in "BX"}
    assert {(i + 3) % len(padded) for i in starts} == ends
    assert {(i + 3) % len(word) for i in starts} != {j % len(word) for j in ends}


@pytest.mark.parametrize("example", ["Example 5", "Example 6"])
def test_two_examples_end_with_a_rotation_of_an_insertion(example):
    word, padded = INSERTIONS[example]
    assert is_o_insertion(word, padded)  # up to a rotation
    assert padded.replace("O", "") != word.replace("O", "")
