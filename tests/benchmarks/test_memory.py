"""The memory of `decide` on the largest instance, with the most groups."""

from functools import partial

import pytest

from tests.benchmarks.measuring import peak_megabytes, shuffled_pair


@pytest.mark.parametrize("compiled", [True, False], ids=["compiled", "python"])
def test_a_group_for_each_rotation(benchmark, figure, monkeypatch, compiled):
    word, _ = shuffled_pair(1000)
    rotations = [word[i:] + word[:i] for i in range(100)]
    labels = ",".join(map(str, range(100)))
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "0" if compiled else "1")
    arguments = ["decide", *rotations, "--groups", labels, "--timeout", 20]
    peak = benchmark.pedantic(partial(peak_megabytes, *arguments, status=(0, 3)), rounds=1)
    where = "with Numba" if compiled else "without"
    figure(f"100 rotations of 1,000 letters in 100 groups, {where}: MB", peak, "under 500")
    assert peak < 500
