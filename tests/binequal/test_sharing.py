"""The procedures take turns, and none can use up the time that another needs."""

import gc
import weakref

import pytest

from binequal import decide
from binequal.decision import scheduler
from binequal.decision.deadline import GaveUp
from binequal.decision.instance import Instance
from binequal.decision.reduction import Reduction
from tests.binequal.protocols import FEWEST, NECKLACE_ROWS, random_words
from tests.binequal.scheduling import fake_clock, replace, without
from tests.support import COUNTEREXAMPLE
from verify import check

TRIPLE = ["0011", "0101", "1100"]
LONG_WITNESS = ["2464613026105120", "1006261364215024"], "123456"


def endless(instance, deadline, bounds):
    while True:
        deadline.spend(1000)
    yield


def gives_up(*_):
    raise GaveUp("the limit of work")


def after(work, answer):
    def run(instance, deadline, bounds):
        for _ in range(work // 1000):
            deadline.spend(1000)
        yield answer

    return run


@pytest.mark.parametrize(
    ("words", "insert", "stalled"),
    [
        (COUNTEREXAMPLE, "02", ["matchings", "lockstep", "each_letter"]),
        (TRIPLE, "01", ["each_pair", "lockstep", "each_letter"]),
    ],
)
def test_walks_answer_though_the_others_never_end(monkeypatch, words, insert, stalled):
    fake_clock(monkeypatch)
    replace(monkeypatch, **dict.fromkeys(stalled, endless))
    answer = decide(words, insert, timeout=1.5)
    assert check(answer) and answer["refutation"]["kind"] == "walks"


@pytest.mark.parametrize("work", [100_000, 5_000_000])
@pytest.mark.parametrize(("shortest", "multiple"), [(False, 7), (True, 2.5)])
def test_an_answer_takes_a_small_multiple_of_its_work(monkeypatch, work, shortest, multiple):
    entry = FEWEST[4]
    witness = decide(entry["words"], shortest=True)
    clock = fake_clock(monkeypatch)
    replace(monkeypatch, lockstep=after(work, witness), walks=endless, each_letter=endless)
    assert decide(entry["words"], shortest=shortest)["length"] == entry["least"]
    assert work <= clock.now * 1e6 + 1 <= multiple * work


def test_the_walk_search_keeps_most_of_the_time(monkeypatch):
    refutation = decide(TRIPLE)
    clock = fake_clock(monkeypatch)
    replace(monkeypatch, walks=after(3_000_000, refutation), lockstep=endless, each_letter=endless)
    assert decide(TRIPLE) == refutation and 3 <= clock.now < 3 * 1.4


@pytest.mark.parametrize(
    ("words", "insert"), [(TRIPLE, "01"), (TRIPLE, "0"), (COUNTEREXAMPLE, "02")]
)
def test_a_procedure_that_is_suspended_goes_on_to_the_same_answer(monkeypatch, words, insert):
    without(monkeypatch, "walks" if insert != "01" else "each_letter")
    expected = decide(words, insert)
    monkeypatch.setattr(scheduler, "FIRST_TURN", 1)
    assert decide(words, insert) == expected


@pytest.mark.parametrize(("words", "least"), NECKLACE_ROWS)
def test_the_lockstep_search_is_not_dropped(monkeypatch, words, least):
    replace(monkeypatch, walks=endless, each_letter=endless)  # as they are here, but in no time
    answer = decide(words)
    assert check(answer) and answer["length"] == least


@pytest.mark.parametrize("shortest", [False, True])
def test_a_tiny_yes_is_shortened_by_the_lockstep_search_alone(monkeypatch, shortest):
    clock = fake_clock(monkeypatch)
    replace(monkeypatch, walks=endless, each_letter=endless, chains=endless)
    assert decide(["01234", "02143"], shortest=shortest)["method"] == "lockstep"
    assert clock.now * 1e6 < scheduler.FIRST_TURN


def test_constant_columns_are_put_back_once_for_each_witness(monkeypatch):
    restored, answers = Reduction.restored, []

    def recording(reduction, answer, deadline):
        if reduction.drops_columns:
            answers.append(answer)
        return restored(reduction, answer, deadline)

    monkeypatch.setattr(Reduction, "restored", recording)
    without(monkeypatch, "lockstep")
    assert check(decide(["01012", "10012"]))  # without its constant columns, it needs no insertion
    assert len(answers) == 1


def test_cut_short_and_gave_up_are_told_apart(monkeypatch):
    fake_clock(monkeypatch)
    without(monkeypatch, "lockstep", "each_letter")
    with monkeypatch.context() as patch:
        replace(patch, matchings=gives_up, walks=endless)
        reason = decide(COUNTEREXAMPLE, "02", timeout=0.1)["reason"]
        assert reason == "the time-out of 0.1 s was reached"
    replace(monkeypatch, matchings=gives_up, walks=gives_up)
    assert decide(COUNTEREXAMPLE, "02", timeout=0.1)["reason"] == "the limit of work"


def test_shortest_that_runs_out_of_time_has_the_shortest_witness_of_any(monkeypatch):
    fake_clock(monkeypatch)
    replace(monkeypatch, lockstep=endless)
    answer = decide(*LONG_WITNESS, shortest=True, timeout=5)
    assert check(answer) and (answer["length"], answer["least"]) == (45, False)
    assert "time-out of 5 s" in answer["reason"]


def test_a_time_out_that_ends_the_last_procedure_is_the_reason(monkeypatch):
    fake_clock(monkeypatch)
    replace(monkeypatch, lockstep=endless, chains=None, walks=None, each_letter=None)
    answer = decide(["01234", "02143"], shortest=True, timeout=0.02)
    assert answer["reason"] == "the length was not proved least: the time-out of 0.02 s was reached"


def test_a_time_out_while_shortening_keeps_the_witness(monkeypatch):
    fake_clock(monkeypatch)
    replace(monkeypatch, lockstep=endless, chains=endless)
    answer = decide(*LONG_WITNESS, timeout=0.5)
    assert check(answer) and "least" not in answer and "reason" not in answer


@pytest.mark.parametrize(
    ("words", "insert", "length"),
    [
        (*LONG_WITNESS, 45),
        (["10001221221011211122", "02111102212001221211"], "01", 39),
        (["122221000210121210002002201212", "111220110220022202012012120002"], "12", 60),
        (["111001001000", "110010010010", "111011000000"], "01", 32),
    ],
)
def test_witnesses_are_short_without_the_lockstep_search(monkeypatch, words, insert, length):
    without(monkeypatch, "lockstep")
    answer = decide(words, insert)
    assert check(answer) and answer["length"] <= length


def test_a_witness_beside_a_refutation_is_an_internal_error(monkeypatch):
    replace(monkeypatch, lockstep=None, chains=after(0, decide(COUNTEREXAMPLE, "02")))
    with pytest.raises(ArithmeticError, match="both a witness and a refutation"):
        decide(["01234", "02143"])


def test_suspended_procedures_are_freed(monkeypatch):
    held = []

    def holding(instance, deadline, bounds):
        state = Instance([], "")
        held.append(weakref.ref(state))
        yield from endless(instance, deadline, bounds)

    replace(monkeypatch, each_pair=holding)
    assert check(decide(TRIPLE))
    gc.collect()
    assert [reference() for reference in held] == [None]


def test_the_closest_triple_is_found_among_distant_words():
    rest = random_words(1, 40, seed=1)[0]
    words = [*random_words(20, 44), *(word + rest for word in TRIPLE)]
    assert Instance(words, "01").closest(3, 1) == [(20, 21, 22)]
    answer = decide(words, "01")
    assert check(answer) and answer["refutation"]["among"] == [20, 21, 22]
