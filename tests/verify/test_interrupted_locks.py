"""A signal ends a command even just after a lock was taken, or a thread or a process was started.

The signal is raised at each such place in turn. A hang would stop pytest, so this file runs itself
as a script, and forks for each place.
"""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from collections import Counter
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from traceback import walk_stack

import psutil
import pytest

from tests.coq import stand_in
from tests.support import ROOT
from verify.cli.interrupts import owning_ctrl_c
from verify.proving import sources
from verify.proving.coq import Coq
from verify.runs.local import run_locally

CALLS = {"acquire", "__enter__", "start_new_thread", "start_joinable_thread", "fork_exec"}
HANG_SECONDS = 60


class EmptyJob:
    def warm_up(self):
        pass

    def run(self, chunk):
        return {}


WORK = {
    "build": lambda coq: sources.build(coq, {"A": "", "B": "", "C": "Require A B.\n"}, False),
    "compile": lambda coq: coq.compile("A", ""),
    "workers": lambda coq: list(run_locally(EmptyJob(), range(8), 2)),
}


@contextmanager
def at_each_place(visit):
    """Call `visit(place, frame)` after each of CALLS. A place's first two passes count apart."""
    passes, own = Counter(), os.getpid()

    def profile(frame, event, function):
        if event == "c_return" and function.__name__ in CALLS and os.getpid() == own:
            stack = tuple((x.f_code.co_qualname, line) for x, line in islice(walk_stack(frame), 3))
            passes[stack] += 1
            visit((stack, min(passes[stack], 2)), frame)

    sys.setprofile(profile)
    try:
        yield
    finally:
        if sys.getprofile() is profile:
            sys.setprofile(None)


def interrupt_at(place, work, coq):
    """Exit with 3 if the signal ended the work cleanly, and with 0 if the place was not reached."""
    signal.alarm(HANG_SECONDS)
    sent = []

    def visit(reached, frame):
        if reached == place:
            sys.setprofile(None)
            sent.append(True)
            signal.getsignal(signal.SIGTERM)(signal.SIGTERM, frame)

    with suppress(KeyboardInterrupt), owning_ctrl_c():
        with at_each_place(visit):
            work(coq)
        assert not sent, "the signal was lost"
        return
    assert not psutil.Process().children(), "a process is left"
    assert all(x.daemon for x in threading.enumerate()[1:]), "a thread is left"
    sys.exit(3)


def main(name, folder):
    work, coq, places = WORK[name], Coq(Path(folder), HANG_SECONDS), {}
    work(coq)  # so that no import adds its locks
    with at_each_place(lambda place, frame: places.setdefault(place)):
        work(coq)
    for place in places:
        child = multiprocessing.get_context("fork").Process(
            target=interrupt_at, args=(place, work, coq)
        )
        child.start()
        child.join()
        assert child.exitcode in (0, 3), (child.exitcode, place)
        print("interrupted" if child.exitcode else "not reached")


@pytest.mark.parametrize("name", WORK)
def test_a_signal_leaves_no_lock_thread_or_process(name, tmp_path):
    path = stand_in(tmp_path, "coqc", 'for file; do :; done; echo x > "$file"o')
    run = subprocess.run(
        [sys.executable, "-m", "tests.verify.test_interrupted_locks", name, tmp_path],
        env={**os.environ, "PATH": path, "XDG_CACHE_HOME": str(tmp_path)},
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    assert run.stdout.count("interrupted") >= 2  # which places are reached depends on timing


if __name__ == "__main__":
    main(*sys.argv[1:])
