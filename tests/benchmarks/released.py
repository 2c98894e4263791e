"""The sources of releases, which the present ones are timed against."""

import subprocess

from tests.support import ROOT, unpack

COMMITS = {"0.3.0": "8572d37", "0.4.0": "9c099a4", "0.5.0": "991368b"}
LAST = "0.5.0"


def released_environment(folder, version=LAST):
    """Unpack the sources of a release, and return the `env` in which `process` runs them."""
    command = ["git", "archive", COMMITS[version], "binequal", "verify"]
    archive = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    folder.mkdir(exist_ok=True)
    unpack(archive, folder)
    return {"PYTHONPATH": str(folder)}
