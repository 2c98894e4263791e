"""Benchmarks report ratios within one run. They assert results and ratios, never a time."""

import pytest

FIGURES = []


@pytest.fixture
def figure(benchmark):
    """Record a figure, for the summary and for --benchmark-json."""

    def record(name, value, target=""):
        benchmark.extra_info[name] = value
        FIGURES.append(f"{name:<68}{value:>14,.3f}  {target}")

    return record


def pytest_terminal_summary(terminalreporter):
    terminalreporter.section("figures")
    for line in FIGURES:
        terminalreporter.line(line)
