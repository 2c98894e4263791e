"""`decide`, with its check, beside the string solvers of Z3 and cvc5 on the same equations."""

import cvc5
import pytest
import z3

from binequal import decide
from binequal.decision.equation import word_equation
from binequal.decision.instance import Instance
from tests.benchmarks.measuring import seconds, shuffled_pair
from tests.support import COUNTEREXAMPLE
from verify import check

TIMEOUT = 5
PREPRINT = ["aabbbccca", "babcbcaca"]
GROUPS = {
    "the README's examples": [
        (["012", "021"], "12"),
        (["1001", "1010", "0101"], "1"),
        (["0110", "1010"], "0"),
        *((COUNTEREXAMPLE, insert) for insert in ("01", "02", "12")),
    ],
    "the examples of related work": [
        (["0110", "0101", "1001"], "01"),
        (["012", "021", "120"], "012"),
        (["010101", "100101", "011001", "010110"], "01"),
        *((PREPRINT, insert) for insert in ("ab", "ac", "bc", "abc")),
    ],
}


def random_questions(n):
    """Six ternary pairs that are not rotations, with one, two and three insertable letters."""
    pairs = (shuffled_pair(n, "012", seed) for seed in range(1000))
    wanted = ([u, v] for u, v in pairs if len(set(u)) == 3 and u not in v + v)
    return list(zip(wanted, ["0", "01", "012"] * 2))


GROUPS |= {f"random ternary pairs, n = {n}": random_questions(n) for n in (4, 6, 8, 12, 24)}


def by_decide(instance, _):
    answer = decide(instance.words, instance.insert, timeout=TIMEOUT)
    if not check(answer):
        return "unknown"
    return "sat" if answer["verdict"] == "equalizable" else "unsat"


def by_z3(_, query):
    solver = z3.Solver(ctx=z3.Context())
    solver.from_string(query)
    solver.set(timeout=1000 * TIMEOUT)
    return str(solver.check())


def by_cvc5(_, query):
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", str(1000 * TIMEOUT))
    solver.setOption("strings-fmf", "true")  # short strings first; without it, none is settled
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, query, "equation")
    output = ""
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(solver, parser.getSymbolManager())
    return output.split()[0]


def timed(solver, instance):
    found, query = [], "\n".join(word_equation(instance, {}))
    return seconds(lambda: found.append(solver(instance, query))), found[0]


@pytest.mark.parametrize("group", GROUPS)
def test_string_solvers(benchmark, figure, group):
    decide(shuffled_pair(30))  # loads the kernel
    instances = [Instance(*question) for question in GROUPS[group]]
    ours = benchmark.pedantic(lambda: [timed(by_decide, x) for x in instances], rounds=1)
    theirs = {"Z3": by_z3, "cvc5": by_cvc5}
    results = {name: [timed(solver, x) for x in instances] for name, solver in theirs.items()}
    for name, rows in {"decide": ours, **results}.items():
        assert all(answer in (right, "unknown") for (_, answer), (_, right) in zip(rows, ours))
        settled = sum(answer != "unknown" for _, answer in rows)
        figure(f"{group}, {name}: settled of {len(rows)} in {TIMEOUT} s each", settled)
        figure(f"{group}, {name}: seconds in all", sum(time for time, _ in rows))
