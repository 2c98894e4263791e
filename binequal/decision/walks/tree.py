"""The search: branch on a rule that the generic solution breaks, until no rule is broken."""

import random
from collections.abc import Iterator
from math import gcd
from operator import mul, sub
from typing import NamedTuple

from binequal import limits
from binequal.certificate import Node
from binequal.decision.deadline import Deadline, GaveUp
from binequal.decision.instance import Instance
from binequal.decision.walks.alike import alike_pair
from binequal.decision.walks.rules import Equation, Rule, Solution, standing_rules
from binequal.decision.walks.simplex import Tableau
from binequal.decision.walks.spreading import broken_rule
from binequal.matchings import Matching

# Equations go by number, and an equation and its negative by the same one.
Sum = dict[int, int]  # a multiplier for each of some equations
Open = list[tuple[Rule, list[int]]]  # rules, with those of their equations that might still hold


class Split(NamedTuple):
    """A rule with a refutation for each of its equations. A `Sum` contradicts the order."""

    rule: Rule
    closing: Sum  # `scale` times the equation that takes the walk to its end
    scale: int
    children: list["Split | Alike | Sum"]
    uses: set[int]  # the equations from above that the tree needs


class Alike(NamedTuple):
    """A leaf at which the equations make two words of different groups alike."""

    words: list[int]
    matching: int
    links: list[Sum]  # `scale` times each further link of the matching, less the first
    scale: int
    uses: set[int]


class Unbroken(Exception):
    """No rule is broken by the generic solution of these equations, as far as it was spread."""

    def __init__(self, equations: list[Equation]) -> None:
        self.equations = equations


class Search:
    """One search. It raises `Unbroken` if spreading over `reach` positions breaks no rule.

    With `apart`, it also ends a branch on which two groups are alike.
    """

    def __init__(
        self, instance: Instance, reach: int, effort: int, deadline: Deadline, apart: bool = False
    ) -> None:
        self.apart = apart
        self.reach = reach
        self.effort = effort
        self.deadline = deadline
        self.instance = instance
        self.words = instance.words
        self.n = len(instance.words[0])
        rng = random.Random(0)
        self.generic = [0, *(rng.getrandbits(128) for _ in range(self.n + len(self.words)))]
        self.equations: list[Equation] = []
        self.numbers: dict[Equation, int] = {}
        self.offered: dict[Rule, list[tuple[int, int]]] = {}
        self.branch: list[int] = []
        self.refuted: dict[int, Sum] = {}  # the equations that the branch rules out

    def nodes(self) -> list[Node]:
        """Return a refutation as a certificate lists it, or raise `Unbroken`."""
        rules: dict[frozenset[int], Rule] = {}
        for rule in standing_rules(self.instance):
            self.deadline.check()
            rules.setdefault(frozenset(number for number, _ in self._offers(rule)), rule)
        tableau = Tableau.unconstrained(self.n, len(self.words))
        try:
            tree = self._refute(tableau, [(rule, sorted(key)) for key, rule in rules.items()])
        except RecursionError:
            raise GaveUp("the walk search passes the limit of depth") from None
        return list(self._listed(tree, []))

    def _offers(self, rule: Rule) -> list[tuple[int, int]]:
        """Return the number and the sign of each of a rule's equations."""
        if rule not in self.offered:
            offers = self.offered[rule] = []
            for equation in rule.equations(self.words):
                key = min(equation, equation.negated())
                if key not in self.numbers:
                    self.numbers[key] = len(self.equations)
                    self.equations.append(key)
                offers.append((self.numbers[key], 1 if key == equation else -1))
            self._spend(len(offers), 10 * len(offers))
            if len(self.equations) * (25 + len(self.words)) > limits.WALK_WORK:
                raise GaveUp("the rules of the walk search pass the limit of work")
        return self.offered[rule]

    def _refute(self, tableau: Tableau, rules: Open) -> Split | Alike:
        self._spend(1, self.n**2)
        at = tableau.solution(self.generic[: len(tableau.free) + 1])
        if rule := broken_rule(self.instance, at, 0):
            return self._split(rule, tableau, at, [])
        named = {number for _, numbers in rules for number in numbers}
        holding = self._holding(named, at)
        rules = [
            (rule, [number for number in numbers if number not in self.refuted])
            for rule, numbers in rules
            if holding.isdisjoint(numbers)
        ]
        if not rules:
            if not (rule := broken_rule(self.instance, at, self.reach)):
                self.deadline.spend(self.reach * len(self.words))
                if self.apart and (pair := alike_pair(self.instance, at)):
                    return self._alike(*pair, tableau)
                raise Unbroken([self.equations[number] for number in self.branch])
            rules = [(rule, [number for number, _ in self._offers(rule)])]
        known = len(self.refuted)
        split = self._branch_on(self._narrowest(tableau, rules), tableau, at, rules)
        while len(self.refuted) > known:
            self.refuted.popitem()
        return split

    def _holding(self, numbers: set[int], at: Solution) -> set[int]:
        """Return the equations that a solution satisfies. Many share their shifts."""
        x, _, length = at
        moved: dict[tuple[int, ...], int] = {}
        holding = set()
        for number in numbers:
            c, e, shifts, z = self.equations[number]
            if shifts not in moved:
                moved[shifts] = sum(map(mul, shifts, at.d))
            if x[c] + moved[shifts] == x[e] + z * length:
                holding.add(number)
        return holding

    def _narrowest(self, tableau: Tableau, rules: Open) -> Rule:
        """Return the rule with the fewest equations that can hold, and record those that cannot."""
        possible: set[int] = set()
        best, fewest = rules[0][0], len(self.equations) + 1
        for rule, numbers in sorted(rules, key=lambda entry: len(entry[1])):
            count = len(possible.intersection(numbers))
            for number in numbers:
                if count >= fewest:
                    break
                if number in possible or number in self.refuted:
                    continue
                self._spend(1, 10 + self.n**2 // 20)
                if multipliers := tableau.refuting(self.equations[number]):
                    self.refuted[number] = _sum([*self.branch, number], multipliers)
                else:
                    possible.add(number)
                    count += 1
            if count < fewest:
                best, fewest = rule, count
        return best

    def _branch_on(self, rule: Rule, tableau: Tableau, at: Solution, rules: Open) -> Split | Alike:
        numbers = [number for number, _ in self._offers(rule)]
        trees = dict[int, Split | Alike]()
        for number in numbers:
            if number not in self.refuted and number not in trees:
                self.branch.append(number)
                trees[number] = self._refute(tableau.with_equation(self.equations[number]), rules)
                self.branch.pop()
                if number not in trees[number].uses:  # so it refutes this node, and we jump back
                    return trees[number]
        return self._split(rule, tableau, at, [trees.get(q) or self.refuted[q] for q in numbers])

    def _split(
        self, rule: Rule, tableau: Tableau, at: Solution, children: list[Split | Alike | Sum]
    ) -> Split:
        closing = {}
        if rule.end:
            equation = rule.closing(len(self.words))
            row = tableau.row(equation._replace(z=equation.value(at) // at.length))
            closing = _sum(self.branch, tableau.multipliers(row))
        uses = set(closing)
        for (number, _), child in zip(self._offers(rule), children):
            uses |= (child.keys() if isinstance(child, dict) else child.uses) - {number}
        return Split(rule, closing, tableau.scale, children, uses)

    def _alike(self, j: int, k: int, matching: Matching, tableau: Tableau) -> Alike:
        unshifted = (0,) * len(self.words)
        first, *others = (
            tableau.row(Equation(target, source, unshifted, -wraps))
            for source, target, wraps in matching.links
        )
        rows = (list(map(sub, row, first)) for row in others)
        links = [_sum(self.branch, tableau.multipliers(row)) for row in rows]
        return Alike([j, k], matching.r, links, tableau.scale, set().union(*links))

    def _spend(self, equations: int, work: int) -> None:
        self.deadline.spend(work)
        self.effort -= equations
        if self.effort < 0:
            raise GaveUp("the walk search passes the limit of work")

    def _listed(self, tree: Split | Alike | Sum, above: list[tuple[int, int]]) -> Iterator[Node]:
        def multipliers(total: Sum, unit: int) -> list[int]:
            return [sign * total.get(number, 0) // unit for number, sign in above]

        if isinstance(tree, dict):
            yield multipliers(tree, gcd(*tree.values()))
            return
        if isinstance(tree, Alike):
            unit = gcd(tree.scale, *(factor for link in tree.links for factor in link.values()))
            yield {
                "rule": "alike",
                "words": tree.words,
                "matching": tree.matching,
                "scale": tree.scale // unit,
                "links": [multipliers(link, unit) for link in tree.links],
            }
            return
        unit = gcd(tree.scale, *tree.closing.values())
        (c, j), steps, end = tree.rule
        if end:
            yield {
                "rule": "walk",
                "from": [c, j],
                "steps": list(map(list, steps)),
                "to": list(end),
                "scale": tree.scale // unit,
                "multipliers": multipliers(tree.closing, unit),
            }
        else:
            yield {"rule": "ban", "from": [c, j], "word": steps[0][0]}
        for offer, child in zip(self._offers(tree.rule), tree.children):
            yield from self._listed(child, [*above, offer])


def _sum(numbers: list[int], multipliers: list[int]) -> Sum:
    return {number: factor for number, factor in zip(numbers, multipliers) if factor}
