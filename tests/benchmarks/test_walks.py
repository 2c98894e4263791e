"""Three binary words with both letters. Times include Z3's confirmation and the check."""

from itertools import accumulate
from math import isfinite
from statistics import median

from binequal import decide, equalize
from binequal.potentials import load_kernel
from tests.benchmarks.measuring import peak_megabytes, random_triple, seconds, shuffled_pair
from tests.support import binary_triples
from verify import check


def timed(words):
    """Return the seconds to a checked answer, or infinity if there is none."""
    found = []
    time = seconds(lambda: found.append(check(decide(words, "01"))))
    assert found[0].status in ("valid", "unknown")
    return time if found[0] else float("inf")


def test_short_triples(benchmark, figure):
    classes = [words for n in range(8) for words in binary_triples(n, constant=True)]
    times = benchmark.pedantic(lambda: list(map(timed, classes)), rounds=1)
    figure(f"{len(classes)} classes of triples to n = 7: slowest, seconds", max(times), "under 1")


def test_random_triples(benchmark, figure):
    def measure(n, count):
        return sorted(timed(random_triple(n, seed)) for seed in range(count))

    times = benchmark.pedantic(measure, (12, 30), rounds=1)
    figure("30 triples, n = 12: median seconds", median(times), "under 2")
    for n, count in ((16, 30), (20, 10), (24, 10), (28, 10)):
        times = measure(n, count)
        figure(f"{count} triples, n = {n}: median seconds", median(times))
        figure(f"{count} triples, n = {n}: slowest, seconds", times[-1])
        figure(
            f"{count} triples, n = {n}: answered",
            sum(map(isfinite, times)),
            "nine in ten" if n == 16 else "",
        )


def test_memory(benchmark, figure):
    def measure(n):
        return peak_megabytes("decide", *random_triple(n, 0), "--insert", "01", status=(0, 1, 3))

    figure("a triple, n = 16: peak MB", benchmark.pedantic(measure, (16,), rounds=1), "under 1,000")
    figure("a triple, n = 32: peak MB", measure(32), "under 1,000")


def test_potentials(benchmark, figure):
    def by_flows(u, v):
        """Find the least length with the flow solver in place of the half-plane search."""
        a, b = ([ones - 1 for ones in accumulate(map(int, word))] for word in (u, v))
        ascend = load_kernel()
        k, best = u.count("1"), len(u) ** 2
        for r in range(k):
            best = min(best, ascend(k, [(j - r) % k for j in b], [i % k for i in a], best)[1])
        assert best == equalize(u, v)["length"]

    def certified(u, v):
        assert check(equalize(u, v, certify=True)).least

    certified(*shuffled_pair(200))
    pairs = [shuffled_pair(1000, seed=seed) for seed in range(5)]
    times = benchmark.pedantic(lambda: [seconds(certified, *pair) for pair in pairs], rounds=1)
    figure("equalize --certify and its check, 1,000 letters: median seconds", median(times))
    ratios = [seconds(by_flows, *pair) / seconds(equalize, *pair) for pair in pairs]
    figure("flows against half-planes, 1,000 letters: ratio of times", median(ratios))
