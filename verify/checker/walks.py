"""Check a refutation by walks: a tree of case splits whose every branch contradicts the order.

Suppose that an insertion puts column c at position x[c] of L. The padded words are rotations of one
necklace: word j has at position p the necklace's letter at p + d[j], where 0 <= d[j] < L and
d[0] = 0. So the point x[c] + d[j] has the letter words[j][c]. A step (s, t) from a point y looks at
the position y - d[s], and goes to y - d[s] + d[t]. It keeps the letter, unless it looks at a column
where words s and t differ.

Each group has a necklace of its own, and the points of word j lie on that of its group. A step
(s, t) goes from the necklace of word s to that of word t.

A rule gives equations of which one must hold, and has a child for each. The nodes come in preorder.
A branch ends where its equations contradict the order, or make two groups alike.
"""

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from verify.checker.reading import Invalid, Malformed, afford, field, items, typed


class Equation(NamedTuple):
    """x[c] - x[e] + (the sum of shifts[j] * d[j]) - z * L = 0."""

    c: int
    e: int
    shifts: list[int]
    z: int


def check_walks(nodes: list[object], words: list[str], insert: set[str], groups: list[int]) -> None:
    """Return if the nodes are a whole tree, with a contradiction at the end of each branch."""
    n, m = len(words[0]), len(words)
    afford(sum(_cost(node, n, m) for node in nodes))
    above: list[Equation] = []
    unvisited: list[Iterator[Equation]] = []  # the children to come, for each rule on the branch
    for number, node in enumerate(nodes):
        try:
            if isinstance(node, list):
                _check_leaf(_weighted_sum(node, above, n, m))
            elif field(node, "rule", str) == "alike":
                _check_alike(node, above, words, insert, groups)
            else:
                unvisited.append(_children(node, above, words, insert, groups))
        except (Invalid, Malformed) as error:
            raise type(error)(f"node {number}: {error}") from None
        while unvisited and (child := next(unvisited[-1], None)) is None:
            unvisited.pop()
        if not unvisited:
            if number + 1 < len(nodes):
                raise Invalid(f"the tree ends at node {number}, but more nodes follow")
            return
        assert child is not None
        above[len(unvisited) - 1 :] = [child]
    raise Invalid("the nodes end before every equation has its child")


def _children(
    node: object, above: list[Equation], words: list[str], insert: set[str], groups: list[int]
) -> Iterator[Equation]:
    """Check that a rule applies, and return its equations."""
    n, m = len(words[0]), len(words)
    c, j = _indices(field(node, "from", list), [n, m], '"from"')
    letter = words[j][c]
    start = [int(i == j) for i in range(m)]
    rule = field(node, "rule", str)
    if rule == "ban":
        # Word s has the letter somewhere, and it was not inserted there.
        (s,) = _indices([field(node, "word", int)], [m], '"word"')
        if letter in insert:
            raise Invalid(f"the letter {letter!r} is not banned")
        _check_group(groups, j, s)
        start[s] -= 1
        return _looking_at(c, start, [e for e in range(n) if words[s][e] == letter])
    if rule != "walk":
        raise Malformed(f"no rule is called {rule[:40]!r}")
    # The walk ends on another letter, so one of its steps is the first to change the letter.
    looks = []
    point = start
    last = j  # the word on whose necklace the walk is
    for step in field(node, "steps", list):
        s, t = _indices(step, [m, m], "a step")
        _check_group(groups, last, s)
        last = t
        point[s] -= 1
        looks.append((point.copy(), [e for e in range(n) if words[s][e] == letter != words[t][e]]))
        point[t] += 1
    e, k = _indices(field(node, "to", list), [n, m], '"to"')
    _check_group(groups, last, k)
    if words[k][e] == letter:
        raise Invalid("the walk ends on the letter on which it starts")
    point[k] -= 1
    # Scaled, the difference of the two points must be a sum of equations, up to whole turns.
    scale = field(node, "scale", int)
    multipliers = items(node, "multipliers", int)
    x, d, turns = _weighted_sum([*multipliers, -scale], [*above, Equation(c, e, point, 0)], n, m)
    if scale <= 0 or any(x) or any(d) or turns % scale:
        raise Invalid("the equations above do not take the walk to its stated end")
    return (child for shifts, columns in looks for child in _looking_at(c, shifts, columns))


def _check_alike(
    node: object, above: list[Equation], words: list[str], insert: set[str], groups: list[int]
) -> None:
    """Require that one shift carries the banned letters of a word onto those of another group's.

    Every other position has the one insertable letter, so the two padded words are alike.
    """
    n, m = len(words[0]), len(words)
    j, k = _indices(field(node, "words", list), [m, m], '"words"')
    if groups[j] == groups[k]:
        raise Invalid(f"words {j} and {k} are in one group, so they may be alike")
    if len(insert) > 1:
        raise Invalid("a second insertable letter could keep the two words apart")
    p, q = ([c for c in range(n) if words[i][c] not in insert] for i in (j, k))
    (r,) = _indices([field(node, "matching", int)], [len(q)], '"matching"')
    q = q[r:] + q[:r]
    if [words[j][c] for c in p] != [words[k][e] for e in q]:
        raise Invalid(f"matching {r} does not carry each banned letter onto an equal one")
    # Each link must be as long as the first, up to whole turns. With no letter, nothing can move.
    first, *others = (Equation(e, c, [0] * m, 0) for c, e in zip(p, q))
    scale = field(node, "scale", int)
    links = items(node, "links", list)
    if scale <= 0 or len(links) != (len(others) if insert else 0):
        raise Invalid('it needs a positive "scale", and multipliers for each link that can move')
    for multipliers, link in zip(links, others):
        x, d, turns = _weighted_sum([*multipliers, -scale, scale], [*above, link, first], n, m)
        if any(x) or any(d) or turns % scale:
            raise Invalid("the equations above do not move all the banned letters equally far")


def _check_group(groups: list[int], j: int, k: int) -> None:
    if groups[j] != groups[k]:
        raise Invalid(f"it takes a point of word {j} for one of word {k}, in another group")


def _looking_at(c: int, shifts: list[int], columns: list[int]) -> Iterator[Equation]:
    """Yield each way for x[c] + (the sum of shifts[j] * d[j]) to be one of the columns modulo L."""
    least = sum(shift for shift in shifts[1:] if shift < 0)
    most = sum(shift for shift in shifts[1:] if shift > 0)
    for e in columns:
        low, high = least + 1 - (c < e), most - 1 + (c > e)
        if c == e:  # the sum can be 0, and only 0 can be at an end of its range
            low, high = min(low, 0), max(high, 0)
        yield from (Equation(c, e, shifts, z) for z in range(low, high + 1))


def _weighted_sum(
    multipliers: list[object] | list[int], equations: list[Equation], n: int, m: int
) -> tuple[list[int], list[int], int]:
    """Return the coefficients of the x, of d[1:], and of L in a sum of equations."""
    if len(multipliers) != len(equations):
        raise Invalid("there must be one multiplier for each equation above it")
    x = [0] * n
    d = [0] * m
    turns = 0
    for entry, equation in zip(multipliers, equations):
        if multiplier := typed(entry, int, "a multiplier"):
            x[equation.c] += multiplier
            x[equation.e] -= multiplier
            d = [total + multiplier * shift for total, shift in zip(d, equation.shifts)]
            turns -= multiplier * equation.z
    return x, d[1:], turns


def _check_leaf(total: tuple[list[int], list[int], int]) -> None:
    """The sum is 0 by the equations, and must be positive by the order.

    Write each d[j] that has a negative coefficient as L - (L - d[j]), and then L and the x in the
    gaps x[c + 1] - x[c], where x[n] = x[0] + L. What is left are multiples of the gaps and of the
    L - d[j], which are positive, and of the other d[j], which are not negative.
    """
    x, d, turns = total
    falling = sum(coefficient for coefficient in d if coefficient < 0)
    on_gaps = [turns + falling - before for before in accumulate(x)]
    if not (falling or any(on_gaps)) or min(on_gaps) < 0:
        raise Invalid("this sum of the equations does not contradict the order")


def _indices(value: object, bounds: list[int], name: str) -> list[int]:
    found = [typed(entry, int, f"each entry of {name}") for entry in typed(value, list, name)]
    if len(found) != len(bounds) or not all(0 <= i < bound for i, bound in zip(found, bounds)):
        raise Malformed(f"{name} names a column or a word that is not there")
    return found


def _cost(node: object, n: int, m: int) -> int:
    if isinstance(node, list):
        return n + m * len(node)
    sums = sum(_cost(row, n, m) for row in _listed(node, "links") if isinstance(row, list))
    return (n + m) * (m + 2 * len(_listed(node, "steps"))) + sums


def _listed(node: object, key: str) -> list[object]:
    value = node.get(key) if isinstance(node, dict) else None
    return value if isinstance(value, list) else []
