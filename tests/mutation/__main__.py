"""Change the checker and the code that keeps results, and list the changes that no test notices.

Results are kept in .mutants/, so another run tries only the survivors, and only on the tests whose
files have changed. Delete that folder for a score from scratch.
"""

import argparse
import sys
from pathlib import Path

import pytest

from tests.mutation.runner import Runner
from tests.support import ROOT

# The modules, and the files under tests/verify/ that must notice a change to them.
GROUPS = [
    (["checker/*.py"], ["test_checker*.py"]),
    (
        ["recheck/*.py"],
        ["test_check.py", "test_check_*.py", "test_recheck*.py", "test_documents.py"],
    ),
    (
        [
            *(f"runs/{name}.py" for name in ("folder", "manifest", "merge")),
            *(f"recheck/{name}.py" for name in ("folders", "runs")),
            "storage/files.py",
        ],
        ["test_run*.py", "test_merge*.py", "test_*files.py", "test_upgrades.py"],
    ),
]


def matching(folder, patterns):
    return sorted({path for pattern in patterns for path in (ROOT / folder).glob(pattern)})


def tests_of(paths):
    groups = (tests for modules, tests in GROUPS if set(paths) & set(matching("verify", modules)))
    return matching("tests/verify", [pattern for tests in groups for pattern in tests])


def show(scores):
    for path, (_, survivors) in scores.items():
        for mutant, reached in survivors:
            note = "" if reached else "  [no test runs it]"
            if not (reached and mutant.in_raise):
                print(f"{path.relative_to(ROOT)}:{mutant.describe()}{note}")
    print(f"\n{'Module':34}Mutants  Killed  Score  Survive in a `raise`  Survive elsewhere")
    for path, (count, survivors) in scores.items():
        killed = count - len(survivors)
        in_raise = sum(reached and mutant.in_raise for mutant, reached in survivors)
        if count:
            row = f"{count:7}{killed:8}{killed / count:7.0%}{in_raise:22}"
            print(f"{path.relative_to(ROOT)!s:34}{row}{len(survivors) - in_raise:19}")


def main():
    parser = argparse.ArgumentParser("python -m tests.mutation", description=__doc__)
    parser.add_argument("modules", nargs="*", type=Path, help="files or folders; all by default")
    parser.add_argument("--tests", nargs="+", help="test files, in place of the usual ones")
    parser.add_argument(
        "--slowest", type=float, default=0.5, help="leave out tests that take more CPU seconds"
    )
    options = parser.parse_args()
    chosen = [x for y in options.modules for x in (sorted(y.glob("*.py")) if y.is_dir() else [y])]
    every = matching("verify", [pattern for modules, _ in GROUPS for pattern in modules])
    paths = [path.resolve() for path in chosen] or every
    if missing := [path for path in paths if not path.is_file()]:
        parser.error(f"{missing[0]} does not exist")
    if not (tests := options.tests or tests_of(paths)):
        parser.error("no tests are listed for these modules: name them with --tests")
    runner = Runner(paths, options.slowest, ROOT / ".mutants")
    quiet = [
        "-q",
        "--assert=plain",
        "-p",
        "no:cacheprovider",
        "-p",
        "no:benchmark",
        "-p",
        "no:xdist",
    ]
    status = pytest.main([*quiet, *map(str, tests)], plugins=[runner])
    show(runner.scores)
    return status


if __name__ == "__main__":
    sys.exit(main())
