"""Z3's confirmation from the definition."""

import random
from itertools import count, islice
from statistics import mean, median

from binequal import decide
from binequal.decision.deadline import Deadline
from binequal.decision.solver import confirm
from tests.benchmarks.measuring import seconds, shuffled_pair
from verify.discard import CensusJob, census


def confirmed(answer):
    assert confirm(answer, Deadline(60)) == "definition"


def test_the_shortest_counterexamples(benchmark, figure):
    rows = (census(CensusJob(q, q + 6, q + 6))["lengths"][0] for q in (3, 4, 5))
    answers = [x for row in rows for found in row["counterexamples"] for x in found["certificates"]]
    confirmed(answers[0])
    times = benchmark.pedantic(lambda: [seconds(confirmed, x) for x in answers], rounds=1)
    name = f"{len(answers):,} refutations of the shortest counterexamples: mean ms"
    figure(name, 1e3 * mean(times), "at most 15")


def test_a_random_no(benchmark, figure, n=16):
    rng = random.Random(0)
    questions = ((shuffled_pair(n, "012", seed), rng.choice(["0", "01"])) for seed in count())
    bare = (decide(*question, verdict_only=True) for question in questions)
    answers = list(islice((x for x in bare if "refutation" in x), 60))
    times = benchmark.pedantic(lambda: [seconds(confirmed, x) for x in answers], rounds=1)
    figure(f'60 random "no"s at n = {n}: median seconds', median(times), "at most 0.2")
    figure(f'60 random "no"s at n = {n}: slowest', max(times))
