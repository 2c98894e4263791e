"""The lockstep search, in Python and compiled, and its place in `decide`."""

import os
import re
import signal
import subprocess
import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from itertools import permutations

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from binequal import decide
from binequal.decision import lockstep
from binequal.decision.deadline import Deadline, GaveUp, OutOfTime
from binequal.decision.instance import Instance
from binequal.decision.lockstep import Compiled, Lockstep, fit, load_kernel
from binequal.decision.solver import solve
from binequal.kernels.lockstep import STEPS
from tests.binequal.fixed_length import fixed_length_query
from tests.binequal.protocols import FEWEST, random_words
from tests.binequal.scheduling import fake_clock, replace, without
from tests.support import COUNTEREXAMPLE, ROOT, brute_force, examples, permuted, really_equalizes
from verify import check

HARD = random_words(2, 90)  # no search of ours reaches its least length
VERSIONS = pytest.mark.parametrize("plain_work", [10**12, 0], ids=["python", "compiled"])


@st.composite
def instances(draw, longest=6):
    """Words that a few insertions often equalize: half are cut from rotations of one word."""
    letters, count = draw(st.sampled_from(["01", "012", "0123"])), draw(st.integers(2, 4))
    insert = "".join(sorted(draw(st.sets(st.sampled_from(letters), min_size=1))))
    if draw(st.booleans()):
        words = draw(permuted(letters, longest, min(count, 3)))
    else:
        word = draw(st.text(letters, min_size=4, max_size=longest + 2))
        turns = draw(st.lists(st.integers(0, len(word)), min_size=count, max_size=count))
        columns = zip(*(word[t:] + word[:t] for t in turns))
        kept = [x for x in columns if len(set(x)) > 1 or x[0] not in insert]
        words = list(map("".join, zip(*kept)))
    instance = Instance(list(dict.fromkeys(words)), insert)
    assume(len(instance.words) > 1 and instance.usable)
    return instance


class Work(Deadline):
    """A deadline that ends after this much work."""

    def __init__(self, work):
        super().__init__(600)
        self.work = work

    def spend(self, work):
        self.work -= work
        if self.work < 0:
            raise OutOfTime("the work is done")


def at_length(instance, length, plain_work):
    search = Lockstep(instance, plain_work)
    search.length = length
    witness = search.at_this_length(Deadline(600))
    assert not witness or really_equalizes(witness)
    return bool(witness)


@VERSIONS
@examples(450)
@given(instance=instances())
def test_against_brute_force(plain_work, instance):
    n = len(instance.words[0])
    least = next((k for k in range(n, n + 4) if at_length(instance, k, plain_work)), None)
    assert least == brute_force(instance.words, instance.insert, 3)


@examples(180)
@given(instances(longest=8), st.integers(1, 5))
def test_against_z3_at_a_fixed_length(instance, added):
    length = len(instance.words[0]) + added
    expected = bool(solve(fixed_length_query(instance, length), Deadline(600)))
    assert at_length(instance, length, 10**12) == at_length(instance, length, 0) == expected


@examples(150)
@given(instances(longest=7), st.integers(1, 4))
def test_the_versions_agree_at_every_offset(instance, added):
    length, kernel = len(instance.words[0]) + added, Compiled(instance, load_kernel())
    for offsets in permutations(range(1, length), min(len(instance.words) - 1, 2)):
        question = length, [0, *offsets], lambda _: None
        plain = sorted(placement.positions for placement in fit(instance, *question))
        assert plain == sorted(placement.positions for placement in kernel.fit(*question))


@pytest.mark.parametrize("entry", FEWEST, ids=lambda x: f"{len(x['words'])}-{x['least']}")
def test_decide_finds_the_fewest(entry):
    answer = decide(entry["words"], entry["insert"])
    assert (answer["length"], answer["method"]) == (entry["least"], "lockstep") and check(answer)
    assert "least" not in answer
    assert decide(entry["words"], entry["insert"], shortest=True) == {**answer, "least": True}


def test_constant_columns_and_repeated_words_are_kept():
    u, v = "11110000", "11101000"
    answer = decide([u, v, u, v])
    assert (answer["words"], answer["length"]) == ([u, v, u, v], 13) and check(answer)
    assert decide(["10", "01"])["length"] == 2


def test_the_kernel_returns_after_a_bounded_number_of_steps():
    words = ["1" * 20 + "0" * 20, "1" * 19 + "01" + "0" * 19]
    steps = []

    def spend(work):
        steps.append(work * lockstep._STEPS_PER_UNIT)
        if len(steps) == 3:
            raise OutOfTime

    with pytest.raises(OutOfTime):
        next(Compiled(Instance(words, "01"), load_kernel()).fit(70, [0, 1], spend))
    assert all(STEPS <= count < 1.01 * STEPS for count in steps)


def gives_up(*_):
    raise GaveUp("the limit of work")


@pytest.mark.parametrize("shortest", [False, True])
def test_a_time_out_says_which_lengths_were_ruled_out(monkeypatch, shortest):
    fake_clock(monkeypatch)
    monkeypatch.setattr(lockstep, "in_time", lambda load, *_: load())
    with monkeypatch.context() as patch:
        without(patch, "each_letter", "chains", "walks")
        answer = decide(HARD, shortest=True, timeout=0.1)
    assert check(answer) and answer["least"] is False
    assert re.search(r"0.1 s was reached; the lengths 90 to 9\d were ruled out$", answer["reason"])
    replace(monkeypatch, each_letter=gives_up, walks=gives_up)
    answer = decide([*HARD, HARD[0][::-1]], shortest=shortest, timeout=0.1)
    assert answer["verdict"] == "unknown" and "the lengths 90 to 9" in answer["reason"]


@pytest.mark.parametrize("shortest", [False, True])
def test_it_searches_on_where_the_other_procedures_give_up(monkeypatch, shortest):
    replace(monkeypatch, each_letter=gives_up, walks=gives_up)
    assert decide(FEWEST[4]["words"], shortest=shortest)["length"] == FEWEST[4]["least"]


@pytest.mark.parametrize(("reached", "least"), [(5, False), (6, True)])
def test_a_witness_is_least_once_all_shorter_lengths_are_ruled_out(monkeypatch, reached, least):
    def stalls(instance, deadline, bounds):
        bounds.search.length = reached
        while True:
            deadline.spend(1000)

    fake_clock(monkeypatch)
    replace(monkeypatch, lockstep=stalls)
    answer = decide(["1234", "2143"], shortest=True, timeout=1)
    assert (answer["length"], answer["least"]) == (6, least) and answer["method"] != "lockstep"


def test_a_real_time_out_ends_the_search():
    load_kernel()
    answer = decide(HARD, shortest=True, timeout=1)
    assert not answer.get("least") and "time-out of 1 s" in answer["reason"]


@pytest.mark.parametrize(
    ("words", "insert"),
    [(COUNTEREXAMPLE, "02"), (["0011", "0101", "1100"], "01"), (["0011", "0101", "1001"], "0")],
)
@pytest.mark.parametrize("shortest", [False, True])
def test_a_quick_no_does_not_wait_for_the_search(monkeypatch, words, insert, shortest):
    monkeypatch.delattr(Lockstep, "run")
    assert decide(words, insert, shortest=shortest)["verdict"] == "not-equalizable"


def test_ctrl_c_ends_the_search():
    search = Lockstep(Instance(HARD, "01"), 0)
    load_kernel()
    timer = threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            search.run(Deadline(600))
    finally:
        signal.signal(signal.SIGINT, before)


def test_threads_get_the_same_answers():
    def answer(entry):
        return decide(entry["words"], entry["insert"], shortest=True)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(answer, FEWEST[:4] * 2)) == list(map(answer, FEWEST[:4])) * 2


@VERSIONS
def test_the_largest_instance_needs_little_memory(plain_work):
    search = Lockstep(Instance(random_words(100, 1000), "01"), plain_work)
    load_kernel()
    tracemalloc.start()
    try:
        with pytest.raises(OutOfTime):
            search.run(Work(50_000))
        assert tracemalloc.get_traced_memory()[1] < 10_000_000
    finally:
        tracemalloc.stop()


def test_the_memory_of_a_deep_search_does_not_grow_with_its_necklaces():
    """Each word is a group, so nothing clashes, and an insertion is pending at every position."""
    instance = Instance(random_words(20, 300), "01", list(map(str, range(20))))
    tracemalloc.start()
    try:
        placement = next(fit(instance, 301, [0] * 20, lambda _: None))
        assert tracemalloc.get_traced_memory()[1] < 2_000_000
    finally:
        tracemalloc.stop()
    assert placement.positions == list(range(300))


def python(code, **environment):
    command, env = [sys.executable, "-c", code], {**os.environ, **environment}
    return subprocess.run(command, env=env, cwd=ROOT, capture_output=True, text=True, check=True)


def test_tiny_questions_do_not_load_numba():
    questions = [["012", "021"], ["1234", "2143"], ["1001", "1010", "0101"], COUNTEREXAMPLE]
    code = f"print([binequal.decide(x, shortest=True)['least'] for x in {questions}])"
    run = python(f"import sys, binequal; {code}; print('numba' in sys.modules)")
    assert run.stdout.splitlines() == ["[True, True, True, True]", "False"]


def test_without_the_compiler_the_search_stays_in_python():
    call = f"binequal.decide({FEWEST[0]['words']}, shortest=True)"
    run = python(f"import binequal; print({call}['length'])", NUMBA_DISABLE_JIT="1")
    assert int(run.stdout) == FEWEST[0]["least"]
