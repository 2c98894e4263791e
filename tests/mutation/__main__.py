"""Change the checker and the code that keeps results, and list the changes that no test notices.

It fails unless each of them is known to be harmless: see tests/mutation/scores.py.

Results are kept in .mutants/, so another run tries only the survivors, and only on the tests whose
files have changed. Delete that folder for a score from scratch.
"""

import argparse
import sys
from pathlib import Path

import pytest

from tests.mutation.runner import Runner
from tests.mutation.scores import show
from tests.support import ROOT

# The modules, and the files under tests/verify/ that must notice a change to them. A module
# belongs to the first group that has it.
GROUPS = [
    (["checker/*.py"], ["test_checker*.py"]),
    (
        [
            *(f"runs/{name}.py" for name in ("folder", "manifest", "merge", "resuming")),
            *(f"recheck/{name}.py" for name in ("folders", "runs")),
            "storage/files.py",
        ],
        [
            *("test_run*.py", "test_merge*.py", "test_folder*.py", "test_*files.py"),
            *("test_upgrades.py", "test_check.py", "test_check_*.py", "test_documents.py"),
            *("test_recheck_*.py", "test_sweep_both_letters.py"),
        ],
    ),
    (
        ["recheck/*.py"],
        [
            "test_recheck_*.py",
            "test_check_folders.py",
            "test_functions.py",
            "test_checker_groups.py",
        ],
    ),
]


def matching(folder, patterns):
    return sorted({path for pattern in patterns for path in (ROOT / folder).glob(pattern)})


def tests_of(path):
    groups = (tests for modules, tests in GROUPS if path in matching("verify", modules))
    return matching("tests/verify", next(groups, []))


def main():
    parser = argparse.ArgumentParser("python -m tests.mutation", description=__doc__)
    parser.add_argument("modules", nargs="*", type=Path, help="files or folders; all by default")
    parser.add_argument(
        "--tests", nargs="+", type=Path, help="test files, in place of the usual ones"
    )
    parser.add_argument(
        "--slowest", type=float, default=0.5, help="leave out tests that take more CPU seconds"
    )
    options = parser.parse_args()
    chosen = [x for y in options.modules for x in (sorted(y.glob("*.py")) if y.is_dir() else [y])]
    every = matching("verify", [pattern for modules, _ in GROUPS for pattern in modules])
    paths = [path.resolve() for path in chosen] or every
    if missing := [path for path in paths if not path.is_file()]:
        parser.error(f"{missing[0]} does not exist")
    tests = {path: [x.resolve() for x in options.tests or tests_of(path)] for path in paths}
    if untested := [path for path in paths if not tests[path]]:
        parser.error(f"no tests are listed for {untested[0]}: name them with --tests")
    runner = Runner(tests, options.slowest, ROOT / ".mutants")
    quiet = ["-q", "--assert=plain", "-pno:cacheprovider", "-pno:benchmark", "-pno:xdist"]
    files = sorted({str(file) for group in tests.values() for file in group})
    status = pytest.main([*quiet, *files], plugins=[runner])
    return status or int(not show(runner.scores))


if __name__ == "__main__":
    sys.exit(main())
