"""A user's function in the current folder, for the tests of its sweeps."""

from pathlib import Path

RIGHT = """
import os, sys
from binequal.paper.construction import paper_placement

def right(u, v):
    zeros = ["0" * gap for gap in paper_placement(u, v).gaps()[1:]]
    return tuple("".join(map(str.__add__, word, zeros)) for word in (u, v))
"""
SWEEP = ["sweep", "--method", "mine.py:equalize", "--jobs", 1, "--min-length", 4, "--max-length", 4]
U, V = "0110", "1010"


def write(body="return right(u, v)", top=""):
    Path("mine.py").write_text(f"{RIGHT}\n{top}\ndef equalize(u, v):\n    {body}\n")


def on_one_pair(action, top=""):
    write(f"if (u, v) == ('{U}', '{V}'): {action}\n    return right(u, v)", top)
