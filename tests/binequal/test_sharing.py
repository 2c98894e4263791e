"""No procedure can use up the time that another needs for a quick answer."""

import pytest

from binequal import decide
from binequal.decision import procedure
from binequal.decision.instance import Instance
from tests.binequal.protocols import FEWEST, random_words
from tests.support import COUNTEREXAMPLE
from verify import check

TRIPLE = ["0011", "0101", "1100"]


def endless(work):
    def run(instance, deadline):
        while True:
            deadline.check(work)

    return run


@pytest.mark.parametrize(("work", "timeout"), [(1000, 10**9), (0, 1.5)], ids=["work", "time"])
@pytest.mark.parametrize(
    ("words", "insert", "stalled"),
    [
        (COUNTEREXAMPLE, "02", ["decide_pair"]),
        (TRIPLE, "01", ["refute_a_pair", "refute_a_small_set", "by_single_letters"]),
    ],
)
def test_walks_answer_though_the_others_never_end(
    monkeypatch, words, insert, stalled, work, timeout
):
    for name in stalled:
        monkeypatch.setattr(procedure, name, endless(work))
    answer = decide(words, insert, timeout=timeout)
    assert check(answer) and answer["refutation"]["kind"] == "walks"


@pytest.mark.parametrize(
    ("words", "insert"), [(TRIPLE, "01"), (TRIPLE, "0"), (COUNTEREXAMPLE, "02")]
)
def test_a_procedure_that_needs_more_work_gets_it(monkeypatch, words, insert):
    expected = decide(words, insert)
    monkeypatch.setattr(procedure, "_FIRST_WORK", 1)
    assert decide(words, insert) == expected


def test_shortest_soon_turns_to_the_lockstep_search(monkeypatch):
    spent = []

    def counting(instance, deadline):
        while deadline.check(1000):
            spent.append(1000)

    monkeypatch.setattr(procedure, "refute_a_small_set", counting)
    assert decide(FEWEST[4]["words"], shortest=True)["length"] == FEWEST[4]["least"]
    assert sum(spent) == 50_000


@pytest.mark.parametrize(("words", "insert"), [(TRIPLE, "01"), (COUNTEREXAMPLE, "02")])
def test_a_no_that_the_brief_round_misses_is_found(monkeypatch, words, insert):
    expected = decide(words, insert)
    monkeypatch.setattr(procedure, "_BRIEF_WORK", 0)
    assert decide(words, insert, shortest=True) == expected


def test_the_time_out_of_a_share_is_not_reported_as_the_users(monkeypatch):
    for name in ("decide_pair", "decide_by_walks"):
        monkeypatch.setattr(procedure, name, endless(0))
    reason = decide(COUNTEREXAMPLE, "02", timeout=0.1)["reason"]
    assert reason.partition(";")[0] == "the time-out of 0.1 s was reached"


def test_the_closest_triple_is_found_among_distant_words():
    rest = random_words(1, 40, seed=1)[0]
    words = [*random_words(20, 44), *(word + rest for word in TRIPLE)]
    assert Instance(words, "01").closest(3, 1) == [(20, 21, 22)]
    answer = decide(words, "01")
    assert check(answer) and answer["refutation"]["among"] == [20, 21, 22]
