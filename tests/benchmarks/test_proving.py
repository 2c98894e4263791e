"""Coq on refutations by matchings. Its checkers are built beforehand."""

from binequal import decide
from tests.benchmarks.measuring import seconds, shuffled_pair
from tests.coq import require_coq
from verify.proving import prove_certificates


def timed(words, insert):
    """Return the seconds in which Coq proves that the words are not equalizable."""
    certificate, records = decide(words, insert), []
    assert certificate["refutation"]["kind"] == "matchings"
    time = seconds(lambda: records.append(prove_certificates([certificate])))
    assert records[0]["verdict"] == "verified"
    return time


def test_refutations_by_matchings(benchmark, figure):
    require_coq()
    start = timed(["012", "021"], "")
    figure("prove, n = 3, nothing insertable: seconds", start)
    time = benchmark.pedantic(timed, (shuffled_pair(300), ""), rounds=1)
    figure("prove, n = 300, nothing insertable: seconds", time, "under 60")
    figure("prove, n = 300 against n = 3", time / start)
    figure("prove, n = 1,000, nothing insertable: seconds", timed(shuffled_pair(1000), ""))
