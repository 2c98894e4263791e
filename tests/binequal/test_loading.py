"""Loading or compiling Numba never costs an answer, and neither does a Numba that cannot load."""

import json
import sys

import pytest

from binequal import decide, equalize, potentials
from binequal.binary import shortest
from binequal.decision import loading, lockstep
from binequal.decision.deadline import Deadline
from binequal.kernels import loading as kernels
from tests.binequal.protocols import FEWEST, random_words
from tests.binequal.scheduling import fake_clock, without
from tests.support import process
from verify import check

SURELY_YES = ["02220212200011002112", "00110022202112002122"]


@pytest.fixture
def fresh(monkeypatch):
    """Start as a process in which no kernel was tried."""
    monkeypatch.setattr(kernels, "_outcomes", {})
    monkeypatch.setattr(loading, "_seconds_without", 0.0)


def broken():
    raise OSError("libllvmlite.so cannot be mapped")


def test_the_time_of_loading_is_not_counted(fresh, monkeypatch):
    def slow_and_broken():
        clock.now += 100
        broken()

    clock = fake_clock(monkeypatch)
    monkeypatch.setattr(lockstep, "load_kernel", slow_and_broken)
    without(monkeypatch, "chains", "walks")
    answer = decide(FEWEST[0]["words"], shortest=True, timeout=20)
    assert clock.now > 100 and (answer["length"], answer["least"]) == (FEWEST[0]["least"], True)


@pytest.mark.parametrize(
    ("cached", "seconds", "loaded"),
    [(False, 2, False), (False, 10, True), (True, 0.2, False), (True, 1, True)],
)
def test_a_kernel_is_waited_for_only_with_time_to_spare(
    fresh, monkeypatch, cached, seconds, loaded
):
    fake_clock(monkeypatch)
    monkeypatch.setattr(loading, "is_cached", lambda _: cached)
    assert bool(loading.in_time(object, "", Deadline(seconds))) == loaded


def test_many_short_decisions_get_the_kernel_in_the_end(fresh, monkeypatch):
    fake_clock(monkeypatch)
    monkeypatch.setattr(loading, "is_cached", lambda _: False)
    loaded = [bool(loading.in_time(object, "", Deadline(2))) for _ in range(4)]
    assert loaded == [False, False, True, True]


def test_a_compiled_kernel_is_seen_in_the_cache():
    lockstep.load_kernel()
    potentials.load_kernel()
    assert kernels.is_cached("lockstep.advance") and kernels.is_cached("flow.ascend")
    assert not kernels.is_cached("lockstep.nothing")


def test_code_of_another_numba_is_not_counted_as_cached(monkeypatch):
    lockstep.load_kernel()
    monkeypatch.setattr("importlib.metadata.version", lambda _: "0.0")
    assert not kernels.is_cached("lockstep.advance")


def test_every_kernel_of_an_answer_has_its_plain_version(fresh, monkeypatch):
    pair = random_words(2, 130)
    expected = equalize(*pair, certify=True)
    for module in (lockstep, potentials, shortest):
        monkeypatch.setattr(module, "load_kernel", broken)
    assert equalize(*pair, certify=True) == expected
    answer = decide(pair, "0", shortest=True)
    assert check(answer).least and answer["length"] == expected["length"]


def test_an_empty_cache_and_a_short_time_out(tmp_path):
    env = {"NUMBA_CACHE_DIR": str(tmp_path)}
    run = process("decide", *SURELY_YES, "--timeout", 1, "--json", env=env)
    assert check(json.loads(run.stdout)) and not list(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this limit")
def test_too_little_memory_for_numba():
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (300_000 << 10,) * 2)

    run = process("decide", *SURELY_YES, "--json", preexec_fn=limit)
    assert run.returncode == 0 and check(json.loads(run.stdout))
