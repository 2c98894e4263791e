"""The stages of the paper in order, with a trace of each."""

from dataclasses import dataclass

from binequal.certificate import Placement
from binequal.paper.arcs import Arc, contracted_sizes, interleaving_arcs
from binequal.paper.contraction import contract
from binequal.paper.encoding import encode
from binequal.paper.expansion import expand
from binequal.paper.insertion import Solution, solve
from binequal.paper.padding import pad
from binequal.paper.removal import longest_o_run, remove_os
from binequal.paper.valley import first_valley, rotate


@dataclass(frozen=True)
class Trace:
    """What each stage made of an ABXO-sequence."""

    word: str  # s
    core: str  # s_r
    longest_run: int  # l_O
    expanded: str  # s^e
    valley: int
    rotated: str  # s^e_v
    induced: list[int]
    arcs: list[Arc]
    c: list[int]
    solution: Solution
    core_gaps: list[int]
    offset: int  # of shift-compatibility
    placement: Placement


def construct(word: str) -> Trace:
    """Run the construction on an ABXO-sequence.

    >>> construct("AOXBOAOOBX").placement.length
    123
    """
    core = remove_os(word)
    longest_run = longest_o_run(word) if core else 0
    expanded, inside_x = expand(core)
    valley = first_valley(expanded)
    rotated = rotate(expanded, valley)
    induced = sorted((t - valley) % len(expanded) for t in inside_x)
    arcs = interleaving_arcs(rotated)
    c = contracted_sizes(arcs, induced)
    solution = solve(rotated, arcs, c)
    core_gaps = contract(solution.b, valley, set(induced))
    offset = (longest_run + 1) * solution.d
    if core:
        positions, length = pad(word, core_gaps, longest_run)
    else:
        positions, length = list(range(len(word))), len(word)
    # Proposition 2: shift-compatibility with offset d is a word offset of -d.
    placement = Placement(positions, length, [-offset])
    return Trace(
        word=word,
        core=core,
        longest_run=longest_run,
        expanded=expanded,
        valley=valley,
        rotated=rotated,
        induced=induced,
        arcs=arcs,
        c=c,
        solution=solution,
        core_gaps=core_gaps,
        offset=offset,
        placement=placement,
    )


def paper_placement(u: str, v: str) -> Placement:
    """Return the paper's insertion for two binary words of equal weight."""
    return construct(encode(u, v)).placement
