"""The report's charts, as SVG to go inside the page."""

import io
import re

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from verify.display.pictures import ARC, FAINT, FALL, INK, RISE
from verify.runs.job import Record

_STYLES = {"paper": (FALL, "s", 4), "compact": (RISE, "o", 7), "shortest": (ARC, "o", 3)}


def length_chart(table: list[Record]) -> str:
    """Draw the worst and the mean length against n for each method, with the bound."""
    figure, axes = _canvas("word length n", "letters after insertion")
    for method, (colour, marker, size) in _STYLES.items():
        rows = [row for row in table if method in row]
        ns = [row["n"] for row in rows]
        face = "white" if method == "compact" else colour
        worst, mean = ([row[method][name] for row in rows] for name in ("longest", "mean"))
        axes.plot(ns, worst, marker, color=colour, mfc=face, ms=size, label=f"{method}, worst")
        axes.plot(ns, mean, "--", color=colour, lw=1.2, label=f"{method}, mean")
    bound = [row["bound"] for row in table]
    axes.plot([row["n"] for row in table], bound, color=INK, lw=1, zorder=1, label="the bound")
    axes.yaxis.set_major_formatter(ScalarFormatter())
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return _svg(figure, "lengths")


def distribution_chart(row: Record) -> str:
    """Draw how many pairs of one length n need each least length."""
    figure, axes = _canvas("least length after insertion", f"pairs of length {row['n']}")
    histogram = row["shortest"]["histogram"]
    axes.bar([int(length) for length in histogram], list(histogram.values()), color=ARC)
    axes.set_ylim(bottom=1)
    axes.axvline(row["bound"], color=INK, lw=1, zorder=0, label=f"the bound, {row['bound']}")
    axes.axvline(row["shortest"]["mean"], color=FALL, ls="--", lw=1.2, label="the mean")
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return _svg(figure, "distribution")


def _canvas(x_label: str, y_label: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(4.4, 4.2), layout="constrained")
    axes = figure.subplots()
    axes.set(xlabel=x_label, ylabel=y_label, yscale="log")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", color=FAINT, alpha=0.2)
    axes.set_axisbelow(True)
    return figure, axes


def _svg(figure: Figure, name: str) -> str:
    text = io.StringIO()
    with matplotlib.rc_context({"svg.hashsalt": name}):
        figure.savefig(
            text, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
        )
    svg = "<svg" + text.getvalue().partition("<svg")[2]
    # Two charts share a page, so their ids must differ; and the style must not reach the page.
    svg = re.sub(r'(\bid="|href="#|url\(#)', rf"\1{name}-", svg)
    return svg.replace("*{", "svg *{")
