"""A real Dask scheduler and workers, all on loopback."""

import json
import os
import socket
import subprocess
import sys

import psutil
import pytest
from distributed import Client

from binequal import InputError
from tests.support import COMMAND, cli_json, other_sources, process, wait_for
from verify.runs import cluster
from verify.runs.job import Chunk
from verify.sweep import SweepJob

SWEEP = ["sweep", "--method", "compact", "--min-length", "13", "--max-length", "13"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start(self):
        file = self.folder / "scheduler.json"
        self.scheduler = self._dask("scheduler", "--port", "0", "--scheduler-file", file)
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def workers(self, count, env=None):
        options = [self.address, "--nthreads", "1", "--no-nanny", "--local-directory", self.folder]
        workers = [self._dask("worker", *options, env=env) for _ in range(count)]
        with Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(count, timeout=100)
        return workers

    def sweep(self, out):
        arguments = [*COMMAND, *SWEEP, "--scheduler", self.address, "--out", out, "--json"]
        self.processes.append(
            psutil.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        )
        run = self.processes[-1]
        wait_for(lambda: len(list(out.glob("chunks/*.json"))) >= 5 or run.poll() is not None)
        return run

    def _dask(self, *arguments, env=None):
        command = [sys.executable, "-P", "-m", "dask", *arguments, *LOOPBACK]
        env = {**os.environ, **(env or {})}
        self.processes.append(psutil.Popen(command, env=env, stderr=subprocess.DEVNULL))
        return self.processes[-1]


@pytest.fixture
def dask(tmp_path):
    running = Cluster(tmp_path)
    try:
        running.start()
        yield running
    finally:
        for child in running.processes:
            if child.poll() is None:
                child.kill()
            child.wait()


def test_a_cluster_survives_a_killed_worker(dask, tmp_path):
    expected, (victim, _) = cli_json(*SWEEP), dask.workers(2)
    run = dask.sweep(tmp_path / "run")
    victim.kill()
    assert not (tmp_path / "run" / "result.json").exists()
    assert json.loads(run.communicate(timeout=200)[0]) == expected and run.returncode == 0

    search = ["discard", "--letters", 3, "--max-length", 7]
    assert cli_json(*search, "--scheduler", dask.address) == cli_json(*search)


def test_a_lost_scheduler_is_incomplete(dask, tmp_path):
    dask.workers(1)
    run = dask.sweep(tmp_path / "run")
    dask.scheduler.kill()
    output, errors = run.communicate(timeout=200)
    assert run.returncode == 3 and json.loads(output)["verdict"] == "incomplete"
    assert b"scheduler" in errors and b"Traceback" not in errors


def test_a_worker_with_other_sources_is_refused(dask, tmp_path):
    dask.workers(1, env=other_sources(tmp_path))
    result = process(*SWEEP, "--scheduler", dask.address, "--out", tmp_path / "run")
    assert result.returncode == 2 and b"other kernel sources" in result.stderr
    assert not (tmp_path / "run").exists()


def test_a_worker_that_joins_late_is_refused_too():
    with pytest.raises(InputError, match="other kernel sources"):
        cluster._run_chunk(SweepJob("paper", 1, 1), Chunk(1, 0), "0" * 64)


def test_a_scheduler_without_workers_is_incomplete(dask, monkeypatch):
    monkeypatch.setattr(cluster, "WORKERLESS_SECONDS", 0.5)
    result = cli_json(*SWEEP, "--scheduler", dask.address, status=3)
    assert "no worker" in result["obstacles"][0]


def test_an_unreachable_scheduler_gets_one_line():
    with socket.socket() as ours:  # bound, so that nothing else has the port, but not listening
        ours.bind(("127.0.0.1", 0))
        result = process(*SWEEP, "--scheduler", f"tcp://127.0.0.1:{ours.getsockname()[1]}")
    assert result.returncode == 2 and result.stderr.count(b"\n") == 1
    assert b"cannot reach a Dask scheduler" in result.stderr
