from statistics import median

import pytest

from tests.benchmarks.measuring import random_pairs, seconds
from tests.benchmarks.released import LAST, released_environment
from tests.support import ROOT, process


def test_a_short_pair_starts_as_fast_as_in_the_last_release(benchmark, figure, tmp_path):
    released_environment(tmp_path)

    def start(sources):
        env = {"PYTHONPATH": str(sources), "PYTHONDONTWRITEBYTECODE": ""}
        assert b"length 5" in process("equalize", "0110", "1010", env=env).stdout

    def measure():
        return [(seconds(start, tmp_path), seconds(start, ROOT)) for _ in range(31)][1:]

    times = benchmark.pedantic(measure, rounds=1)
    figure("a short equalize: median seconds", median(ours for _, ours in times))
    ratio = median(ours / before for before, ours in times)
    figure(f"a short equalize: time against {LAST}", ratio, "at most 1")


@pytest.mark.parametrize(
    ("form", "header", "row"),
    [
        ("plain rows", "", lambda n, u, v: f"{u},{v}"),
        ("lists, index, notes", ",u,v,note\n", lambda n, u, v: f'{n},"{list(u)}","{list(v)}",seen'),
    ],
    ids=["plain", "lists"],
)
def test_input_is_linear(benchmark, figure, form, header, row):
    def answer(text, count):
        result = process("equalize", "--input", "-", input=text.encode())
        assert result.returncode == 0 and result.stdout.count(b'"equalizable"') == count

    def measure(count):
        text = header + "\n".join(row(n, *pair) for n, pair in enumerate(random_pairs(12, count)))
        return min(seconds(answer, text, count) for _ in range(2))

    small, large = benchmark.pedantic(lambda: (measure(2_000), measure(20_000)), rounds=1)
    figure(f"--input, {form}, 2,000 rows: seconds", small)
    figure(f"--input, {form}, 20,000 rows: seconds", large)
    figure(f"--input, {form}: ratio", large / small, "at most about 10")
    assert large / small < 20
