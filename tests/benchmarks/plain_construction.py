"""A function to sweep that is quicker than the paper's, so that the sweep's own share shows."""

from binequal.binary.compact import compact_placement


def equalize(u, v):
    zeros = ["0" * gap for gap in compact_placement(u, v).gaps()[1:]]
    return "".join(map(str.__add__, u, zeros)), "".join(map(str.__add__, v, zeros))
