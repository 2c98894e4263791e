"""The paper's statements on what can be equalized. Each "no" of `decide` has a refutation."""

import re
from collections.abc import Collection
from itertools import product

import z3

from binequal.decision.deadline import Deadline
from binequal.decision.equation import word_equation
from binequal.decision.instance import Instance
from binequal.decision.solver import refuting_depth, solve
from verify.claims import definitions
from verify.claims.claim import Evidence, LeftOut, Scope, claim, require

REFUTED = "The refutation is checked without a solver."
BY_Z3 = "Z3 refutes the query from the definition, and satisfies it once the letter is allowed."

_Z3_FOR_THE_EQUATION = (5, 5)


def equation_obstacle(z3_version: str) -> str | None:
    """Say why the claim on the word equation is left out with this Z3, if it is.

    >>> equation_obstacle("4.15.4.0"), equation_obstacle("5.10.0")
    ('Z3 4.15.4.0 does not finish the word equation, which needs Z3 5.5 or newer', None)
    """
    if not (found := re.match(r"(\d+)\.(\d+)", z3_version)):
        return None
    if tuple(map(int, found.groups())) >= _Z3_FOR_THE_EQUATION:
        return None
    needed = ".".join(map(str, _Z3_FOR_THE_EQUATION))
    return f"Z3 {z3_version} does not finish the word equation, which needs Z3 {needed} or newer"


def equation_note(z3_version: str, labels: Collection[str]) -> str | None:
    """Return the sentence for an audit whose claims have these labels, if it lacks that claim."""
    obstacle = equation_obstacle(z3_version)
    label = as_a_word_equation.label
    if not obstacle or not labels or label in labels:
        return None
    return f'The claim "{label}", a second opinion, was left out: {obstacle}.'


def require_a_needed_letter(scope: Scope, u: str, v: str, letter: str) -> None:
    """Require that Z3 refutes the query from the definition without this letter, and only then."""
    letters = "".join(sorted(set(u)))
    for insert in (letters.replace(letter, ""), letters):
        refuted = refuting_depth(u, v, insert, Deadline(scope.timeout)) is not None
        require(refuted == (letter not in insert), f"{u} {v}, by Z3 with the letters {insert}")


def _counts_decide(scope: Scope, letters: str, insert: str, bound: int) -> Evidence:
    """Require a "yes" exactly for equal letter counts. Unequal ones are tried up to n = 4."""
    count = 0
    for n in range(1, bound + 1):
        words = [word for word in definitions.words(letters, n) if len(word) == n]
        for u, v in product(words, repeat=2):
            if (equal := sorted(u) == sorted(v)) or n <= 4:
                require(scope.equalizable([u, v], insert) == equal, (u, v))
                count += 1
    detail = f"{count:,} checked answers over {len(letters)} letters"
    return Evidence("enumerated", bound, f"{detail}; unequal counts up to n = {min(bound, 4)}.")


@claim(
    "2.3",
    "Section 2, 012 and 021 with 1s",
    "They are not 1-cyclically equalizable.",
    coq="section_2",
)
def one_letter_fails(scope: Scope) -> Evidence:
    require(not scope.equalizable(["012", "021"], "1"), "012 021")
    return Evidence("all-lengths", detail=REFUTED)


@claim(
    "3.1",
    "Theorem 1",
    "With any letters inserted, two binary words are equalizable exactly when their weights agree.",
    "The result is due to Shinagawa and Nuida (arXiv:2507.04916), who introduced the notion.",
    coq="theorem_1",
)
def theorem_1(scope: Scope) -> Evidence:
    return _counts_decide(scope, "01", "01", min(scope.pair_length, 8))


@claim(
    "3.2",
    "Theorem 2",
    "With any letters inserted, two words are equalizable exactly when their letter counts agree.",
    "The result is due to Thongjarast, Pasiphol and Ruangwises (arXiv:2604.19504).",
    coq="parikh_theorem theorem_2",
)
def theorem_2(scope: Scope) -> Evidence:
    return _counts_decide(scope, "012", "012", scope.decide_length)


@claim(
    "9.1",
    "Section 9",
    "For two rows with equal numbers of hearts, clubs are enough; with unequal numbers, no "
    "further kinds of card help.",
    coq="section_9",
)
def cards(scope: Scope) -> Evidence:
    bound = min(scope.pair_length, 5)
    _counts_decide(scope, "♣♥", "♣♥♠♦", bound)
    return _counts_decide(scope, "♣♥", "♣", bound)


@claim(
    "9.2",
    "Section 10.2, the {1,2} claim",
    "012 and 021 are not {1,2}-equalizable.",
    coq="fixed_letter_claim",
)
def two_letters_fail(scope: Scope) -> Evidence:
    require(not scope.equalizable(["012", "021"], "12"), "012 021")
    require_a_needed_letter(scope, "012", "021", "0")
    return Evidence("all-lengths", detail=f"{REFUTED} {BY_Z3}")


@claim(
    "9.3",
    "Section 10.2, as a word equation",
    "The word equation of 012 and 021 has no solution over {1,2}, and has one over {0,1,2}.",
    "Z3 gets the definition itself, with none of our reductions, as decide --equation writes it. "
    "Its answer is a second opinion, and no certificate.",
)
def as_a_word_equation(scope: Scope) -> Evidence:
    if equation_obstacle(z3.get_version_string()):
        raise LeftOut
    for insert, solvable in (("12", False), ("012", True)):
        model = solve(word_equation(Instance(["012", "021"], insert), {}), Deadline(scope.timeout))
        require((model is not None) == solvable, f"the letters {insert}")
    return Evidence("all-lengths", detail="By Z3's solver for strings: unsat, and sat with 0.")
