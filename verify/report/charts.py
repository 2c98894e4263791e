"""The report's charts, as SVG to go inside the page."""

import io
import os
import re
from collections.abc import Callable
from functools import partial
from typing import Literal

from verify.display.pictures import ARC, FAINT, FALL, INK, RISE
from verify.schema.report import LengthRow

# Matplotlib refuses to load under a backend that is not installed here, as a notebook's may be.
_backend = os.environ.pop("MPLBACKEND", None)
try:
    import matplotlib
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator, ScalarFormatter
finally:
    if _backend is not None:
        os.environ["MPLBACKEND"] = _backend

_STYLES: dict[Literal["paper", "compact", "shortest"], tuple[str, str, int]] = {
    "paper": (FALL, "s", 4),
    "compact": (RISE, "o", 7),
    "shortest": (ARC, "o", 3),
}


def length_chart(table: list[LengthRow]) -> str:
    """Draw the worst and the mean length against n for each method, with the bound."""
    return _chart("lengths", "word length n", "total length", partial(_lengths, table))


def distribution_chart(row: LengthRow) -> str:
    """Draw how many pairs of one length n need each least length."""
    labels = "least total length", f"pairs of length {row['n']}"
    return _chart("distribution", *labels, partial(_distribution, row))


def _lengths(table: list[LengthRow], axes: Axes) -> None:
    for method, (colour, marker, size) in _STYLES.items():
        rows = [row for row in table if method in row]
        ns = [row["n"] for row in rows]
        face = "white" if method == "compact" else colour
        worst = [row[method]["longest"] for row in rows]
        mean = [row[method]["mean"] for row in rows]
        axes.plot(ns, worst, marker, color=colour, mfc=face, ms=size, label=f"{method}, worst")
        axes.plot(ns, mean, "--", color=colour, lw=1.2, label=f"{method}, mean")
    bound = [row["bound"] for row in table]
    axes.plot([row["n"] for row in table], bound, color=INK, lw=1, zorder=1, label="the bound")
    axes.yaxis.set_major_formatter(ScalarFormatter())


def _distribution(row: LengthRow, axes: Axes) -> None:
    histogram = row["shortest"]["histogram"]
    axes.bar([int(length) for length in histogram], list(histogram.values()), color=ARC)
    axes.set_ylim(bottom=1)
    axes.axvline(row["bound"], color=INK, lw=1, zorder=0, label=f"the bound, {row['bound']}")
    axes.axvline(row["shortest"]["mean"], color=FALL, ls="--", lw=1.2, label="the mean")


def _chart(name: str, x_label: str, y_label: str, draw: Callable[[Axes], None]) -> str:
    """Draw under Matplotlib's own defaults, whatever the user's matplotlibrc says."""
    text = io.StringIO()
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams["svg.hashsalt"] = name
        figure = Figure(figsize=(4.4, 4.2), layout="constrained")
        axes = figure.subplots()
        axes.set(xlabel=x_label, ylabel=y_label, yscale="log")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(axis="y", color=FAINT, alpha=0.2)
        axes.set_axisbelow(True)
        draw(axes)
        figure.legend(loc="outside lower center", ncols=2, frameon=False)
        nothing = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        figure.savefig(text, format="svg", metadata=nothing)
    svg = "<svg" + text.getvalue().partition("<svg")[2]
    # Two charts share a page, so their ids must differ; and the style must not reach the page.
    svg = re.sub(r'(\bid="|href="#|url\(#)', rf"\1{name}-", svg)
    return svg.replace("*{", "svg *{")
