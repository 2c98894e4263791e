"""The questions put to a solver, as lines of standard SMT-LIB 2.

The text that Z3 answers is the text that is exported. Letters appear only as numbers, and in
comments as JSON strings, so no letter can change a query's meaning.
"""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from binequal.certificate import Case, Certificate
from binequal.decision.instance import Instance
from binequal.decision.rigid import searched_rows
from binequal.decision.walks.rules import Equation, Rule
from binequal.matchings import Matching, matchings, named_matchings

Lines = Iterator[str]


def total(terms: Sequence[str]) -> str:
    """Return the sum of any number of terms."""
    return _joined("+", terms, "0")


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
        yield "(assert (or false false"
        for matching in matchings(u, v, instance.usable):
            if matching.mismatch(u, v) is None:
                yield _joined("and", _links(matching, w), "true")
        yield "))"


def refutation_queries(certificate: Certificate) -> Iterator[tuple[str, Lines]]:
    """Yield a named query for each case of a "no". Each must be unsatisfiable."""
    refutation = certificate["refutation"]
    if refutation["kind"] == "counts":
        yield "counts", _script(certificate, _counts(certificate))
        return
    words = [certificate["words"][j] for j in refutation["among"]]
    if refutation["kind"] == "walks":
        for number, body in enumerate(_branches(words, refutation["nodes"])):
            yield f"walks-{number}", _script(certificate, body)
        return
    for case in refutation["cases"]:
        name = "matching-" + "-".join(map(str, case["matching"]))
        yield name, _script(certificate, _case(words, certificate["insert"], case))


def _script(certificate: Certificate, body: Lines) -> Lines:
    yield f"; Can inserting letters of {json.dumps(certificate['insert'])} equalize these words?"
    if labels := certificate.get("groups"):
        yield "; Only the words of each group need become rotations of each other."
        for word, label in zip(certificate["words"], labels):
            yield f";   {json.dumps(word)} in group {json.dumps(label)}"
    else:
        yield from (f";   {json.dumps(word)}" for word in certificate["words"])
    yield '; This file asks for one case, and "unsat" rules that case out.'
    yield "(set-logic QF_LIA)"
    yield from body
    yield "(check-sat)"


def _counts(certificate: Certificate) -> Lines:
    letter = certificate["refutation"]["letter"]
    yield f"; Rotations of each other have the letter {json.dumps(letter)} equally often."
    yield "(declare-const inserted Int)"
    instance = Instance(certificate["words"], certificate["insert"], certificate.get("groups"))
    for members in instance.members:
        counts = [f"(+ {instance.words[j].count(letter)} inserted)" for j in members]
        if len(counts) > 1:
            yield f"(assert (= {' '.join(counts)}))"


def _case(words: list[str], insert: str, case: Case) -> Lines:
    chosen = named_matchings(words, insert, case["matching"])
    u = words[0]
    v = words[len(chosen)]
    matching = chosen[-1]
    yield f"; The case: matchings {case['matching']} of {json.dumps(words[: len(chosen) + 1])}."
    if case["reason"] == "letters":
        yield "; Each banned letter must land on an equal letter. Letters are their code points."
        for i, j, _ in matching.links:
            yield f"(assert (= {ord(u[i])} {ord(v[j])})) ; column {i} lands on column {j}"
    elif case["reason"] == "order":
        yield from order_query(chosen, "Int")
    else:
        yield from rigid_query(Instance([u, v], insert), matching)


def _branches(words: list[str], nodes: list[Any]) -> Iterator[Lines]:
    """Yield a query for each subtree of the first rule, and one that the rule applies."""
    rest = iter(nodes)

    def failing(node: Any, above: list[Equation]) -> str:
        """Say that a walk does not get to its end. The multipliers tell after how many turns."""
        if node["rule"] == "ban":
            return "false"
        turns = sum(k * equation.z for k, equation in zip(node["multipliers"], above))
        closing = Rule.of(node).closing(len(words))
        return f"(not {_equation(closing._replace(z=turns // node['scale']))})"

    def branch(above: list[Equation]) -> Lines:
        if isinstance(node := next(rest), list):
            yield _equation(above[-1])
            return
        yield f"(and {_equation(above[-1])} (or false {failing(node, above)}"
        for equation in Rule.of(node).equations(words):
            yield from branch([*above, equation])
        yield "))"

    def query(formula: list[str]) -> Lines:
        yield f"; Of {json.dumps(words)}, word j is its necklace read from its position dj."
        yield from _positions(len(words[0]), len(words) - 1, "Int")
        yield from (f"(assert (and (<= 0 d{j}) (< d{j} L)))" for j in range(1, len(words)))
        yield "; Where a walk between two letters gets to its end, one of its steps meets a column;"
        yield "; and a banned letter is at a column in every word. These are the ways, as a tree."
        yield from ("(assert", *formula, ")")

    root = next(rest)
    for equation in Rule.of(root).equations(words):
        yield query(list(branch([equation])))
    yield query([failing(root, [])])


def _equation(equation: Equation) -> str:
    c, e, shifts, z = equation
    terms = [*((k, f"d{j}") for j, k in enumerate(shifts)), (-z, "L")]
    left, right = (
        [name if k == sign else f"(* {k * sign} {name})" for k, name in terms if k * sign > 0]
        for sign in (1, -1)
    )
    return f"(= {total([f'x{c}', *left])} {total([f'x{e}', *right])})"


def rigid_query(instance: Instance, matching: Matching) -> Lines:
    """Ask for an insertion under a matching with a cycle, at the one length that need be tried."""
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
    yield "; meets a column, its own at the latest. There the second word must have that letter."
    yield "; Columns with one insertable letter in both words count as inserted places."
    # Two columns are in one orbit exactly when they are equally far past the starts of their rows.
    starts = {column: rank * n for rank, column in enumerate(sorted(cycle))}
    base = {j: starts[c] - (length if j < c else 0) for c, row in zip(cycle, grid) for j in row}
    for t, row in enumerate(grid):
        for i in (i for i in row if u[i] in instance.usable):
            formula = "false"
            for ahead in filter(None, reversed(grid[t + 1 :] + grid[:t])):
                meets = {j: f"(= (- x{j} x{i}) {_number(base[j] - base[i])})" for j in ahead}
                right = _joined("or", [meets[j] for j in ahead if v[j] == u[i]], "false")
                wrong = _joined("or", [meets[j] for j in ahead if v[j] != u[i]], "false")
                formula = f"(or {right} (and (not {wrong}) {formula}))"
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


def _joined(operator: str, terms: Sequence[str], neutral: str) -> str:
    """Apply an operator that the standard defines only for two or more terms."""
    if len(terms) < 2:
        return terms[0] if terms else neutral
    return f"({operator} {' '.join(terms)})"
