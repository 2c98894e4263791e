"""The statements that Z3 proves for all words of each length."""

from collections.abc import Iterator
from itertools import accumulate

from z3 import And, Bool, BoolVal, If, Implies, Int, Not, Or, Sum

from verify.claims.claim import Evidence, Scope, claim
from verify.claims.prover import Formula, Obligation, prove


class Pair:
    """Two symbolic binary words and their encoding. Every word over ABXO encodes one pair."""

    def __init__(self, n: int) -> None:
        self.n = n
        self.definitions: list[Formula] = []
        self.u, self.v = ([Bool(f"{name}{i}") for i in range(n)] for name in "uv")
        self.letters = [
            {"A": And(Not(u), v), "B": And(u, Not(v)), "X": And(u, v), "O": And(Not(u), Not(v))}
            for u, v in zip(self.u, self.v)
        ]

    def has(self, i: int, letters: str) -> Formula:
        """The encoding has one of these letters at index i, cyclically."""
        return Or([self.letters[i % self.n][letter] for letter in letters])

    def ones_where(self, name: str, conditions: list[Formula]) -> list[Formula]:
        """Define an integer for each condition: 1 if it holds, else 0."""
        values = [Int(f"{name}_{i}") for i in range(len(conditions))]
        for value, condition in zip(values, conditions):
            self.definitions += [value >= 0, value <= 1, (value >= 1) == condition]
        return values

    def ones_at(self, letter: str) -> list[Formula]:
        return self.ones_where(letter, [self.has(i, letter) for i in range(self.n)])

    def maps(self, sources: str, targets: str, d: int) -> Formula:
        """Each of the letters `sources` has one of `targets` d places on."""
        return And([Implies(self.has(i, sources), self.has(i + d, targets)) for i in range(self.n)])

    def shift_compatible(self, d: int) -> Formula:
        return And(self.maps("AX", "XB", d), self.maps("BO", "AO", d))


@claim(
    "4.1.1",
    "Proposition 1",
    "Two words have equal weight exactly when their encoding has as many As as Bs.",
    coq="proposition_1",
)
def proposition_1(scope: Scope) -> Evidence:
    def obligations(n: int) -> Iterator[Obligation]:
        s = Pair(n)
        u, v = s.ones_where("u", s.u), s.ones_where("v", s.v)
        a, b, x = map(s.ones_at, "ABX")
        equal = Sum(u) == Sum(v)
        lemmas = [And(u[i] == b[i] + x[i], v[i] == a[i] + x[i]) for i in range(n)]
        claimed, wrong = equal == (Sum(a) == Sum(b)), equal == (Sum(a) == Sum(x))
        yield Obligation(f"n = {n}", s.definitions, claimed, wrong, lemmas)

    return prove(obligations, scope, "equal weight means as many As as Xs")


@claim(
    "4.1.3",
    "Proposition 2",
    "The second word is the first shifted by d exactly when the encoding is shift-compatible "
    "with offset -d.",
    coq="proposition_2",
)
def proposition_2(scope: Scope) -> Evidence:
    def obligations(n: int) -> Iterator[Obligation]:
        s = Pair(n)
        for d in range(n):
            shift = And([s.u[i] == s.v[(i + d) % n] for i in range(n)])
            claimed, wrong = shift == s.shift_compatible(-d), shift == s.shift_compatible(d)
            yield Obligation(f"n = {n}, d = {d}", [], claimed, wrong)

    return prove(obligations, scope, "the offset keeps its sign")


@claim(
    "5.2.1",
    "Lemma 1",
    "Every AB-sequence has a valley.",
    "The paper takes n to be positive. The empty word has no index, and so no valley.",
    coq="lemma_1",
)
def lemma_1(scope: Scope) -> Evidence:
    def obligations(n: int) -> Iterator[Obligation]:
        if n % 2:
            return
        steps = [Int(f"step{i}") for i in range(n)]  # 1 for A, -1 for B
        hypotheses = [*(Or(step == 1, step == -1) for step in steps), Sum(steps) == 0]
        prefixes = [list(accumulate(steps[a:] + steps[:a]))[:-1] for a in range(n)]
        valley = [And([excess >= 0 for excess in prefixes[a]]) for a in range(n)]
        # The paper's proof: an index where f is least is a valley.
        f = [0, *prefixes[0]]
        least = [Int(f"least{i}") for i in range(n)]
        hypotheses.append(least[0] == 0)
        lemmas = []
        for i in range(1, n):
            hypotheses.append(least[i] == If(f[i] < least[i - 1], f[i], least[i - 1]))
            lemmas.append(And([least[i] <= f[j] for j in range(i + 1)]))
            lemmas.append(Or([least[i] >= f[j] for j in range(i + 1)]))
        lemmas += [Implies(least[-1] >= f[a], valley[a]) for a in range(n)]
        yield Obligation(f"n = {n}", hypotheses, Or(valley), valley[0], lemmas)

    return prove(obligations, scope, "index 0 is always a valley")


@claim(
    "5.3.1",
    "Theorem 5",
    "From a valley, pairing the k-th A with the k-th B (Algorithm 1) gives interleaving arcs.",
    coq="theorem_5",
)
def theorem_5(scope: Scope) -> Evidence:
    def obligations(n: int) -> Iterator[Obligation]:
        if n % 2:
            return
        is_a = [Bool(f"A{i}") for i in range(n)]
        arcs = range(n // 2)
        false = BoolVal(False)
        count = [{0: BoolVal(True)}]  # count[i][k]: the first i letters have exactly k As
        for i in range(n):
            old = count[i]
            count.append(
                {k: If(is_a[i], old.get(k - 1, false), old.get(k, false)) for k in range(i + 2)}
            )
        start = [[And(is_a[i], count[i].get(k, false)) for i in range(n)] for k in arcs]
        end = [[And(Not(is_a[j]), count[j].get(j - k, false)) for j in range(n)] for k in arcs]
        valley = [Not(count[i][k]) for i in range(n) for k in range(i + 1) if 2 * k < i]

        def before(first: list[Formula], second: list[Formula]) -> Formula:
            return And([Implies(first[i], Not(Or(second[: i + 1]))) for i in range(n)])

        interleaving = [
            *(And(Or(start[k]), Or(end[k]), before(start[k], end[k])) for k in arcs),
            *(And(before(start[k - 1], start[k]), before(end[k - 1], end[k])) for k in arcs[1:]),
            *(is_a[i] == Or([start[k][i] for k in arcs]) for i in range(n)),
            *(Not(is_a[j]) == Or([end[k][j] for k in arcs]) for j in range(n)),
        ]
        apart = And([before(end[k - 1], start[k]) for k in arcs[1:]])
        yield Obligation(f"n = {n}", [count[n][n // 2], *valley], And(interleaving), apart)

    return prove(obligations, scope, "each arc ends before the next starts")


@claim(
    "5.3.2",
    "Theorem 6",
    "An ABO-sequence with interleaving arcs, all of size d, is shift-compatible with offset d.",
    coq="theorem_6",
)
def theorem_6(scope: Scope) -> Evidence:
    def obligations(n: int) -> Iterator[Obligation]:
        for d in range(1, n + 1):
            s = Pair(n)
            # Arcs of one size are given by their starts, and (ii) then holds automatically.
            start = [Bool(f"start{i}") if i + d < n else BoolVal(False) for i in range(n)]
            a = s.ones_at("A")
            b = s.ones_at("B")
            arcs = s.ones_where("arc", start)
            hypotheses = [
                *s.definitions,
                *(Not(s.has(i, "X")) for i in range(n)),
                Sum(a) == Sum(b),
                2 * Sum(arcs) == Sum(a) + Sum(b),
                *(Implies(s.has(i, "A"), start[i]) for i in range(n)),
                *(Implies(s.has(j, "B"), start[j - d]) for j in range(n)),
            ]
            lemmas = [
                And([And(a[i] <= arcs[i], b[i] <= arcs[i - d]) for i in range(n)]),
                And([And(a[i] >= arcs[i], b[i] >= arcs[i - d]) for i in range(n)]),
            ]
            claimed, wrong = s.shift_compatible(d), s.shift_compatible(d + 1)
            yield Obligation(f"n = {n}, d = {d}", hypotheses, claimed, wrong, lemmas)

    return prove(obligations, scope, "it is shift-compatible with offset d + 1")


@claim(
    "6.1",
    "Theorem 9",
    "In an ABXO-sequence, the first condition of shift-compatibility implies the second.",
    coq="theorem_9",
)
def theorem_9(scope: Scope) -> Evidence:
    def obligations(n: int) -> Iterator[Obligation]:
        s = Pair(n)
        a, b, x = map(s.ones_at, "ABX")
        for d in range(1, n + 1):
            hypotheses = [*s.definitions, Sum(a) == Sum(b), s.maps("AX", "XB", d)]
            sides = [(a[i - d] + x[i - d], b[i] + x[i]) for i in range(n)]
            lemmas = [And([p <= q for p, q in sides]), And([p >= q for p, q in sides])]
            claimed, wrong = s.shift_compatible(d), s.maps("A", "B", d)
            yield Obligation(f"n = {n}, d = {d}", hypotheses, claimed, wrong, lemmas)

    return prove(obligations, scope, "every A goes to a B")
