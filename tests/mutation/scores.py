"""Print the score of each module, and each survivor that is not known to be harmless.

A survivor is harmless if it is inside the message of a `raise`, or if a file in harmless/ lists it:
under its module, and then under the reason, with two lines for each mutant, as they are printed:

    function: the text of the line
      -> what it is changed to

If the function has that text more than once, a later one is "function, occurrence 2". No entry has
the number of a line, so it stays right when code moves, and excuses no change to another line.
"""

import re
import tomllib
from collections import Counter, defaultdict
from pathlib import Path

from tests.support import ROOT

COLUMNS = ("Mutants", "Killed", "In a raise", "Listed", "Unexplained")


def listed_as_harmless():
    listed = defaultdict(Counter)
    for path in sorted(Path(__file__).parent.glob("harmless/*.toml")):
        for module, reasons in tomllib.loads(path.read_text(encoding="utf-8")).items():
            for entries in reasons.values():
                listed[module].update(re.split(r"\n(?!  -> )", entries.strip()))
    return listed


def show(scores):
    """Return whether the survivors are exactly those that are known to be harmless."""
    listed, rows, stale = listed_as_harmless(), {}, 0
    for path, (count, survivors) in scores.items():
        module = path.relative_to(ROOT).as_posix()
        row = rows[module] = Counter(Mutants=count, Killed=count - len(survivors))
        for mutant, reached in survivors:
            if reached and mutant.in_raise:
                row["In a raise"] += 1
            elif listed[module][name := mutant.describe()]:
                listed[module][name] -= 1
                row["Listed"] += 1
            else:
                row["Unexplained"] += 1
                print(f"{module}:{mutant.line}:{'' if reached else ' no test runs it'}\n{name}")
        for name in listed[module].elements():
            stale += 1
            print(f"{module}: listed as harmless, but no such mutant survives:\n{name}")
    rows["Total"] = sum(rows.values(), Counter())
    print(f"\n{'Module':32}" + "".join(f"{column:>13}" for column in COLUMNS))
    for module, row in rows.items():
        if row["Mutants"]:
            print(f"{module:32}" + "".join(f"{row[column]:13,}" for column in COLUMNS))
    return not stale and not rows["Total"]["Unexplained"]
