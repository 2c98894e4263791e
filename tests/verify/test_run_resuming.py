"""A run that goes on from stored chunks never vouches for code that it did not run."""

import json
import shutil

import pytest

from tests.support import ROOT, cli, cli_json, copy_of_the_packages, process, slow
from tests.verify.findings import assert_match, faults
from tests.verify.folders import (
    changed_code,
    edit_result,
    files,
    in_this_process,
    refusal,
    sweep,
    sweep_command,
)
from tests.verify.samples import released, reseal
from verify.discard import CensusJob
from verify.recheck.runs import check_sweep
from verify.report.included import entry_for, finished_runs
from verify.report.summary import headlines
from verify.runs import resuming
from verify.runs.folder import Folder
from verify.runs.job import Chunk
from verify.storage.provenance import chunk_sources_hash
from verify.sweep import SweepJob

CENSUS = ["discard", "--letters", 3, "--max-length", 6]
COMMANDS = {"sweep": sweep_command("", 6)[:-2], "census": CENSUS}
each_job = pytest.mark.parametrize("command", COMMANDS.values(), ids=COMMANDS)


def run(*command, code="old", fault=None, stop=None):
    """Return the outcome of a command under some version of the code, and the chunks it ran."""
    with in_this_process(computed := [], stop), changed_code(code, fault):
        return cli(*command), computed


def result(folder):
    return json.loads((folder / "result.json").read_bytes())


def at(name, **change):
    return lambda job, chunk: change if chunk.name == name else {}


@slow
def test_a_broken_kernel_fails_in_a_kept_folder(tmp_path):
    command = ["sweep", "--max-length", 8, "--out", tmp_path / "kept"]
    cli_json(*command)
    kernel = copy_of_the_packages(tmp_path) / "binequal/kernels/paper.py"
    text = kernel.read_text()
    assert "longest + 1" in text
    kernel.write_text(text.replace("longest + 1", "longest"))
    for _ in range(2):
        broken = process(*command, env={"PYTHONPATH": str(tmp_path)})
        assert broken.returncode == 1 and broken.stdout.endswith(b"FAILED.\n")
    assert cli("merge", tmp_path / "kept", "--out", tmp_path / "merged").exit_code == 1
    mended = cli_json(*command)["other_sources"]
    assert mended["run_again"] == mended["chunks"] > mended["failed"] == 0
    assert "other_sources" not in cli_json(*command)


@each_job
def test_chunks_of_the_same_sources_are_used(command, tmp_path):
    run(*command, "--out", tmp_path)
    for more in ([], ["--recompute"]):
        outcome, computed = run(*command, "--out", tmp_path, *more)
        assert outcome.exit_code == 0 and not computed and "other_sources" not in result(tmp_path)


@each_job
def test_a_failure_in_a_chunk_that_is_run_again_fails_the_run(command, tmp_path):
    _, every = run(*command, "--out", tmp_path)
    before = files(tmp_path / "chunks")
    for _ in range(2):
        outcome, _ = run(*command, "--out", tmp_path, code="new", fault=at("6-1", failures=1))
        assert outcome.exit_code == 1 and "1 of those failed" in outcome.stdout
        counts = {"chunks": len(every), "run_again": len(every), "failed": 1}
        assert result(tmp_path)["other_sources"] == counts
        assert files(tmp_path / "chunks") == before and cli("check", tmp_path).exit_code == 1
    assert run(*command, "--out", tmp_path)[0].exit_code == 0


@each_job
def test_a_chunk_that_only_differs_refuses_the_folder(command, tmp_path):
    _, every = run(*command, "--out", tmp_path)
    before, changed = files(tmp_path), {"code": "new", "fault": at("6-1", sampled=77)}
    for _ in range(2):
        outcome, _ = run(*command, "--out", tmp_path, **changed)
        assert outcome.exit_code == 2 and files(tmp_path) == before
        assert "6-1 was run again, and differs in sampled; give --recompute" in outcome.stderr
    outcome, computed = run(*command, "--out", tmp_path, "--recompute", **changed)
    assert outcome.exit_code == 0 and computed == every and "other_sources" not in result(tmp_path)
    assert not files(tmp_path / "chunks").items() & before.items()
    assert run(*command, "--out", tmp_path, **changed)[1] == []


def test_a_stopped_recomputation_goes_on(tmp_path):
    _, every = run(*sweep_command(tmp_path, 6))
    outcome, _ = run(*sweep_command(tmp_path, 6), "--recompute", code="new", stop=5)
    assert outcome.exit_code == 3 and cli("check", tmp_path).exit_code == 3
    assert run(*sweep_command(tmp_path, 6), "--recompute", code="new")[1] == every[5:]


def test_longer_lengths_are_sampled_and_the_output_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(resuming, "IN_FULL_MICROSECONDS", 40_000)
    _, every = run(*sweep_command(tmp_path, 7))
    (outcome, computed), (_, again) = (run(*sweep_command(tmp_path, 7), code="new") for _ in "12")
    lengths = [int(name.partition("-")[0]) for name in computed]
    assert computed == again and [lengths.count(n) for n in range(1, 8)] == [2, 3, 4, 5, 2, 2, 2]
    assert result(tmp_path)["other_sources"] == {"chunks": len(every), "run_again": 20, "failed": 0}
    assert f"{len(every)} stored chunks were made by other sources" in outcome.stdout
    assert outcome.stdout.endswith(f"Only other code has run {len(every) - 20} of the chunks.\n")
    assert run(*sweep_command(tmp_path, 7), code="newer")[1] != computed

    broken = {"code": "new", "fault": at("3-0", failures=1)}
    assert run(*sweep_command(tmp_path, 7), **broken)[0].exit_code == 1
    verdicts = [row["verdict"] for row in result(tmp_path)["lengths"]]
    assert verdicts == ["verified"] * 2 + ["failed", "verified"] + ["incomplete"] * 3


def test_the_failure_of_old_code_is_not_taken_for_that_of_new_code(tmp_path, monkeypatch):
    monkeypatch.setattr(resuming, "IN_FULL_MICROSECONDS", 0)
    assert run(*sweep_command(tmp_path, 7), fault=at("7-0", failures=1))[0].exit_code == 1
    outcome, _ = run(*sweep_command(tmp_path, 7), code="mended")
    assert outcome.exit_code == 2 and "7-0 was run again, and differs in failures" in outcome.stderr


def test_a_comparison_that_does_not_finish_shows_nothing(tmp_path):
    run(*CENSUS, "--out", tmp_path)
    outcome, _ = run(*CENSUS, "--out", tmp_path, code="new", fault=at("6-1", undecided=1))
    assert outcome.exit_code == 3 and "did not finish: raise --timeout" in outcome.stdout


def test_other_proofs_are_no_difference_but_other_counterexamples_are():
    def record(words, proof):
        return {"counterexamples": [{"words": words, "pairs": 6, "certificates": [proof]}]}

    old = record(["012", "021"], "old")
    assert (
        resuming.differences(old | {"older": 1}, record(["012", "021"], "new") | {"newer": 1}) == []
    )
    assert resuming.differences(old, record(["012", "102"], "old")) == ["counterexamples"]


@pytest.mark.parametrize(
    ("job", "in_full"),
    [
        (SweepJob("paper", 1, 20), 14),
        (SweepJob("shortest", 1, 16), 12),
        (SweepJob("shortest", 1, 14, insert="01"), 9),
        (SweepJob("mine.py:equalize", 1, 14), 9),
        (CensusJob(3, 3, 14), 11),
    ],
    ids=lambda x: getattr(x, "kind", None),
)
def test_a_long_run_costs_only_a_sample(job, in_full):
    counts = job.chunk_counts()
    chunks = [Chunk(n, part) for n, count in counts.items() for part in range(count)]
    chosen = [chunk.n for chunk in resuming.to_compare(job, chunks, set())]
    assert all(chosen.count(n) == (counts[n] if n <= in_full else 2) for n in counts)


def test_merge_and_reports_say_that_chunks_are_of_other_code(tmp_path):
    old = released("0.4.0", tmp_path) / "sweep-finished"
    merged = cli("merge", old, "--out", tmp_path / "all")
    assert "74 stored chunks were made by other sources of binequal.\nNone was" in merged.stdout
    assert merged.stdout.endswith("Only other code has run 74 of the chunks.\n")
    cli_json("sweep", "--max-length", 7, "--out", new := tmp_path / "new")
    claim = {
        "label": "Theorem 3 (Main Theorem)",
        "status": "verified",
        "strength": "z3",
        "bound": 5,
    }
    for folder in (old, new):
        evidence = headlines([claim], list(map(entry_for, finished_runs([folder]))))[0]["evidence"]
        assert "up to n = 7" in evidence and ("another version" in evidence) == (folder == old)


def test_merge_counts_the_chunks_of_other_code(tmp_path):
    _, every = run(*sweep_command(tmp_path / "old"))
    counts = cli_json("merge", tmp_path / "old", "--out", tmp_path / "all")["other_sources"]
    assert counts == {"chunks": len(every), "run_again": 0, "failed": 0}


def test_merge_compares_only_the_counts_that_both_copies_have(tmp_path):
    one, two = tmp_path / "1", tmp_path / "2"
    run(*sweep_command(one), fault=at("4-1", turned=1, worst_pairs=[["0001", "1000"]]))
    run(*sweep_command(two), code="new")
    assert run("merge", two, "--out", one)[0].exit_code == 0


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        ((2, 0, 0), []),
        ((2, 2, 0), []),
        ((2, 3, 0), ["it: invalid: its counts of the chunks of other code cannot be true"]),
        ((2, 2, -1), ["it: invalid: its counts *", 'it: invalid: "verdict" is *']),
        ((2, 1, 1), ["it: invalid: * but by the chunks that were run again it is ?failed?"]),
    ],
)
def test_check_refuses_counts_that_cannot_be_true(counts, expected, tmp_path):
    sweep(tmp_path)
    other = dict(zip(("chunks", "run_again", "failed"), counts))
    assert_match(faults(check_sweep(result(tmp_path) | {"other_sources": other}, "it")), expected)


def test_a_function_may_turn_the_words_of_every_pair(tmp_path):
    sweep(tmp_path, 1, "--min-length", 0)
    edit_result(
        tmp_path, lambda result: [row.update(turned=2 * row["n"]) for row in result["lengths"]]
    )
    assert faults(check_sweep(result(tmp_path), "it")) == []


def test_no_chunk_of_a_function_is_current_and_another_file_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(SweepJob, "sources", lambda _: "ours+file")
    every = sweep(tmp_path)
    assert sweep(tmp_path) == every == sweep(tmp_path, 4, "--recompute")
    monkeypatch.setattr(SweepJob, "sources", lambda _: "ours+edited")
    outcome = cli(*sweep_command(tmp_path))
    assert outcome.exit_code == 2 and "another version of the function's file" in outcome.stderr


def test_ctrl_c_during_the_comparison_leaves_an_unfinished_run(tmp_path):
    def interrupt(job, chunk):
        raise KeyboardInterrupt

    run(*sweep_command(tmp_path))
    assert run(*sweep_command(tmp_path, 5), code="new", fault=interrupt)[0].exit_code == 3
    assert result(tmp_path)["max_length"] == 5 and cli("check", tmp_path).exit_code == 3


def test_a_folder_is_begun_only_once(tmp_path, monkeypatch):
    begun, begin = [], Folder.begin
    monkeypatch.setattr(Folder, "begin", lambda folder: begun.append(begin(folder)))
    sweep(tmp_path)
    assert len(begun) == 1


def test_a_chunk_that_goes_during_the_comparison_stops_the_run(tmp_path):
    def removing(job, chunk):
        shutil.rmtree(tmp_path / "chunks", ignore_errors=True)
        return {}

    run(*sweep_command(tmp_path))
    outcome, _ = run(*sweep_command(tmp_path), code="new", fault=removing)
    assert outcome.exit_code == 3 and "was changed or removed during the run" in outcome.stdout


def test_the_workflow_recomputes_what_its_cache_holds_of_other_code():
    lines = (ROOT / ".github/workflows/sweep.yml").read_text().splitlines()
    assert [x.endswith("--recompute") for x in lines if "binequal sweep" in x] == [True]


def test_chunks_of_two_files_of_a_function_are_never_added_up(tmp_path):
    def made_by(folder, file):
        for chunk in folder.glob("chunks/*"):
            reseal(chunk, lambda data: data.update(sources=f"{chunk_sources_hash()}+{file}"))

    one, two, out = (tmp_path / name for name in ("1", "2", "out"))
    for folder in (one, two):
        sweep(folder, 4, "--shard", f"{folder.name}/2")
        made_by(folder, "a")
    assert "other_sources" not in cli_json("merge", one, "--out", out, status=3)
    made_by(two, "b")
    message = refusal(tmp_path, "merge", one, two, "--out", tmp_path / "new")
    assert f"the chunks of {one}, {two} were made by different versions" in message
    before, refused = files(out), cli("merge", two, "--out", out)
    assert f"these chunks and those of {out} were" in refused.stderr and files(out) == before
