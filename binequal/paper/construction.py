"""The stages of the paper in order, with a trace of each."""

from binequal.certificate import Placement
from binequal.paper.arcs import contracted_sizes, interleaving_arcs
from binequal.paper.contraction import contract
from binequal.paper.encoding import encode
from binequal.paper.expansion import expand
from binequal.paper.insertion import solve
from binequal.paper.padding import pad
from binequal.paper.removal import longest_o_run, remove_os
from binequal.paper.valley import first_valley, rotate


class Trace:
    """What each stage makes of an ABXO-sequence s. The comments give the paper's names."""

    def __init__(self, word: str) -> None:
        self.core = remove_os(word)  # s_r
        self.longest_run = longest_o_run(word) if self.core else 0  # l_O
        self.expanded, inside_x = expand(self.core)  # s^e
        self.valley = first_valley(self.expanded)
        self.rotated = rotate(self.expanded, self.valley)  # s^e_v
        self.induced = sorted((t - self.valley) % len(self.expanded) for t in inside_x)
        self.arcs = interleaving_arcs(self.rotated)
        self.c = contracted_sizes(self.arcs, self.induced)
        self.solution = solve(self.rotated, self.arcs, self.c)
        self.core_gaps = contract(self.solution.b, self.valley, set(self.induced))
        self.offset = (self.longest_run + 1) * self.solution.d  # of shift-compatibility
        if self.core:
            positions, length = pad(word, self.core_gaps, self.longest_run)
        else:
            positions = list(range(len(word)))
            length = len(word)
        # Proposition 2: shift-compatibility with offset d is a word offset of -d.
        self.placement = Placement(positions, length, [-self.offset])


def construct(word: str) -> Trace:
    """Run the construction on an ABXO-sequence.

    >>> construct("AOXBOAOOBX").placement.length
    123
    """
    return Trace(word)


def paper_placement(u: str, v: str) -> Placement:
    """Return the paper's insertion for two binary words of equal weight."""
    return construct(encode(u, v)).placement
