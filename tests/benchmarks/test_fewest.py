"""The lockstep search, once compiled. Times include the check."""

from contextlib import suppress
from statistics import median

import pytest

from binequal import decide
from binequal.decision.deadline import Deadline, OutOfReach
from binequal.decision.instance import Instance
from tests.benchmarks.measuring import random_pairs, seconds
from tests.binequal.fixed_length import least_by_z3
from tests.binequal.protocols import FEWEST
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
