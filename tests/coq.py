"""For the tests that need Coq."""

import os
from copy import deepcopy
from functools import cache

import pytest

from tests.support import lock
from verify.proving import prove_theorems
from verify.proving.coq import installed_program


def require_coq():
    """Skip the test if Coq is missing, unless it is required. Return the record of the theorems."""
    if not installed_program():
        if os.environ.get("BINEQUAL_REQUIRE_COQ") == "1":
            pytest.fail("Coq is required here, but neither coqc nor rocq is on the PATH")
        pytest.skip("Coq is not installed, so the proofs were not checked")
    return checked_theorems()


def checked_theorems():
    """Return the record of a real run of `prove_theorems`, which each process makes once."""
    return deepcopy(_built())


@cache
def _built():
    """One worker builds the proofs, and the others find them in the cache."""
    with lock("proofs"):
        return prove_theorems()


def stand_in(folder, program, script, version="8.16.1"):
    """Return a PATH on which a shell script takes the place of one of Coq's programs."""
    folder.mkdir(exist_ok=True)
    banner = f'if [ "$1" = --version ]; then echo "Coq, version {version}"; exit; fi'
    (folder / program).write_text(f"#!/bin/sh\n{banner}\n{script}\n")
    (folder / program).chmod(0o755)
    return f"{folder}{os.pathsep}{os.environ['PATH']}"
