"""The sources that whole commands are timed against."""

import subprocess

from tests.support import ROOT, unpack

COMMIT = "8572d37"


def released_environment(folder):
    """Unpack the released sources, and return the `env` in which `process` runs them."""
    command = ["git", "archive", COMMIT, "binequal", "verify"]
    archive = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    unpack(archive, folder)
    return {"PYTHONPATH": str(folder)}
