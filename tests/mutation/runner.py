"""A pytest plugin that runs the tests once, and then forks for each mutant.

mutmut's own runner starts pytest anew for each mutant, which takes longer than our tests do. Here
the modules and the kernels are loaded before the fork. A mutant meets only the tests that run its
statement, the likeliest first, until one fails. A test that starts a new Python never sees it.
"""

import gc
import json
import os
import resource
import shutil
import signal
import sys
import tempfile
from collections import Counter, defaultdict
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import pytest
from hypothesis import Phase, settings

from tests.mutation.mutants import mutants_of, short_hash
from tests.support import ROOT

_MEMORY = 2**31  # bytes that a mutant may add


def _cpu():
    used = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(x.ru_utime + x.ru_stime for x in used)


class Runner:
    def __init__(self, tests, slowest, folder):
        self.tests = tests  # for each module: the files of its tests
        self.slowest, self.folder = slowest, folder
        self.seconds, self.names, self.covering = {}, {}, defaultdict(set)
        self.forked, self.reliable = False, {}
        self.scores = {}  # for each module: the number of its mutants, and those that survive

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection(self):
        settings.register_profile("mutants", settings(), phases=[Phase.explicit, Phase.generate])
        settings.load_profile("mutants")  # nothing is shrunk

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        if self.forked and call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            os._exit(1)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session):
        if not session.testsfailed:
            self._measure(session.items)
        if not session.testsfailed:
            for path, files in self.tests.items():
                self._mutate(path, {item.nodeid for item in session.items if item.path in files})
        return True

    def _load(self, name):
        path = self.folder / f"{name}.json"
        return json.loads(path.read_bytes()) if path.exists() else {}

    def _save(self, name, data):
        self.folder.mkdir(exist_ok=True)
        (self.folder / "partial").write_text(json.dumps(data))
        (self.folder / "partial").replace(self.folder / f"{name}.json")

    def _measure(self, items):
        """Run each test, and note its time and the lines that it runs. Leave out the slow ones."""
        files, known, lines = set(map(str, self.tests)), self._load("seconds"), set()

        def on_line(frame, *_):
            lines.add((frame.f_code.co_filename, frame.f_lineno))
            return on_line

        def timed(item):
            start = _cpu()
            item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
            return _cpu() - start

        for item in items:
            if known.get(item.nodeid, 0) > self.slowest:
                continue
            lines.clear()
            sys.settrace(lambda frame, *_: on_line if frame.f_code.co_filename in files else None)
            seconds = timed(item)
            sys.settrace(None)
            if lines and seconds > self.slowest:  # the tracing, or loading a kernel, may be why
                seconds = timed(item)
            known[item.nodeid] = seconds
            if seconds <= self.slowest:
                self.seconds[item] = seconds
                self.names[item] = short_hash(item.nodeid, item.path.read_bytes())
                for line in lines:
                    self.covering[line].add(item)
        self._save("seconds", known)

    def _mutate(self, path, present):
        """Try each mutant that is not known to be killed, on the tests that it has not yet met."""
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        import_module(module.removesuffix(".__init__"))
        mutants, known = list(mutants_of(path)), self._load(module)
        kills, survivors = Counter(), []
        try:
            for mutant in mutants:
                record = known.setdefault(mutant.key, {"killer": None, "passed": []})
                if record["killer"] in present:
                    continue
                tests = set().union(*(self.covering[str(path), line] for line in mutant.lines))
                tests = [x for x in tests if x.nodeid in present]
                new = [x for x in tests if self.names[x] not in record["passed"]]
                new.sort(key=lambda x: self._cost(x, mutant, kills))
                if killer := self._killer(mutant, new):
                    known[mutant.key] = {"killer": killer.nodeid, "passed": []}
                    kills.update([(killer, mutant.function), (killer, mutant.lines)])
                else:
                    record.update(killer=None, passed=[self.names[x] for x in tests])
                    survivors.append((mutant, bool(tests)))
        finally:
            self._save(module, known)
        self.scores[path] = len(mutants), survivors

    def _cost(self, item, mutant, kills):
        """Return a test's time, made less for each mutant nearby that it killed."""
        chance = 1 + 3 * kills[item, mutant.function] + 30 * kills[item, mutant.lines]
        return self.seconds[item] / chance

    def _killer(self, mutant, items):
        """Return the first test that fails with the mutant, and passes without it."""
        while failed := self._first_failure(mutant, items):
            if failed not in self.reliable:
                self.reliable[failed] = not self._first_failure(None, [failed])
            if self.reliable[failed]:
                return failed
            items = items[items.index(failed) + 1 :]
        return None

    def _first_failure(self, mutant, items):
        items = [item for item in items if self.reliable.get(item, True)]
        if not items:
            return None
        scratch = Path(tempfile.mkdtemp(prefix="binequal-mutant-")).resolve()
        with tempfile.TemporaryFile(buffering=0) as started:
            if not (child := os.fork()):
                try:
                    self._run(mutant, items, scratch, started)
                    os._exit(0)
                finally:
                    os._exit(1)
            try:
                os.waitid(os.P_PID, child, os.WEXITED | os.WNOWAIT)
            finally:
                with suppress(ProcessLookupError):
                    os.killpg(child, signal.SIGKILL)  # with the workers that it left
                status = os.waitpid(child, 0)[1]
                shutil.rmtree(scratch, ignore_errors=True)
            if not (count := started.tell()):
                raise RuntimeError(f"a mutant could not be installed: {mutant.describe()}")
        return items[count - 1] if status else None

    def _run(self, mutant, items, scratch, started):
        """Run the tests in the child. A mutant that loops or blocks is ended by a signal."""
        self.forked, config = True, items[0].config
        gc.freeze()  # a collection would copy all the parent's memory
        os.setpgid(0, 0)
        os.chdir(scratch)
        config.pluginmanager.unregister(name="terminalreporter")
        config._tmp_path_factory._basetemp = scratch
        with suppress(OSError):  # only Linux has this file
            used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (used + _MEMORY, resource.RLIM_INFINITY))
        if mutant:
            mutant.install()
        for item in items:
            started.write(b".")
            signal.setitimer(signal.ITIMER_PROF, 1 + 5 * self.seconds[item])
            signal.alarm(60 + int(60 * self.seconds[item]))
            item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
