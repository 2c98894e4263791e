"""The model of run folders, for a function whose file and helper are edited between the runs.

The function is really loaded and called. Only two chunks of a stored run are run again, unless the
product finds a reason for more.
"""

import shutil
import tempfile
from contextlib import chdir
from pathlib import Path
from unittest.mock import patch

from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from tests.support import LONGER, cli
from tests.verify.folders import files, in_this_process
from tests.verify.users_function import RIGHT, SWEEP, write

CHUNKS = 5
RIGHT_HELPERS = {"right": "pass", "rewritten": "None"}
HELPERS = {**RIGHT_HELPERS, "wrong": "return None", "crashes": "os.abort()"}
stops = st.none() | st.integers(0, CHUNKS - 1)  # the chunks stored before a Ctrl-C


class FunctionFolder(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.root = Path(tempfile.mkdtemp())
        self.version = 0  # of the function's file
        self.stored_version = None  # of the chunks in the folder
        self.helper = "right"
        self.failed = False  # whether a run has failed since the folder was last mended
        self.merges = 0

    def teardown(self):
        shutil.rmtree(self.root)

    def call(self, *arguments, stop=None):
        with chdir(self.root), in_this_process([], stop):
            write("return helper.f(u, v)", f"import helper  # version {self.version}")
            body = f"if u == v == '0001': {HELPERS[self.helper]}\n    return right(u, v)"
            Path("helper.py").write_text(f"{RIGHT}\ndef f(u, v):\n    {body}\n")
            outcome = cli(*arguments)
        assert outcome.exit_code != 4, outcome.stderr
        return outcome

    @initialize()
    def begin(self):
        self.run(False, None)

    @rule(helper=st.sampled_from(list(HELPERS)), recompute=st.booleans(), stop=stops)
    def edit_the_helper(self, helper, recompute, stop):
        self.helper = helper
        self.run(recompute, stop)

    @rule(recompute=st.booleans(), stop=stops)
    def edit_the_function(self, recompute, stop):
        self.version += 1
        self.run(recompute, stop)

    @rule(recompute=st.booleans(), stop=stops)
    def run(self, recompute, stop):
        before = files(self.root / "run")
        options = ["--recompute"] if recompute else []
        outcome = self.call(*SWEEP, "--out", "run", *options, stop=stop)
        is_right = self.helper in RIGHT_HELPERS
        if not recompute and self.stored_version not in (None, self.version):
            assert outcome.exit_code == 2 and "--recompute" in outcome.stderr
            assert files(self.root / "run") == before
            return
        is_stopped = "interrupted" in outcome.stdout
        assert outcome.exit_code == (0 if is_right else 1) or (
            is_stopped and outcome.exit_code == 3
        )
        assert ("Verified" in outcome.stdout) == (is_right and not is_stopped)
        self.stored_version = self.version if files(self.root / "run/chunks") else None
        if recompute or outcome.exit_code == 0:
            self.failed = False
        self.failed |= outcome.exit_code == 1
        if recompute and outcome.exit_code == 3:
            assert len(files(self.root / "run/chunks")) == stop
            assert "Without --recompute, the same command goes on" in outcome.stdout
        self.check_and_merge(outcome.exit_code)

    def check_and_merge(self, status):
        self.merges += 1
        for command in (["check", "run"], ["merge", "run", "--out", f"merged{self.merges}"]):
            outcome = self.call(*command)
            assert "mine.py:equalize was not run now" in outcome.stdout
            if status in (0, 1):
                assert outcome.exit_code == status, outcome.output
            elif self.failed and self.helper not in RIGHT_HELPERS:
                assert outcome.exit_code != 0, "a failure is forgotten"


def test_no_sequence_of_edits_crashes_and_stops_goes_wrong():
    bounds = settings(
        max_examples=10 if LONGER else 4, stateful_step_count=6, phases=[Phase.generate]
    )
    with patch("verify.runs.resuming.IN_FULL_MICROSECONDS", 0):
        run_state_machine_as_test(FunctionFolder, settings=bounds)
