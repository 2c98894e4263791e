"""Repeated words, constant columns, many words. Times include Z3's confirmation and the check."""

from collections import Counter
from statistics import median

import pytest

from binequal import decide
from binequal.certificate import alike_leaves
from tests.benchmarks.measuring import seconds
from tests.binequal.protocols import PROTOCOLS, group_question, random_words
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


def test_groups_with_one_letter_or_none(benchmark, figure):
    verdicts = Counter()

    def answer(words, insert, labels):
        found = decide(words, insert, groups=labels)
        assert check(found)
        verdicts[found["verdict"], bool(alike_leaves(found.get("refutation", {})))] += 1

    questions = list(map(group_question, range(2000)))
    times = benchmark.pedantic(lambda: [seconds(answer, *x) for x in questions], rounds=1)
    name = "2,000 questions with groups"
    figure(f"{name}: median ms", 1e3 * median(times), "under 20")
    figure(f"{name}: slowest, seconds", max(times))
    figure(f"{name}: yes", verdicts["equalizable", False])
    figure(f"{name}: no, as groups end up alike", verdicts["not-equalizable", True])
    figure(f"{name}: unknown", verdicts["unknown", False], "none")
