"""Ctrl-C and SIGTERM are never lost, and the library leaves signals to its caller."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import psutil
import pytest
import z3

import binequal
from binequal import decide
from binequal.decision import solver
from binequal.decision.deadline import Deadline, OutOfReach
from tests.support import COMMAND, COUNTEREXAMPLE, cli, wait_for
from verify.claims.claim import Scope
from verify.claims.prover import Obligation, prove
from verify.claims.symbolic import proposition_2
from verify.cli.interrupts import owning_ctrl_c

# Twenty pigeons in nineteen holes: Z3 never finishes.
PIGEONS, HOLES = range(20), range(19)
ENDLESS = [
    *(f"(declare-const p{p}_{h} Bool)" for p in PIGEONS for h in HOLES),
    *(f"(assert (or {' '.join(f'p{p}_{h}' for h in HOLES)}))" for p in PIGEONS),
    *(
        f"(assert (not (and p{p}_{h} p{q}_{h})))"
        for p, q in combinations(PIGEONS, 2)
        for h in HOLES
    ),
]


def ctrl_c():
    os.kill(os.getpid(), signal.SIGINT)


@pytest.fixture
def ctrl_c_in_z3(monkeypatch):
    """Send the signal while Z3 solves, and return the list of its reasons for giving up."""
    check, reasons = z3.Solver.check, []

    def pressed(self):
        timer = threading.Timer(0.05, ctrl_c)
        timer.start()
        answer = check(self)
        timer.join()
        reasons.append(self.reason_unknown())
        return answer

    monkeypatch.setattr(z3.Solver, "check", pressed)
    return reasons


def endless_proof():
    def obligations(n):
        yield Obligation("pigeons", list(z3.parse_smt2_string("".join(ENDLESS))), True, False)

    prove(obligations, Scope(1, 100), "")


@pytest.mark.parametrize(
    "ask",
    [
        lambda: solver.solve(ENDLESS, Deadline(100), effort=2**31),
        lambda: solver.has_solution(ENDLESS, Deadline(100)),
        lambda: solver.has_solution(ENDLESS, Deadline(100), simplify=True),
        endless_proof,
    ],
    ids=["solve", "has_solution", "simplified", "prove"],
)
def test_ctrl_c_stops_z3(ctrl_c_in_z3, monkeypatch, ask):
    with pytest.raises(KeyboardInterrupt):
        ask()
    assert len(ctrl_c_in_z3) == 1 and ctrl_c_in_z3 != ["timeout"]
    monkeypatch.undo()
    assert decide(COUNTEREXAMPLE, "02")["confirmed"] is True


def test_an_interrupted_confirmation_is_not_a_time_out(request):
    answer = decide(COUNTEREXAMPLE, "02")
    request.getfixturevalue("ctrl_c_in_z3")  # Z3 answers these queries all the same
    with pytest.raises(KeyboardInterrupt):
        solver.confirm(answer, Deadline(100))


@pytest.mark.parametrize("simplify", [False, True])
def test_a_callers_handler_gets_the_signal_and_stays(ctrl_c_in_z3, simplify):
    seen = []
    before = signal.signal(signal.SIGINT, handler := lambda *_: seen.append(True))
    try:
        with pytest.raises(OutOfReach, match="time-out"):
            solver.has_solution(ENDLESS, Deadline(1), simplify=simplify)
        assert seen == [True] and signal.getsignal(signal.SIGINT) is handler
    finally:
        signal.signal(signal.SIGINT, before)


def test_no_object_of_z3_is_freed_on_the_main_thread(monkeypatch):
    threads, free = set(), z3.AstRef.__del__

    def watched(self):
        threads.add(threading.current_thread())
        free(self)

    monkeypatch.setattr(z3.AstRef, "__del__", watched)
    assert decide(["111000", "110100"], "01", shortest=True)["least"]
    assert solver.solve(["(declare-const x Int)", "(assert (= x 2))"], Deadline(100)) == {"x": 2}
    assert threads and threading.main_thread() not in threads


def test_threads_get_the_same_answers():
    def ask(i):
        if i % 3 == 0:
            return proposition_2.check(Scope(4))
        if i % 3 == 1:
            return decide(["111000", "110100"], "01", shortest=True)
        return decide(COUNTEREXAMPLE, "02")["verdict"]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(ask, range(18))) == [ask(i) for i in range(3)] * 6


class Finalized:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)


def in_a_callback():
    weakref.finalize(set(), signal.raise_signal, signal.SIGINT)


def as_another_error():
    try:
        signal.raise_signal(signal.SIGINT)
    except KeyboardInterrupt:
        raise ImportError("initialization failed") from None


@pytest.mark.parametrize("press", [Finalized, in_a_callback, as_another_error])
def test_a_command_stops_wherever_the_signal_lands(monkeypatch, press):
    def pressing(*arguments, **options):
        press()
        return decide(*arguments, **options)

    monkeypatch.setattr(binequal, "decide", pressing)
    hook, result = sys.unraisablehook, cli("decide", "01", "10", "--insert", "0")
    assert (result.exit_code, result.output) == (3, "binequal: interrupted\n")
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert sys.unraisablehook is hook and sys.getprofile() is None


def test_only_the_first_signal_is_put_off_inside_the_threading_module():
    sent = []

    def press_twice():
        for _ in range(2):
            signal.raise_signal(signal.SIGINT)
            sent.append(True)

    with pytest.raises(KeyboardInterrupt), owning_ctrl_c():
        threading.Thread(target=press_twice).run()  # on this thread
    assert sent == [True] and sys.getprofile() is None


def test_sigterm_stops_z3_where_ctrl_c_is_ignored():
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    deadline = Deadline(100)
    try:
        with pytest.raises(KeyboardInterrupt), owning_ctrl_c():
            signal.raise_signal(signal.SIGINT)
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGTERM)).start()
            solver.has_solution(ENDLESS, deadline)
        deadline.check()
        assert signal.getsignal(signal.SIGINT) is signal.SIG_IGN
        assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL
    finally:
        signal.signal(signal.SIGINT, before)


def test_sigterm_still_kills_a_forked_worker():
    context = multiprocessing.get_context("fork")
    started = context.Event()
    with owning_ctrl_c():
        (worker := context.Process(target=lambda: started.set() or time.sleep(100))).start()
        started.wait(100)
        worker.terminate()
        worker.join()
    assert worker.exitcode == -signal.SIGTERM


@pytest.mark.parametrize("kill", [os.kill, os.killpg])
def test_sigterm_ends_a_sweep_and_its_workers(kill, tmp_path):
    command = [*COMMAND, "sweep", "--max-length", "17", "--jobs", "2", "--out", tmp_path, "--json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with psutil.Popen(command, start_new_session=True, **pipes) as run:
        wait_for(lambda: len(run.children()) >= 2 and any(tmp_path.glob("chunks/*")))
        kill(run.pid, signal.SIGTERM)
        output, errors = run.communicate(timeout=100)  # returns only when the workers are gone too
        assert run.returncode == 3 and b"interrupted" in errors and b"Traceback" not in errors
    assert json.loads(output)["verdict"] == "incomplete"


def test_ctrl_c_ends_a_table_of_rows(tmp_path):
    (tmp_path / "rows").write_text(f"{' '.join(COUNTEREXAMPLE)}\n" * 1000)
    command = [*COMMAND, "decide", "--input", tmp_path / "rows", "--without", "1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        assert json.loads(run.stdout.readline())["verdict"] == "not-equalizable"
        run.send_signal(signal.SIGINT)
        _, errors = run.communicate(timeout=100)
    assert run.returncode == 3 and errors == b"binequal: interrupted\n"
