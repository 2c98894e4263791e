import gc
import os
import signal

import pytest
from hypothesis import HealthCheck, settings

from binequal.binary.methods import METHODS
from tests.coq import checked_theorems
from tests.support import lock
from verify.discard import CensusJob
from verify.sweep import SweepJob

# A shell starts a background job with SIGINT ignored, and every child process would inherit that.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def compiled_once():
    """Have the workers of a parallel run share the compiling, so that none repeats another's."""

    def sweeps():
        with lock("sweeps"):
            for method in METHODS:
                SweepJob(method, 1, 2).warm_up()

    def census():
        with lock("census"):
            CensusJob(3, 3, 3).warm_up()

    if worker := os.environ.get("PYTEST_XDIST_WORKER"):
        gc.set_threshold(100_000)  # at the default, collecting garbage slows the compiling
        first, last = (sweeps, census) if worker == "gw0" else (census, sweeps)
        first()
        checked_theorems()
        last()


@pytest.fixture
def proof_cache(tmp_path, monkeypatch):
    """A cache of compiled proofs of this test's own, which is empty."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache" / "binequal" / "proofs"


@pytest.fixture
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
