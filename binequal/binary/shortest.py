"""The shortest insertion of 0s: the least solution of the order system, over all matchings."""

from collections.abc import Callable, Sequence

from binequal.certificate import Placement
from binequal.kernels.loading import if_it_loads
from binequal.matchings import matchings
from binequal.order import OrderSystem

# Up to this length, plain Python has finished before Numba has loaded.
COMPILED_ABOVE = 128


def shortest_placement(u: str, v: str) -> Placement:
    """Return a shortest insertion for two binary words of equal weight.

    Ties go to the first matching, then the least shift, then the leftmost positions.

    >>> shortest_placement("0110", "1010").length
    5
    """
    if u == v:
        return Placement(range(len(u)), len(u), [0])
    if len(u) > COMPILED_ABOVE and (kernel := if_it_loads(load_kernel)):
        return Placement.from_gaps(*kernel(u, v))
    best: Placement | None = None
    for matching in matchings(u, v, "0"):
        shorter = OrderSystem(matching).least_solution(below=best.length if best else None)
        if shorter:
            best = shorter
    if best is None:
        raise ArithmeticError(f"no matching of {u} and {v} has a solution, against the theorem")
    return best


def load_kernel() -> Callable[[str, str], tuple[Sequence[int], int]]:
    """Return the compiled search, which gives the gaps and the shift."""
    from binequal.kernels.shortest import shortest_for_words

    shortest_for_words("0110", "1010")
    return shortest_for_words
