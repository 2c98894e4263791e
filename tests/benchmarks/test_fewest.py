"""The lockstep search, once compiled. Times include the check."""

import json
import subprocess
import sys
from contextlib import suppress
from statistics import median

import pytest

from binequal import decide
from binequal.decision.instance import Deadline, Instance, OutOfReach
from tests.benchmarks.measuring import random_pairs, random_triple, seconds
from tests.benchmarks.released import COMMIT, released_environment
from tests.binequal.fixed_length import least_by_z3
from tests.binequal.protocols import FEWEST
from tests.support import COUNTEREXAMPLE, ROOT, binary_triples, process
from verify import check

Z3_SECONDS = 30  # for each instance; a time-out counts as this long, so the ratio is a lower bound


@pytest.fixture(autouse=True)
def compiled():
    decide(FEWEST[3]["words"])


def test_the_ten_instances(benchmark, figure):
    finished = []

    def ours(entry, shortest):
        answer = decide(entry["words"], entry["insert"], shortest=shortest)
        assert check(answer) and answer["length"] == entry["least"]
        assert answer.get("least", False) == shortest

    def by_z3(entry):
        with suppress(OutOfReach):
            instance = Instance(entry["words"], entry["insert"])
            assert least_by_z3(instance, Deadline(Z3_SECONDS)) == entry["least"]
            finished.append(entry)

    plain = [seconds(ours, entry, False) for entry in FEWEST]
    least = benchmark.pedantic(lambda: [seconds(ours, entry, True) for entry in FEWEST], rounds=1)
    theirs = sum(min(seconds(by_z3, entry), Z3_SECONDS) for entry in FEWEST)
    figure("ten instances, plain decide: slowest, seconds", max(plain), "under 3")
    figure("ten instances, --shortest: slowest, seconds", max(least), "under 3")
    figure("ten instances, --shortest: seconds in all", sum(least))
    figure("ten instances, Z3's ascending queries: seconds in all", theirs)
    figure(f"ten instances, Z3's ascending queries: finished in {Z3_SECONDS} s", len(finished))
    figure("ten instances: ratio", theirs / sum(least), "at least 20")
    assert theirs / sum(least) >= 20


@pytest.mark.parametrize(("n", "count"), [(30, 15), (40, 9), (44, 5)])
def test_random_binary_pairs(benchmark, figure, n, count):
    def timed(words):
        found = []
        time = seconds(lambda: found.append(decide(words, shortest=True)))
        return time if check(found[0]) and found[0]["least"] else float("inf")

    times = benchmark.pedantic(lambda: sorted(map(timed, random_pairs(n, count))), rounds=1)
    name = f"--shortest, {count} binary pairs, n = {n}"
    figure(f"{name}: median seconds", median(times), "under 3" if n == 30 else "")
    figure(f"{name}: slowest within a minute", max([0, *(t for t in times if t < float("inf"))]))
    figure(f"{name}: past a minute", times.count(float("inf")))


COMMANDS = {
    "the five-card trick": "decide ♥♣♣♥ ♥♣♥♣ ♣♥♣♥ --insert ♥",
    "a tiny yes": "decide 012 021",
    "a quick no": "decide 012 021 --without 0",
    "a quick no, three words": "decide 0011 0101 1100",
    "the counterexample": f"discard {' '.join(COUNTEREXAMPLE)}",
}
DECIDING = """
import json, sys, time
from binequal import decide
first, *instances = json.load(sys.stdin)
decide(first)
start = time.perf_counter()
verdicts = [decide(words)["verdict"] for words in instances]
print(json.dumps([time.perf_counter() - start, verdicts]))
"""


def test_commands_against_the_release(benchmark, figure, tmp_path):
    released_environment(tmp_path)

    def timed(command, sources):
        env = {"PYTHONPATH": str(sources), "PYTHONDONTWRITEBYTECODE": ""}
        return seconds(lambda: process(*command.split(), env=env).stdout[0])

    def ratio(command):
        return median(timed(command, ROOT) / timed(command, tmp_path) for _ in range(9))

    ratios = benchmark.pedantic(lambda: list(map(ratio, COMMANDS.values())), rounds=1)
    for name, value in zip(COMMANDS, ratios):
        figure(f"{name}: time against {COMMIT}", value, "at most 1")


@pytest.mark.parametrize("n", [7, 12, 16])
def test_walks_against_the_release(benchmark, figure, tmp_path, n):
    released_environment(tmp_path)
    triples = binary_triples(n, True)[::4] if n == 7 else [random_triple(n, x) for x in range(30)]

    def run(sources):
        given = json.dumps([FEWEST[0]["words"], *triples]).encode()
        command = [sys.executable, "-c", DECIDING]
        return json.loads(subprocess.check_output(command, input=given, cwd=sources))

    ours, before = benchmark.pedantic(lambda: (run(ROOT), run(tmp_path)), rounds=1)
    assert ours[1] == before[1]
    figure(f"triples, n = {n}: time against {COMMIT}", ours[0] / before[0], "at most 1")
