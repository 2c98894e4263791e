"""The table of Boolean functions, on one core. Times include Z3's confirmation and the check."""

import subprocess
import sys
from statistics import median

from binequal import decide
from tests.benchmarks.measuring import seconds
from tests.benchmarks.released import LAST, released_environment
from tests.support import ROOT
from verify import check
from verify.display.functions import function_name
from verify.schema.functions import questions

THE_TABLE = """
import time
from binequal import decide
from verify.schema.functions import questions
start = time.perf_counter()
for question in questions(3):
    decide(question.words(), "01", groups=list(question.values), shortest=True)
print(time.perf_counter() - start)
"""


def test_the_table(benchmark, figure):
    def settle(asked):
        for question in asked:
            answer = decide(question.words(), "01", groups=list(question.values), shortest=True)
            assert check(answer) and answer.get("least", True)

    ignoring = [x for x in questions(3) if "ignoring" in function_name(x.values)]
    using_all = [x for x in questions(3) if x not in ignoring]
    time = benchmark.pedantic(seconds, (settle, using_all), rounds=1)
    figure(f"{len(using_all)} orders of functions that use all bits: seconds", time, "under 15")
    figure(f"{len(ignoring)} orders of the other functions: seconds", seconds(settle, ignoring))


def test_the_table_against_the_last_release(benchmark, figure, tmp_path):
    released_environment(tmp_path)

    def timed(sources):
        return float(subprocess.check_output([sys.executable, "-c", THE_TABLE], cwd=sources))

    def ratios():
        return [timed(ROOT) / timed(tmp_path) for _ in range(3)]

    ratio = median(benchmark.pedantic(ratios, rounds=1))
    figure(f"the table of functions: time against {LAST}", ratio, "at most 1")
