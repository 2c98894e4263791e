"""Z3 as a second opinion on the lockstep search: the definition itself, at one length."""

from itertools import combinations, count

from binequal.decision.smtlib import _positions, joined
from binequal.decision.solver import solve
from binequal.words import alphabet


def least_by_z3(instance, deadline):
    """Return the least length of equalizable words, by asking for each length in turn."""
    lengths = count(len(instance.words[0]))
    return next(k for k in lengths if solve(fixed_length_query(instance, k), deadline))


def fixed_length_query(instance, length):
    """Ask for an insertion of exactly this length, straight from the definitions."""
    n, words = len(instance.words[0]), len(instance.words)
    yield from _positions(n, words - 1, "Int")
    yield f"(assert (and (= x0 0) (= L {length})))"
    yield from _cells(instance, length)
    for w in range(1, words):
        yield f"(assert (and (<= 0 d{w}) (< d{w} L)))"
        for shift in range(length):
            cells = [f"(= w0_{p} w{w}_{(p + shift) % length})" for p in range(length)]
            yield f"(assert (=> (= d{w} {shift}) {joined('and', cells, 'true')}))"


def _cells(instance, length):
    """Define the padded words, letter by letter."""
    n, words = len(instance.words[0]), range(len(instance.words))
    letters = [f"letter{ord(letter)}" for letter in alphabet(instance.words)]
    yield "; ww_p is the letter of padded word w at position p. Letters are named by code point."
    yield "(declare-sort Letter 0)"
    for name in [*letters, *(f"w{w}_{p}" for w in words for p in range(length))]:
        yield f"(declare-const {name} Letter)"
    yield from (f"(assert (distinct {a} {b}))" for a, b in combinations(letters, 2))
    yield "; A position that holds a column has that column's letters."
    holders = [[] for _ in range(length)]
    for j in range(n):
        options = range(j, j + length - n + 1)
        here = [f"(= x{j} {p})" for p in options]
        yield f"(assert {joined('or', here, 'false')})"
        for p, at in zip(options, here):
            cells = [f"(= w{w}_{p} letter{ord(instance.words[w][j])})" for w in words]
            yield f"(assert (=> {at} (and {' '.join(cells)})))"
            holders[p].append(at)
    yield "; Any other position has one insertable letter in all the words."
    for p, held in enumerate(holders):
        column = " ".join(f"w{w}_{p}" for w in words)
        inserted = [f"(= {column} letter{ord(letter)})" for letter in instance.usable]
        yield f"(assert {joined('or', [*held, *inserted], 'false')})"
