import json
import subprocess
import time
from statistics import median

import psutil

from binequal import decide
from tests.benchmarks.measuring import peak_megabytes, random_pairs, seconds
from tests.benchmarks.released import LAST, released_environment
from tests.support import COMMAND, process
from verify.discard import CensusJob, census
from verify.runs.runner import Options


def test_the_census_against_single_decisions(benchmark, figure):
    sample = [pair for pair in random_pairs(10, 500, "012") if len(set(pair[0])) == 3]

    def singly():
        for pair in sample:  # stopping at the first letter that can be left out
            assert any(decide(pair, without=c)["verdict"] == "equalizable" for c in "012")

    each = seconds(singly) / len(sample)
    CensusJob(3, 3, 3).warm_up()
    result = benchmark.pedantic(census, (CensusJob(3, 10, 10), Options(jobs=1)), rounds=1)
    assert result["verdict"] == "verified"
    search, pairs = benchmark.stats["median"], result["lengths"][0]["pairs"]
    figure("discard, 3 letters, n = 10: singly, milliseconds a pair", 1e3 * each)
    figure("discard, 3 letters, n = 10: the census on one core, seconds", search)
    figure("discard, 3 letters, n = 10: ratio", each * pairs / search, "at least 1,000")
    peak = peak_megabytes("discard", "--letters", 3, "--min-length", 10, "--max-length", 10)
    figure("discard, 3 letters, n = 10: peak MB, all processes", peak, "under 2,000")


def test_the_census_against_the_released_one(benchmark, figure, tmp_path):
    command = ["discard", "--letters", 3, "--min-length", 13, "--max-length", 13, "--json"]
    released = {"env": released_environment(tmp_path), "cwd": tmp_path}
    for options in ({}, released):  # compile the kernels
        assert process("discard", "--letters", 3, "--max-length", 4, **options).returncode == 0
    results = []

    def shared(fields):  # version 0.5.0 does not say what Z3 confirms an answer from
        return {key: x for key, x in fields.items() if not key.startswith("confirmed_from")}

    def run(options):
        results.append(json.loads(process(*command, **options).stdout, object_hook=shared))

    def both():
        return seconds(run, released), seconds(run, {})

    times = benchmark.pedantic(lambda: [both() for _ in range(7)], rounds=1)
    assert results[1]["verdict"] == "verified" and results[0]["lengths"] == results[1]["lengths"]
    figure("discard, 3 letters, n = 13: seconds", median(ours for _, ours in times))
    ratio = median(ours / before for before, ours in times)
    figure(f"discard, 3 letters, n = 13: time against {LAST}", ratio, "at most 1")


def test_the_memory_of_the_main_process(benchmark, figure, tmp_path):
    def peak():
        search = ["discard", "--letters", "4", "--min-length", "13", "--max-length", "13"]
        command = [*COMMAND, *search, "--json", "--out", tmp_path]
        run, most = psutil.Popen(command, stdout=subprocess.DEVNULL), 0
        while run.poll() is None:
            most = max(most, run.memory_info().rss)
            time.sleep(0.02)
        assert run.returncode == 0
        return most / 1e6

    name = "discard, 4 letters, n = 13: peak MB of the main process"
    figure(name, benchmark.pedantic(peak, rounds=1), "under 500")
    figure(f"{name}, resuming", peak(), "under 500")
