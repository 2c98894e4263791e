"""Repeated words, constant columns, many words. Times include Z3's confirmation and the check."""

import pytest

from binequal import decide
from tests.benchmarks.measuring import seconds
from tests.binequal.protocols import PROTOCOLS, random_words
from verify import check


def answered(words, insert):
    assert check(decide(words, insert))


@pytest.mark.parametrize("name", PROTOCOLS)
def test_protocol(benchmark, figure, name):
    time = benchmark.pedantic(seconds, (answered, *PROTOCOLS[name]), rounds=1)
    figure(f"decide, {name}: seconds", time, "under 5")


def test_many_random_words(benchmark, figure):
    def slowest():
        return max(seconds(answered, random_words(100, 30, seed), "01") for seed in range(20))

    time = benchmark.pedantic(slowest, rounds=1)
    figure("100 random words, n = 30: slowest of 20, seconds", time, "under 5")
