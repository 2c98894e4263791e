"""A query for a solver that follows from the definition of equalizability, for two words.

Suppose that an insertion puts column c at position x[c] of L, and that the padded v has at next(p)
the letter that the padded u has at p, where next(p) is p + d round the circle. At a position that
is no column, both words have one insertable letter. So a letter of u travels along the shift until
it meets a column, and v has it there. A banned letter meets one at once.

The query follows each letter for `depth` steps. At any depth, "unsat" rules out insertions of every
length. This module uses no search and reads no certificate.
"""

import json
from collections.abc import Iterator, Sequence


def definition_query(u: str, v: str, insert: str, depth: int) -> Iterator[str]:
    """Yield the lines of a whole script in SMT-LIB 2."""
    yield f"; Can inserting letters of {json.dumps(insert)} equalize these words?"
    yield f";   u = {json.dumps(u)}"
    yield f";   v = {json.dumps(v)}"
    yield '; Every such insertion satisfies all that follows, so "unsat" rules out every length.'
    yield "(set-logic QF_LRA)"
    yield from _unknowns(len(u))
    yield from _travels(u, v, insert, depth)
    yield "(check-sat)"


def full_depth(u: str, insert: str) -> int:
    """Return the depth at which words of equal letter counts are equalizable if it is "sat".

    >>> full_depth("0120", "12")
    2
    """
    return max(1, sum(letter not in insert for letter in u))


def _unknowns(n: int) -> Iterator[str]:
    """Declare the positions of `n` columns, the length and the shift."""
    x = [f"x{c}" for c in range(n)]
    yield "; The padded words have L letters, and column c is at position xc."
    yield from (f"(declare-const {name} Real)" for name in [*x, "L", "d"])
    yield f"(assert (and (= x0 0) (< {' '.join(x)} L)))"
    yield "; They are rotations: v has at (next p) the letter that u has at p."
    yield "(assert (and (<= 0 d) (< d L)))"
    yield "(define-fun next ((p Real)) Real (ite (< (+ p d) L) (+ p d) (- (+ p d) L)))"
    yield f"(define-fun column ((p Real)) Bool {joined('or', [f'(= p {name})' for name in x])})"


def _travels(u: str, v: str, insert: str, depth: int) -> Iterator[str]:
    """Assert the way of every letter of u."""
    yield "; Between the columns both words have the same inserted letter. So a letter of u travels"
    yield "; on by next until it meets a column, which is not one where v has another letter."
    yield "; A letter that may not be inserted is at once on a column where v has it."
    yield from (_travel(u, v, insert, c, depth) for c in range(len(u)))


def _travel(u: str, v: str, insert: str, c: int, depth: int) -> str:
    """Assert the first `depth` steps of the letter that u has in column c.

    >>> _travel("01", "10", "1", 0, 1)
    '(assert (let ((p (next x0))) (= p x1))) ; "0" in column 0'
    """
    if u[c] not in insert:
        formula = joined("or", [f"(= p x{e})" for e in range(len(v)) if v[e] == u[c]])
    else:
        no_clash = [f"(distinct p x{e})" for e in range(len(v)) if v[e] != u[c]]
        formula = joined("and", no_clash)
        for _ in range(depth - 1):
            onward = f"(or (column p) (let ((p (next p))) {formula}))"
            formula = joined("and", [*no_clash, onward])
    return f"(assert (let ((p (next x{c}))) {formula})) ; {json.dumps(u[c])} in column {c}"


def joined(operator: str, terms: Sequence[str], neutral: str = "true") -> str:
    """Apply an operator that the standard defines only for two or more terms."""
    if len(terms) < 2:
        return terms[0] if terms else neutral
    return f"({operator} {' '.join(terms)})"
