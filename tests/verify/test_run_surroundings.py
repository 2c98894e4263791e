"""Runs in unusual places: in a pool's worker, short of memory, and among other people's files."""

import errno
import multiprocessing
import os
import resource
import shutil
import signal

import pytest

from binequal.kernels.memory import is_memory_limit, require_room_for
from tests.support import cli, cli_json, process, slow
from tests.verify.folders import refusal, sweep, sweep_command
from verify import discard
from verify import sweep as sweeps

SWEEP = ["sweep", "--max-length", 4]
CENSUS = ["discard", "--letters", 3, "--max-length", 5]


@pytest.mark.parametrize(
    ("run", "job"),
    [
        (sweeps.sweep, sweeps.SweepJob("paper", 1, 5)),
        (sweeps.sweep, sweeps.SweepJob("binequal:equalize", 1, 4)),
        (discard.census, discard.CensusJob(3, 3, 5)),
    ],
    ids=["sweep", "function", "census"],
)
def test_a_worker_of_a_pool_runs_the_chunks_itself(run, job):
    expected = run(job)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(run, [job]) == expected and expected["verdict"] == "verified"


@pytest.mark.parametrize(
    ("command", "megabytes"),
    [
        (SWEEP, 100),  # where OpenBLAS exits with status 1
        (SWEEP, 300),
        (["report"], 100),
        pytest.param(CENSUS, 300, marks=slow),
    ],
)
def test_too_little_memory_is_no_internal_error(command, megabytes):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes * 1000 * 1024,) * 2)

    outcome = process(*command, preexec_fn=limit)
    assert outcome.returncode == 3 and b"out of memory" in outcome.stderr, outcome.stderr


def test_what_counts_as_a_lack_of_memory():
    loading = OSError("Could not find/load shared object file")
    assert not is_memory_limit(loading) and not is_memory_limit(ImportError("No module named x"))
    loading.__context__ = OSError("libllvmlite.so: failed to map segment from shared object")
    assert all(map(is_memory_limit, [loading, MemoryError(), OSError(errno.ENOMEM, "")]))


def test_a_library_that_ends_its_process_under_a_low_limit_lacks_memory(monkeypatch):
    def lost_exception():
        raise SystemError("error return without exception set")

    assert not is_memory_limit(SystemError())
    monkeypatch.setattr(resource, "getrlimit", lambda _: (1 << 30, 1 << 30))
    assert is_memory_limit(SystemError())
    for load in (lambda: os._exit(1), lambda: signal.raise_signal(signal.SIGKILL), lost_exception):
        with pytest.raises(MemoryError):
            require_room_for(load)
    require_room_for(lambda: None)
    require_room_for(lambda: 1 / 0)  # a fault of another kind is left to the real call


@pytest.mark.parametrize("name", ["result.json", "run.json", "chunks/4-1.json", "chunks", ".lock"])
def test_a_link_to_itself_is_refused(name, tmp_path):
    sweep(shard := tmp_path / "shard")
    link = shutil.copytree(shard, run := tmp_path / "run") / name
    shutil.rmtree(link) if link.is_dir() else link.unlink()
    link.symlink_to(link.name)
    for command in (sweep_command(run), ["merge", shard, "--out", run]):
        outcome = cli(*command)
        assert outcome.exit_code == 2 and str(link) in outcome.stderr and link.is_symlink()
        assert ("leads to itself" in outcome.stderr) == name.endswith(".json")


def test_a_link_that_leads_through_a_file_is_refused(tmp_path):
    sweep(tmp_path)
    (tmp_path / "chunks/4-1.json").unlink()
    (tmp_path / "chunks/4-1.json").symlink_to("4-0.json/x")
    assert "4-1.json: Not a directory" in cli(*sweep_command(tmp_path)).stderr


@pytest.mark.parametrize("command", [sweep_command("")[:-2], CENSUS], ids=lambda x: x[0])
def test_what_jupyter_leaves_in_a_folder_is_passed_over(command, tmp_path):
    def clutter(folder):
        (folder / ".ipynb_checkpoints").mkdir(parents=True)
        (folder / ".ipynb_checkpoints/result-checkpoint.json").write_text("{}")
        (folder / ".DS_Store").write_text("x")

    clutter(run := tmp_path / "run")
    clutter(merged := tmp_path / "merged")
    result = cli_json(*command, "--out", run)
    clutter(run / "chunks")
    assert cli_json(*command, "--out", run) == result == cli_json("merge", run, "--out", merged)
    assert len(list(tmp_path.rglob("result-checkpoint.json"))) == 3


def test_merge_expands_the_patterns_that_a_shell_left(tmp_path):
    for shard in "12":
        sweep(tmp_path / f"shard{shard}", 4, "--shard", f"{shard}/2")
    assert "no file or folder matches" in refusal(
        tmp_path, "merge", "none*", "--out", tmp_path / "m"
    )
    assert cli_json("merge", tmp_path / "shard*", "--out", tmp_path / "m")["verdict"] == "verified"
