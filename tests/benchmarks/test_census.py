from binequal import decide
from tests.benchmarks.measuring import peak_megabytes, random_pairs, seconds
from verify.discard import CensusJob, census
from verify.runs.runner import Options


def test_the_search_against_single_decisions(benchmark, figure):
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
    figure("discard, 3 letters, n = 10: the search on one core, seconds", search)
    figure("discard, 3 letters, n = 10: ratio", each * pairs / search, "at least 1,000")
    peak = peak_megabytes("discard", "--letters", 3, "--min-length", 10, "--max-length", 10)
    figure("discard, 3 letters, n = 10: peak MB, all processes", peak, "under 2,000")
