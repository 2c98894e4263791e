"""`decide` against its best procedure, and against its releases. The kernel is loaded first."""

import json
import subprocess
import sys
from statistics import median

import pytest

from binequal import decide
from binequal.decision.deadline import Deadline
from binequal.decision.instance import Instance
from binequal.decision.lockstep import Lockstep
from tests.benchmarks.instances import equalizable, from_a_necklace, quickly_refuted
from tests.benchmarks.measuring import random_triple, seconds, shuffled_pair
from tests.benchmarks.released import COMMITS, LAST, released_environment
from tests.binequal.protocols import FEWEST, random_words
from tests.support import COUNTEREXAMPLE, ROOT, process
from verify import check

DECIDING = """
import json, sys, time
from binequal import decide
from verify import check
for line in sys.stdin:
    start = time.perf_counter()
    answer = decide(*json.loads(line))
    seconds = time.perf_counter() - start
    assert check(answer).status in ("valid", "unknown")
    kind = answer.get("refutation", {}).get("kind")
    found = {"verdict": answer["verdict"], "length": answer.get("length"), "kind": kind}
    print(json.dumps({**found, "seconds": seconds}), flush=True)
"""


@pytest.fixture
def sources(tmp_path):
    for version in COMMITS:
        released_environment(tmp_path / version, version)
    return {"now": ROOT, **{version: tmp_path / version for version in COMMITS}}


def decided(sources, instances):
    """Return, for each instance, the outcome under each version. They take turns."""
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    command = [sys.executable, "-c", DECIDING]
    runs = {name: subprocess.Popen(command, cwd=cwd, **options) for name, cwd in sources.items()}

    def ask(run, instance):
        print(json.dumps(instance), file=run.stdin, flush=True)
        return json.loads(run.stdout.readline())

    warming = [(FEWEST[3]["words"], FEWEST[3]["insert"]), (["0011", "0101", "1001"], "0")]
    found = [{name: ask(run, x) for name, run in runs.items()} for x in [*warming, *instances]]
    for run in runs.values():
        run.communicate()
    for outcomes in found:
        verdicts = {outcome["verdict"] for outcome in outcomes.values()} - {"unknown"}
        assert verdicts <= {outcomes["now"]["verdict"]}, "a verdict is lost"
    return found[len(warming) :]


def in_all(found, version):
    return sum(outcomes[version]["seconds"] for outcomes in found)


def test_the_lengths_of_witnesses(benchmark, figure, sources):
    found = benchmark.pedantic(decided, (sources, equalizable()), rounds=1)
    ratios = [x["now"]["length"] / min(x[version]["length"] for version in COMMITS) for x in found]
    longer = sum(ratio > 1 for ratio in ratios)
    figure("100 witnesses against the shorter release: worst ratio", max(ratios), "at most 1.5")
    figure("100 witnesses: longer", longer, "at most 5")
    figure("100 witnesses: shorter", sum(ratio < 1 for ratio in ratios))
    figure("100 witnesses: median seconds", median(x["now"]["seconds"] for x in found))
    for version in COMMITS:
        ratio = in_all(found, "now") / in_all(found, version)
        figure(f"100 witnesses: time against {version}", ratio)
    assert max(ratios) <= 1.5 and longer <= 5


def test_rows_of_a_necklace(benchmark, figure):
    def measure(words, insert):
        found = []
        search = Lockstep(Instance(words, insert), 0)
        alone = seconds(lambda: found.append(search.run(Deadline(600))))
        plain = seconds(lambda: found.append(decide(words, insert)))
        least = seconds(lambda: found.append(decide(words, insert, shortest=True)))
        lengths = [answer["length"] for answer in found]
        assert all(map(check, found)) and found[2]["least"] and lengths[2] == lengths[0]
        assert lengths[1] == lengths[0] or alone >= 0.5
        return alone, plain / (10 * alone + 2), least / (4 * alone + 0.3), plain, least

    decide(FEWEST[3]["words"])
    rows = benchmark.pedantic(lambda: [measure(*from_a_necklace(x)) for x in range(30)], rounds=1)
    alone, plain, least, plain_time, least_time = zip(*rows)
    name = "30 sets of rows"
    figure(f"{name}, the search alone: median seconds t", median(alone))
    figure(f"{name}, the search alone: slowest", max(alone))
    figure(f"{name}, plain: worst time over 10t + 2 s", max(plain), "at most 1")
    figure(f"{name}, --shortest: worst time over 4t + 0.3 s", max(least), "at most 1")
    figure(f"{name}, plain: time in all over that of the search", sum(plain_time) / sum(alone))
    figure(f"{name}, --shortest: the same", sum(least_time) / sum(alone))
    assert max(plain) <= 1 and max(least) <= 1


def test_a_no_by_walks(benchmark, figure, sources):
    triples = [random_triple(n, seed) for n in (12, 16) for seed in range(12)]
    triples += [random_triple(20, seed) for seed in range(4)]
    more = [random_words(count, n, seed) for count, n in ((4, 16), (8, 20)) for seed in range(6)]
    instances = [(words, "01") for words in triples + more]
    found = benchmark.pedantic(decided, (sources, instances), rounds=1)
    by_walks = [(x, times) for x, times in zip(instances, found) if times["now"]["kind"] == "walks"]
    for _ in range(2):  # one timing can be off by half, so the best of three counts
        for (_, best), again in zip(by_walks, decided(sources, [x for x, _ in by_walks])):
            for version in sources:
                best[version]["seconds"] = min(best[version]["seconds"], again[version]["seconds"])
    refuted = [best for _, best in by_walks]
    for version in COMMITS:
        name = f"{len(refuted)} refutations by walks, against {version}"
        worst = max(x["now"]["seconds"] / x[version]["seconds"] for x in refuted)
        figure(f"{name}: in all", in_all(refuted, "now") / in_all(refuted, version), "at most 1.5")
        figure(f"{name}: the worst", worst, "at most 1.5")
        assert in_all(refuted, "now") <= 1.5 * in_all(refuted, version)


def test_a_quick_no(benchmark, figure, sources):
    found = benchmark.pedantic(decided, (sources, quickly_refuted()), rounds=1)
    for version in COMMITS:
        ratio = in_all(found, "now") / in_all(found, version)
        figure(f"{len(found)} quick refutations: time against {version}", ratio, "at most 1")


def test_a_bare_verdict(benchmark, figure, n=30):
    def timed(pair, verdict_only):
        return seconds(lambda: decide(pair, without="0", verdict_only=verdict_only))

    decide(FEWEST[3]["words"])
    pairs = [shuffled_pair(n, "012", seed) for seed in range(30)]
    times = benchmark.pedantic(lambda: [(timed(x, True), timed(x, False)) for x in pairs], rounds=1)
    bare, plain = zip(*times)
    name = f"30 ternary pairs, n = {n}"
    figure(f"{name}, a bare verdict: median ms", 1e3 * median(bare))
    figure(f"{name}, plain: median seconds", median(plain))
    figure(f"{name}: ratio, in all", sum(plain) / sum(bare), "at least 100")


COMMANDS = {
    "three rows of the five-card trick": "decide ♥♣♣♥ ♥♣♥♣ ♣♥♣♥ --insert ♥",
    "a tiny yes": "decide 012 021",
    "a quick no": "decide 012 021 --without 0",
    "a quick no, three words": "decide 0011 0101 1100",
    "the counterexample": f"discard {' '.join(COUNTEREXAMPLE)}",
}
WHOLE_TRICK = "decide ♥♣♣♥ ♥♣♥♣ ♣♥♣♥ ♣♥♥♣ --groups 0,0,0,1 --insert ♥"


def test_short_commands(benchmark, figure, sources):
    def timed(command, version):
        env = {"PYTHONPATH": str(sources[version]), "PYTHONDONTWRITEBYTECODE": ""}
        return seconds(lambda: process(*command.split(), env=env).stdout[0])

    def ratio(command, before, version):
        return median(timed(command, "now") / timed(before, version) for _ in range(9))

    for name, command in COMMANDS.items():
        for version in COMMITS:
            figure(f"{name}: time against {version}", ratio(command, command, version), "at most 1")
    three_rows = next(iter(COMMANDS.values()))
    whole = benchmark.pedantic(ratio, (WHOLE_TRICK, three_rows, LAST), rounds=1)
    figure(f"the whole trick: time against three rows in {LAST}", whole, "at most 1")
