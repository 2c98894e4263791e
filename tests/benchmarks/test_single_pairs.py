import tracemalloc
from statistics import median

from binequal import decide, equalize
from tests.benchmarks.measuring import seconds, shuffled_pair
from tests.support import process
from verify import check


def accepted(function, *arguments):
    assert check(function(*arguments))


def test_compact_is_linear(benchmark, figure):
    def measure(n):
        pair = shuffled_pair(n)
        time = median(seconds(accepted, equalize, *pair, "compact") for _ in range(3))
        tracemalloc.start()
        accepted(equalize, *pair, "compact")
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        return time, peak

    small, large = benchmark.pedantic(lambda: (measure(100_000), measure(1_000_000)), rounds=1)
    for name, first, second in zip(("seconds", "peak MB"), small, large):
        figure(f"compact and its check, 100,000 letters: {name}", first)
        figure(f"compact and its check, 1,000,000 letters: {name}", second)
        figure(f"compact and its check: ratio of {name}", second / first, "about 10")
        assert second / first < 20  # ten times the letters; n^1.5 would make it 32


def test_shortest_on_long_words(benchmark, figure):
    accepted(equalize, *shuffled_pair(200))

    def measure(n):
        return [seconds(accepted, equalize, *shuffled_pair(n, seed=seed)) for seed in range(9)]

    times = benchmark.pedantic(measure, (1000,), rounds=1)
    figure("shortest, 1,000 letters: median seconds", median(times), "under 4")
    figure("shortest, 5,000 letters: median seconds", median(measure(5000)))


def test_decide(benchmark, figure):
    def command(seed):
        insert = ["01", "012", "0"][seed % 3]
        result = process("decide", *shuffled_pair(12, "012", seed), "--insert", insert)
        assert result.returncode in (0, 1)

    times = benchmark.pedantic(lambda: [seconds(command, seed) for seed in range(30)], rounds=1)
    figure("decide, n = 12, the whole command: median seconds", median(times), "under 1")
    figure("decide, n = 12, the whole command: slowest of 30", max(times))
    times = [
        seconds(accepted, decide, shuffled_pair(100, "012", seed), insert)
        for seed in range(5)
        for insert in ("01", "012", "0")
    ]
    figure("decide, n = 100: slowest of 15, seconds", max(times), "under 60")
