"""The questions put to a solver, as lines of standard SMT-LIB 2.

The text that Z3 answers is the text that is exported. Letters appear only as numbers, and in
comments as JSON strings, so no letter can change a query's meaning.
"""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from binequal.certificate import Case, Certificate, alike_leaves
from binequal.decision.definition import joined
from binequal.decision.instance import Instance
from binequal.decision.rigid import searched_rows
from binequal.decision.walks.rules import Equation, Rule
from binequal.matchings import Matching, matchings, named_matchings

Lines = Iterator[str]


def total(terms: Sequence[str]) -> str:
    """Return the sum of any number of terms."""
    return joined("+", terms, "0")


def order_query(chosen: Sequence[Matching], sort: str) -> Lines:
    """Ask for positions that obey one matching for each further word."""
    yield from _positions(chosen[0].n, len(chosen), sort)
    for w, matching in enumerate(chosen, 1):
        yield f"; The shift d{w} carries each banned letter along matching {matching.r}."
        yield from (f"(assert {link})" for link in _links(matching, w))


def unbounded_query(instance: Instance, below: int) -> Lines:
    """Ask for an insertion of the one usable letter, of any length less than `below`."""
    u, *others = instance.words
    yield from _positions(len(u), len(others), "Int")
    yield "(assert (= x0 0))"
    yield f"(assert (< L {below}))"
    for w, v in enumerate(others, 1):
        agreeing = (f for f in matchings(u, v, instance.usable) if f.mismatch(u, v) is None)
        yield f"(assert {joined('or', [joined('and', _links(f, w)) for f in agreeing], 'false')})"


def refutation_queries(certificate: Certificate) -> Iterator[tuple[str, Lines]]:
    """Yield a named query for each case of a "no". Each must be unsatisfiable.

    There is none for a tree that needs the groups to stay apart.
    """
    refutation = certificate["refutation"]
    if refutation["kind"] == "counts":
        yield "counts", _script(certificate, _counts(certificate))
        return
    words = [certificate["words"][j] for j in refutation["among"]]
    if refutation["kind"] == "matchings":
        for case in refutation["cases"]:
            name = "matching-" + "-".join(map(str, case["matching"]))
            yield name, _script(certificate, _case(words, certificate["insert"], case))
    elif not alike_leaves(refutation):
        for number, body in enumerate(_branches(words, refutation["nodes"])):
            yield f"walks-{number}", _script(certificate, body)


def _script(certificate: Certificate, body: Lines) -> Lines:
    yield f"; Can inserting letters of {json.dumps(certificate['insert'])} equalize these words?"
    if labels := certificate.get("groups"):
        yield "; Only the words of each group need become rotations of each other."
        for word, label in zip(certificate["words"], labels):
            yield f";   {json.dumps(word)} in group {json.dumps(label)}"
    else:
        yield from (f";   {json.dumps(word)}" for word in certificate["words"])
    yield '; This file asks for one case, and "unsat" rules that case out.'
    yield from body
    yield "(check-sat)"


def _counts(certificate: Certificate) -> Lines:
    letter = certificate["refutation"]["letter"]
    yield "(set-logic QF_LIA)"
    yield f"; Padded word j has the letter {json.dumps(letter)} countj times."
    yield "(declare-const inserted Int)"
    instance = Instance(certificate["words"], certificate["insert"], certificate.get("groups"))
    for j, word in enumerate(instance.words):
        yield f"(declare-const count{j} Int)"
        yield f"(assert (= count{j} (+ {word.count(letter)} inserted)))"
    yield "; Rotations of each other have it equally often."
    for j, first in enumerate(instance.firsts):
        if j != first:
            yield f"(assert (= count{j} count{first}))"


def _case(words: list[str], insert: str, case: Case) -> Lines:
    chosen = named_matchings(words, insert, case["matching"])
    u = words[0]
    v = words[len(chosen)]
    yield f"; The case: matchings {case['matching']} of {json.dumps(words[: len(chosen) + 1])}."
    if case["reason"] == "order":
        yield "(set-logic QF_LIA)"
        yield from order_query(chosen, "Int")
        return
    yield "; The first of those words is u, and the last is v."
    if case["reason"] == "letters":
        yield "(set-logic QF_UFLIA)"
        yield from _landing(u, v, chosen[-1], case["column"])
    else:
        yield "(set-logic QF_LIA)"
        yield from rigid_query(Instance([u, v], insert), chosen[-1])


def _landing(u: str, v: str, matching: Matching, c: int) -> Lines:
    """Ask for padded words in which the matching carries the letter of one column onto itself."""
    e = next(target for source, target, _ in matching.links if source == c)
    yield "; The padded words give each position a code point, and next is the shift."
    yield from (f"(declare-fun {name} (Int) Int)" for name in ("u", "v", "next"))
    yield from (f"(declare-const x{column} Int)" for column in sorted({c, e}))
    yield f"(assert (= (u x{c}) {ord(u[c])})) ; {json.dumps(u[c])} in column {c}"
    yield f"(assert (= (v x{e}) {ord(v[e])})) ; {json.dumps(v[e])} in column {e}"
    yield f"(assert (= (next x{c}) x{e})) ; by matching {matching.r}"
    yield f"(assert (= (v (next x{c})) (u x{c}))) ; as the padded words are rotations"


def _branches(words: list[str], nodes: list[Any]) -> Iterator[Lines]:
    """Yield a query for each subtree of the first rule."""
    rest = iter(nodes)

    def missing(node: Any, above: list[Equation]) -> list[str]:
        """Say that a walk does not get to its end, unless it does so whatever the positions are.

        The multipliers tell after how many turns.
        """
        if node["rule"] == "ban":
            return []
        turns = sum(k * equation.z for k, equation in zip(node["multipliers"], above))
        closing = Rule.of(node).closing(len(words))._replace(z=turns // node["scale"])
        if closing.c == closing.e and not any(closing.shifts) and not closing.z:
            return []
        return [f"(not {_equation(closing)})"]

    def branch(above: list[Equation]) -> str:
        if isinstance(node := next(rest), list):
            return _equation(above[-1])
        ways = missing(node, above)
        ways += [branch([*above, equation]) for equation in Rule.of(node).equations(words)]
        return joined("and", [_equation(above[-1]), joined("or", ways, "false")])

    def query(formula: str) -> Lines:
        yield "(set-logic QF_LIA)"
        yield f"; Of {json.dumps(words)}, word j is its necklace read from its position dj."
        yield from _positions(len(words[0]), len(words) - 1, "Int")
        yield from (f"(assert (and (<= 0 d{j}) (< d{j} L)))" for j in range(1, len(words)))
        yield "; Where a walk between two letters gets to its end, one of its steps meets a column;"
        yield "; and a banned letter is at a column in every word. These are the ways, as a tree."
        yield f"(assert {formula})"

    root = next(rest)
    for equation in Rule.of(root).equations(words):
        yield query(branch([equation]))
    yield from map(query, missing(root, []))


def _equation(equation: Equation) -> str:
    c, e, shifts, z = equation
    terms = [*((k, f"d{j}") for j, k in enumerate(shifts)), (-z, "L")]
    left, right = (
        [name if k == sign else f"(* {k * sign} {name})" for k, name in terms if k * sign > 0]
        for sign in (1, -1)
    )
    return f"(= {total([f'x{c}', *left])} {total([f'x{e}', *right])})"


def rigid_query(instance: Instance, matching: Matching) -> Lines:
    """Ask for an insertion under a matching with a cycle, at the one length that need be tried.

    The letters travel as in the query from the definition. But each step here has a constant
    length and one row of columns to meet, without which Z3 rarely finishes words of 80 letters.
    """
    u, v = instance.words
    n = matching.n
    cycle = matching.cycle
    turns = next(chain.turns[-1] for chain in matching.chains if chain.is_cycle)
    length = len(cycle) * n
    grid = searched_rows(instance, cycle)
    yield from order_query([matching], "Int")
    yield f"; Columns {cycle} are a whole orbit of the shift. Orbits of inserted letters alone can"
    yield f"; be deleted or added, so a solution of any length gives one with {n} orbits."
    yield f"(assert (and (= L {length}) (= d1 {turns * n})))"
    yield "; An insertable letter of the first word is shifted on through inserted places, until it"
    yield "; meets a column. There the second word must have that letter, so it is not its own."
    yield "; Columns with one insertable letter in both words count as inserted places."
    # Two columns are in one orbit exactly when they are equally far past the starts of their rows.
    starts = {column: rank * n for rank, column in enumerate(sorted(cycle))}
    base = {j: starts[c] - (length if j < c else 0) for c, row in zip(cycle, grid) for j in row}
    does_not_return = f"(distinct (* {len(cycle)} d1) (* {turns} L))"
    for t, row in enumerate(grid):
        for i in (i for i in row if u[i] in instance.usable):
            formula = does_not_return
            for ahead in reversed(grid[t + 1 :] + grid[:t]):
                meets = {j: f"(= (- x{j} x{i}) {_number(base[j] - base[i])})" for j in ahead}
                misses = [f"(not {meets[j]})" for j in ahead if v[j] != u[i]]
                lands = [meets[j] for j in ahead if v[j] == u[i]]
                formula = joined("or", [*lands, joined("and", [*misses, formula])])
            yield f"(assert {formula}) ; the letter {json.dumps(u[i])} of column {i}"


def _positions(n: int, shifts: int, sort: str) -> Lines:
    yield "; Column j sits at position xj of the padded words, which have L letters."
    for name in [*(f"x{j}" for j in range(n)), "L", *(f"d{w + 1}" for w in range(shifts))]:
        yield f"(declare-const {name} {sort})"
    yield from (f"(assert (<= (+ x{j} 1) x{j + 1}))" for j in range(n - 1))
    yield f"(assert (<= (+ x{n - 1} 1) (+ x0 L)))"


def _links(matching: Matching, w: int) -> list[str]:
    return [
        f"(= {f'(+ x{j} L)' if wraps else f'x{j}'} (+ x{i} d{w}))" for i, j, wraps in matching.links
    ]


def _number(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"
