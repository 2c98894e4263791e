"""Run Coq's programs, and tell a rejected proof from a run that failed for another reason."""

import os
import re
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from threading import Event

OLDEST, NEWEST = (8, 15), (9, 2)  # the versions with which the proofs are known to build
VERSIONS = "Coq {}.{} to Rocq {}.{}".format(*OLDEST, *NEWEST)
INSTALL = (
    f"The proofs need one of {VERSIONS}, with its standard library: "
    "`sudo apt-get install coq libcoq-stdlib`, `brew install rocq` or `opam install rocq-prover`"
)
LOAD_PATH = ("-Q", ".", "Binequal")
QUIET = ("-w", "-deprecated")  # newer versions warn about names that the older ones need
REQUIRE = re.compile(r"\b(?:From\s+\w+\s+)?Require\b.*?\.\s", re.DOTALL)

# For each program that may be installed: the commands that compile, and that check again.
COMMANDS = {"coqc": (["coqc"], ["coqchk"]), "rocq": (["rocq", "compile"], ["rocq", "check"])}

_POLL_SECONDS = 0.01
_SEARCH_PATHS = ("COQPATH", "ROCQPATH")  # they could put other files in the library's place
_ERROR_LINE = re.compile(r'^File "[^"]*", lines? (\d+).*\nError:', re.MULTILINE)
_ILL_TYPED = re.compile("Type error|Universe inconsistency|inductive types|is incorrect")
_BREAKDOWN = re.compile(
    "stack overflow|out of memory|anomaly|user interrupt|system error|no space left|corrupt", re.I
)


class ProofError(Exception):
    """Something was not proved. `output` is what Coq had printed until then."""

    status = "incomplete"

    def __init__(self, reason: str, output: str = "") -> None:
        super().__init__(reason)
        self.output = output


class ProofRejected(ProofError):
    """The proof or the certificate is wrong."""

    status = "failed"


class ProofIncomplete(ProofError):
    """A limit was reached, or Coq broke down. The proof may be right or wrong."""


class CoqMissing(ProofIncomplete):
    """Coq is not installed."""


class CoqCannotLoad(ProofIncomplete):
    """A compiled file is missing or out of date: in the standard library, or from the cache."""


class _Reported(ProofIncomplete):
    """A program ended with an error message, at this line of its file if it names one."""

    line: int | None = None


def installed_program() -> Path | None:
    """Return `coqc` or `rocq`, whichever comes first on the PATH."""
    found = (shutil.which(name, path=folder) for folder in os.get_exec_path() for name in COMMANDS)
    return next((Path(path) for path in found if path), None)


class Coq:
    """The installed Coq or Rocq, which runs in one folder, with a time limit for each run."""

    def __init__(self, folder: Path, timeout: float) -> None:
        self.folder = folder
        self.timeout = timeout
        self.cancelled = Event()  # set it to end the runs of other threads
        if not (program := installed_program()):
            raise CoqMissing(f"Coq is not installed (no coqc or rocq on the PATH). {INSTALL}")
        self._compiler, self._checker = COMMANDS[program.stem]
        try:
            banner = self._run(program.stem, "--version")
        except _Reported as error:
            raise ProofIncomplete(f"{program.stem} does not start: {error}") from None
        if not (version := re.search(r"version ((\d+)\.(\d+)\S*)", banner)):
            raise ProofIncomplete(f"{program.stem} does not give its version. {INSTALL}")
        self.version = version[1]
        self.series = (int(version[2]), int(version[3]))
        file = program.stat()  # two builds of one version cannot share compiled files
        self.identity = [banner, file.st_size, file.st_mtime_ns]

    def compile(self, module: str, text: str, *options: str) -> str:
        """Write a module into the folder, compile it, and return what Coq printed.

        An error is a rejection only if it is at a line of the module that loads no other file.
        """
        name = f"{module}.v"
        (self.folder / name).write_text(text, encoding="utf-8")
        try:
            return self._run(*self._compiler, "-q", "-noglob", *QUIET, *options, *LOAD_PATH, name)
        except _Reported as error:
            if error.line and not _loads_files(text, error.line):
                raise ProofRejected(str(error), error.output) from None
            reason = f"Coq {self.version} cannot load what {name} needs: {error}. {INSTALL}"
            raise CoqCannotLoad(reason) from None

    def recheck(self, modules: list[str]) -> None:
        """Have coqchk check compiled modules and all that they use, the standard library too."""
        bytecode = ("-bytecode-compiler", "yes") if self.series >= (8, 16) else ()  # new in 8.16
        names = (f"Binequal.{module}" for module in modules)
        try:
            self._run(*self._checker, "-silent", *bytecode, *LOAD_PATH, *names)
        except _Reported as error:
            if _ILL_TYPED.search(str(error)):
                raise ProofRejected(f"coqchk rejects the compiled proofs: {error}") from None
            raise CoqCannotLoad(f"coqchk could not check the compiled proofs: {error}") from None

    def _run(self, program: str, *arguments: str) -> str:
        """Return a program's standard output. A time-out or an interrupt kills the program."""
        environment = {x: value for x, value in os.environ.items() if x not in _SEARCH_PATHS}
        deadline = time.monotonic() + self.timeout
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
                while (status := process.poll()) is None and time.monotonic() < deadline:
                    if self.cancelled.is_set():
                        raise ProofIncomplete(f"{program} was cancelled")
                    time.sleep(_POLL_SECONDS)
            finally:
                process.kill()
                process.wait()
            out.seek(0)
            err.seek(0)
            output, errors = (stream.read().decode(errors="replace") for stream in (out, err))
        if status is None:
            raise ProofIncomplete(f"{program} reached the time-out of {self.timeout:g} s", output)
        if status != 0:
            raise _failure(program, status, output, errors)
        return output


def _failure(program: str, status: int, output: str, errors: str) -> ProofIncomplete:
    _, stated, message = " ".join(errors.split()).partition("Error:")
    if status == 1 and stated and not _BREAKDOWN.search(message):
        reported = _Reported(one_line(message), output)
        reported.line = int(place[1]) if (place := _ERROR_LINE.search(errors)) else None
        return reported
    end = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
    said = one_line(message or errors) or "no message"
    return ProofIncomplete(f"{program} {end}: {said}", output)


def _loads_files(text: str, line: int) -> bool:
    """Return whether a line, counted from 1, has part of a `Require` sentence."""
    return any(
        text.count("\n", 0, sentence.start()) < line <= text.count("\n", 0, sentence.end() - 1) + 1
        for sentence in REQUIRE.finditer(text)
    )


def one_line(message: str) -> str:
    """Put a message of Coq's on one short line, and leave the folders out of its paths.

    >>> one_line('Cannot load\\n  "/some/where/List.vo".')
    'Cannot load "List.vo"'
    """
    return re.sub(r"(?<![\w.])/(?:[^\s/]+/)+", "", " ".join(message.split()))[:300].rstrip(".")
