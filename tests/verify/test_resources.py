"""The number of workers, under control groups that are laid out here."""

import errno
import json
import os
import resource
import sys
import threading

import pytest

from tests.support import cli, cli_json, process
from verify.runs import resources, runner
from verify.sweep import SweepJob

GB = 10**9
V1 = "4:memory:/docker/abc\n2:cpu,cpuacct:/docker/abc\n0::/\n"


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """Return a function that lays out the control groups of 128 cores and 100 GB."""
    monkeypatch.setattr(resources, "cores", lambda: 128)
    monkeypatch.setattr(os, "sysconf", {"SC_PHYS_PAGES": 100, "SC_PAGE_SIZE": GB}.get)
    monkeypatch.setattr(resource, "getrlimit", lambda _: (1024, 1024))
    monkeypatch.setattr(resources, "MEMBERSHIP", tmp_path / "self")
    monkeypatch.setattr(resources, "CGROUPS", tmp_path)

    def lay_out(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{content}")

    return lay_out


@pytest.mark.parametrize(
    ("files", "workers"),
    [
        ({}, 99),
        ({"self": "nonsense"}, 99),
        ({"self": "0::/\n", "cpu.max": "max 100000\n", "memory.max": "max\n"}, 99),
        ({"self": "0::/\n", "cpu.max": "250000 100000\n"}, 3),
        ({"self": "0::/a/b\n", "a/b/cpu.max": "800 100", "a/cpu.max": "200 100"}, 2),
        ({"self": "0::/a\n", "a/memory.max": 5 * GB, "b/memory.max": GB}, 4),
        ({"self": "0::/a\n", "a/memory.max": "max", "a/memory.high": 3 * GB}, 2),
        ({"self": "0::/\n", "memory.max": GB // 10}, 1),
        ({"self": V1, "cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000}, 99),
        ({"self": V1, "cpu/cpu.cfs_quota_us": 50000, "cpu/cpu.cfs_period_us": 100000}, 1),
        ({"self": V1, "memory/docker/abc/memory.limit_in_bytes": 8 * GB}, 7),
        ({"self": V1, "memory/memory.limit_in_bytes": 9223372036854771712}, 99),
    ],
)
def test_the_default_fits_the_container(machine, files, workers):
    machine(files)
    assert resources.default_workers(GB) == workers


def test_windows_gets_at_most_61(machine, monkeypatch):
    assert resources.default_workers(1) == 128
    monkeypatch.setattr(sys, "platform", "win32")
    assert resources.default_workers(1) == 61


def test_a_run_asks_its_job_for_the_memory(monkeypatch):
    asked = []
    monkeypatch.setattr(SweepJob, "worker_bytes", lambda self: 12345)
    monkeypatch.setattr(runner, "default_workers", lambda size: asked.append(size) or 1)
    assert cli_json("sweep", "--max-length", 2)["verdict"] == "verified" and asked == [12345]


def test_more_jobs_than_open_files_allow_are_cut_down():
    def few_files():
        resource.setrlimit(resource.RLIMIT_NOFILE, (40, 40))

    command = ["discard", "--letters", 3, "--max-length", 8]
    result = process(*command, "--jobs", 1000, "--json", preexec_fn=few_files)
    assert result.returncode == 0 and json.loads(result.stdout) == cli_json(*command)
    assert b"40 open files (ulimit -n) allows only 4 of the 1000 workers" in result.stderr


def test_workers_that_cannot_start_are_named(monkeypatch):
    fork, allowed = os.fork, [True]

    def rationed():
        if not allowed:
            raise OSError(errno.EAGAIN, "no more processes")
        return allowed.pop() and fork()

    monkeypatch.setattr(os, "fork", rationed)
    result = cli_json("sweep", "--max-length", 5, "--jobs", 2, status=3)
    assert result["obstacles"] == ["cannot start 2 workers: no more processes; try fewer --jobs"]


@pytest.mark.parametrize("refused", ["the pool's", "the queue's", "a worker's"])
def test_a_thread_that_cannot_start_leaves_a_run_incomplete(monkeypatch, capfd, refused):
    start, parent, hook = threading.Thread.start, os.getpid(), threading.excepthook

    def rationed(thread):
        ours = "the queue's" if thread.name == "QueueFeederThread" else "the pool's"
        if refused == (ours if os.getpid() == parent else "a worker's"):
            raise RuntimeError("can't start new thread")
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", rationed)
    result = cli_json("sweep", "--max-length", 5, "--jobs", 2, status=3)
    assert result["verdict"] == "incomplete" and "fewer --jobs" in result["obstacles"][0]
    assert "Traceback" not in capfd.readouterr().err and threading.excepthook is hook


@pytest.mark.parametrize(
    ("error", "status"),
    [
        (RuntimeError("can't start new thread"), 3),
        (OSError(errno.EAGAIN, "no more processes"), 3),
        (RuntimeError("another fault"), 4),
    ],
)
def test_the_limit_on_processes_is_no_internal_error(monkeypatch, error, status):
    def refuse(*_, **__):
        raise error

    monkeypatch.setattr("binequal.decide", refuse)
    monkeypatch.setattr("verify.sweep.chunk.run_chunk", refuse)
    for command in (["decide", "01", "10"], ["sweep", "--max-length", 2]):
        assert cli(*command).exit_code == status
