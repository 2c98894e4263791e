"""Groups that are alike, when at most one letter is insertable.

Every position that holds no banned letter then has that one letter. So two padded words are alike
exactly when a shift carries the banned letters of one onto equal letters of the other.
"""

import random
from itertools import combinations, count, pairwise
from math import gcd

from binequal import limits
from binequal.certificate import Certificate, Placement, RuleNode, not_equalizable
from binequal.decision.deadline import Deadline, GaveUp
from binequal.decision.instance import Instance
from binequal.decision.walks.rules import Equation, Solution
from binequal.decision.walks.simplex import Tableau
from binequal.matchings import Matching, matchings

_TRIES_TO_DOUBLE = 8  # the size of the solutions that are tried


def alike_pair(instance: Instance, at: Solution) -> tuple[int, int, Matching] | None:
    """Return the first words of two groups that a solution makes alike, and their matching."""
    necklaces = {j: _necklace(instance, j, at) for j, *_ in instance.members}
    for (j, one), (k, other) in combinations(necklaces.items(), 2):
        if len(one) == len(other) and (start := (other * 2).find(one)) >= 0:
            r = (other * 2).count("(", 0, start)
            (matching,) = matchings(instance.words[j], instance.words[k], instance.insert, r)
            return j, k, matching
    return None


def alike_as_given(instance: Instance) -> Certificate:
    """Return the "no" for groups of which two are alike, where no letter may be inserted."""
    n = len(instance.words[0])
    found = alike_pair(instance, Solution(list(range(n)), [], n))
    assert found
    j, k, matching = found
    leaf: RuleNode = {
        "rule": "alike",
        "words": [0, 1],
        "matching": matching.r,
        "scale": 1,
        "links": [],
    }
    return not_equalizable(instance.words, "", {"kind": "walks", "among": [j, k], "nodes": [leaf]})


def witness_apart(instance: Instance, equations: list[Equation], deadline: Deadline) -> Certificate:
    """Return a witness from equations whose generic solution breaks no rule, with no groups alike.

    Solutions near a large multiple of a vertex are in order, and most of them are generic enough.
    The choices are seeded.
    """
    n, m = len(instance.words[0]), len(instance.words)
    tableau = Tableau.satisfying(equations, n, m)
    rng = random.Random(0)
    for attempt in count():
        deadline.spend(n * (n + m))
        size = 2 << (attempt // _TRIES_TO_DOUBLE)
        reach = rng.randint(1, size)
        at = tableau.solution([size, *(rng.randint(0, reach) for _ in tableau.free)])
        if size > limits.WITNESS_LENGTH:
            break
        if any(p >= q for p, q in pairwise([*at.x, at.length])) or alike_pair(instance, at):
            continue
        shifts = [at.d[first] - shift for first, shift in zip(instance.firsts, at.d)]
        unit = gcd(at.length, *at.x, *shifts)
        if at.length // unit <= limits.WITNESS_LENGTH:
            x = [position // unit for position in at.x]
            placement = Placement(x, at.length // unit, [shift // unit for shift in shifts[1:]])
            if instance.forced_letters(placement):  # or a rule is broken further than was spread
                return instance.witness(placement, "walks")
    longest = limits.WITNESS_LENGTH
    raise GaveUp(f"the groups seem to stay apart, but a witness would pass {longest:,} letters")


def _necklace(instance: Instance, j: int, at: Solution) -> str:
    """Write out the banned letters of a word, each with its distance to the next."""
    word = instance.words[j]
    banned = [c for c, letter in enumerate(word) if letter not in instance.insert]
    positions = [at.x[c] for c in banned] + [at.x[c] + at.length for c in banned[:1]]
    distances = (after - before for before, after in pairwise(positions))
    return "".join(f"({ord(word[c])} {distance})" for c, distance in zip(banned, distances))
