"""Run Coq's programs, and tell what they reject from what they could not finish."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

SERIES = "8.16"  # of Coq, for which the proofs are written
LOAD_PATH = ("-Q", ".", "Binequal")
INSTALL = (
    f"Install Coq {SERIES}: `sudo apt-get install coq` on Debian 12, "
    f"or `opam install coq.{SERIES}.1`"
)

_ACCIDENT = re.compile(
    "stack overflow|out of memory|anomaly|user interrupt|system error|no space left|corrupt", re.I
)


class ProofError(Exception):
    """A run of Coq did not succeed. `output` is what it had printed until then."""

    def __init__(self, reason: str, output: str = "") -> None:
        super().__init__(reason)
        self.output = output


class ProofRejected(ProofError):
    """What was to be checked is wrong."""


class ProofIncomplete(ProofError):
    """A limit was met, or Coq broke down. This says nothing about what was to be checked."""


class CoqMissing(ProofIncomplete):
    """Coq is not installed."""


class Coq:
    """The installed Coq, at work in one folder, with a time limit for each run."""

    def __init__(self, folder: Path, timeout: float) -> None:
        self.folder, self.timeout = folder, timeout
        if not (program := shutil.which("coqc")):
            raise CoqMissing(f"Coq is not installed (coqc is not on the PATH). {INSTALL}")
        try:
            banner = self.run("coqc", "--version")
        except ProofRejected as error:
            raise ProofIncomplete(f"coqc does not start: {error}") from None
        if not (version := re.search(r"version (\d\S*)", banner)):
            raise ProofIncomplete(f"coqc does not give its version. {INSTALL}")
        self.version = version[1]
        installed = Path(program).stat()  # two builds of one version cannot share compiled files
        self.identity = [banner, installed.st_size, installed.st_mtime_ns]

    def compile(self, module: str, *options: str) -> str:
        """Check a file of the folder, and return what Coq printed."""
        return self.run("coqc", "-q", "-noglob", *options, *LOAD_PATH, f"{module}.v")

    def recheck(self, modules: list[str]) -> None:
        """Have coqchk check compiled modules and all that they use, the standard library too."""
        names = (f"Binequal.{module}" for module in modules)
        try:
            self.run("coqchk", "-silent", "-bytecode-compiler", "yes", *LOAD_PATH, *names)
        except ProofRejected as error:
            raise ProofRejected(f"coqchk rejects the compiled proofs: {error}") from None

    def run(self, program: str, *arguments: str) -> str:
        """Return a program's standard output. Whatever ends the wait also ends the program."""
        environment = {name: value for name, value in os.environ.items() if name != "COQPATH"}
        with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
            try:
                process = subprocess.Popen(
                    [program, *arguments],
                    cwd=self.folder,
                    env=environment,
                    stdin=subprocess.DEVNULL,
                    stdout=out,
                    stderr=err,
                )
            except OSError as error:
                raise ProofIncomplete(f"{program} cannot be run: {error.strerror}") from None
            try:
                status = process.wait(self.timeout)
            except subprocess.TimeoutExpired:
                status = None
            finally:
                process.kill()
                process.wait()
            out.seek(0)
            err.seek(0)
            output, errors = (stream.read().decode(errors="replace") for stream in (out, err))
        if status == 0:
            return output
        if status is None:
            raise ProofIncomplete(f"{program} reached the time-out of {self.timeout:g} s", output)
        _, stated, message = " ".join(errors.split()).partition("Error:")
        if status == 1 and stated and not _ACCIDENT.search(message):
            raise ProofRejected(brief(message), output)
        end = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        raise ProofIncomplete(
            f"{program} {end}: {brief(message or errors) or 'no message'}", output
        )


def brief(message: str) -> str:
    """Put a message of Coq's on one short line, without the folders of this machine.

    >>> brief('Cannot load\\n  "/some/where/List.vo".')
    'Cannot load "List.vo"'
    """
    return re.sub(r"(?<![\w.])/(?:[^\s/]+/)+", "", " ".join(message.split()))[:300].rstrip(".")
