"""The lockstep search, in Python and compiled, and its place in `decide`."""

import math
import os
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
from binequal.decision import lockstep, procedure
from binequal.decision.instance import Deadline, Instance, OutOfReach
from binequal.decision.lockstep import Compiled, Lockstep, fit
from binequal.decision.solver import solve
from binequal.kernels.lockstep import STEPS
from tests.binequal.fixed_length import fixed_length_query
from tests.binequal.protocols import FEWEST, random_words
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


def outcome(attempt):
    try:
        while True:
            next(attempt)
    except StopIteration as end:
        return end.value


def at_length(instance, length, plain_work):
    search = Lockstep(instance, plain_work)
    search.length = length
    placement = outcome(search._extend([0]))
    assert not placement or really_equalizes(instance.witness(placement, "lockstep"))
    return bool(placement)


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
    length, kernel = len(instance.words[0]) + added, Compiled(instance)
    for offsets in permutations(range(1, length), min(len(instance.words) - 1, 2)):
        plain = outcome(fit(instance, length, [0, *offsets]))
        assert bool(plain) == bool(outcome(kernel.fit(length, [0, *offsets])))


@pytest.mark.parametrize("entry", FEWEST, ids=lambda x: f"{len(x['words'])}-{x['least']}")
def test_decide_finds_the_fewest(entry, monkeypatch):
    monkeypatch.setattr(procedure, "refute_a_small_set", lambda *_: None)  # it only takes time
    answer = decide(entry["words"], entry["insert"])
    assert (answer["length"], answer["method"]) == (entry["least"], "lockstep") and check(answer)
    assert "least" not in answer
    assert decide(entry["words"], entry["insert"], shortest=True) == {**answer, "least": True}


def test_constant_columns_and_repeated_words_are_kept():
    u, v = "11110000", "11101000"
    answer = decide([u, v, u, v])
    assert (answer["words"], answer["length"]) == ([u, v, u, v], 13) and check(answer)
    assert decide(["10", "01"])["length"] == 2


def test_a_search_that_was_stopped_goes_on():
    instance = Instance(FEWEST[3]["words"], FEWEST[3]["insert"])
    whole, search = Lockstep(instance, 0), Lockstep(instance, 0)
    expected = whole.run(Deadline(600))
    assert search.run(Deadline(600), whole.work // 2) is None
    with pytest.raises(OutOfReach):
        search.run(Deadline(1e-12))
    assert search.run(Deadline(600)) == expected and search.work == whole.work


def test_the_kernel_returns_after_a_bounded_number_of_steps():
    words = ["1" * 20 + "0" * 20, "1" * 19 + "01" + "0" * 19]
    attempt = Compiled(Instance(words, "01")).fit(70, [0, 1])
    work = [next(attempt) * lockstep._STEPS_PER_UNIT for _ in range(3)]
    assert all(STEPS <= steps < 1.01 * STEPS for steps in work)


def test_a_time_out_says_which_lengths_were_ruled_out(monkeypatch):
    def run(self, deadline, limit=math.inf, real=Lockstep.run):
        if answer := real(self, Deadline(600), 20_000):
            return answer
        raise OutOfReach(deadline.reason)

    monkeypatch.setattr(Lockstep, "run", run)
    answer = decide(HARD, shortest=True)
    assert check(answer) and answer["least"] is False
    assert answer["reason"].endswith("60 s was reached; the lengths 90 to 94 were ruled out")

    def gives_up(*_):
        raise OutOfReach("the limit of work")

    for name in ("refute_a_small_set", "by_single_letters", "decide_by_walks"):
        monkeypatch.setattr(procedure, name, gives_up)
    for shortest in (False, True):
        answer = decide([*HARD, HARD[0][::-1]], shortest=shortest)
        assert answer["verdict"] == "unknown" and answer["reason"].endswith("94 were ruled out")


def test_shortest_searches_on_where_the_other_procedures_give_up(monkeypatch):
    def gives_up(*_):
        raise OutOfReach("the limit of work")

    monkeypatch.setattr(procedure, "_EARLY_SEARCH", -math.inf)
    for name in ("refute_a_small_set", "by_single_letters", "decide_by_walks"):
        monkeypatch.setattr(procedure, name, gives_up)
    entry = FEWEST[4]
    assert decide(entry["words"])["verdict"] == "unknown"
    assert decide(entry["words"], shortest=True)["length"] == entry["least"]


def test_a_witness_is_least_once_all_shorter_lengths_are_ruled_out():
    search = Lockstep(Instance(["1234", "2143"], "1234"))
    answer = {**decide(["1234", "2143"]), "method": "flexible"}
    assert procedure._least(answer, search, Deadline(1e-12))["least"] is False
    search.length = answer["length"]
    assert procedure._least(answer, search, Deadline(1e-12))["least"] is True


def test_a_real_time_out_ends_the_search():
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
    search.run(Deadline(600), 100)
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
    Lockstep(Instance(HARD, "01"), 0).run(Deadline(600), 100)  # loads the kernel
    tracemalloc.start()
    try:
        assert search.run(Deadline(600), search.work + 50_000) is None
        assert tracemalloc.get_traced_memory()[1] < 10_000_000
    finally:
        tracemalloc.stop()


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
