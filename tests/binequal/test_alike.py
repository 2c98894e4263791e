"""With at most one insertable letter, a question with groups always gets its answer."""

from collections import Counter
from itertools import combinations, pairwise

import pytest
import z3

from binequal import decide
from binequal.certificate import alike_leaves
from tests.binequal.protocols import group_question
from tests.support import LONGER, cli
from tests.verify.separating import least_length
from verify import check


@pytest.mark.parametrize(
    ("words", "labels", "insert", "length"),
    [
        ("01 10", "ab", "", None),
        ("01 10", "ab", "0", None),
        ("01 10", "ab", "01", 4),
        ("01 10", "ab", "2", 3),
        ("100 010 001", "aab", "0", None),
        ("011 110 101", "abb", "2", None),
        ("11011 11101 10111 01111", "aaab", "0", None),
    ],
)
def test_known_answers(words, labels, insert, length):
    answer = decide(words.split(), insert, groups=list(labels), shortest=True)
    assert check(answer) and answer.get("length") == length
    assert length or alike_leaves(answer["refutation"])


def by_z3(words, insert, labels):
    """Decide by the matchings: two words are alike if a shift carries their banned letters."""
    n = len(words[0])
    x, length = z3.RealVector("x", n), z3.Real("L")

    def alike(u, v):
        p, q = ([c for c in range(n) if word[c] not in insert] for word in (u, v))
        ways = []
        for r in range(len(q)):
            targets = [(e, 0) for e in q[r:]] + [(e, length) for e in q[:r]]
            if [u[c] for c in p] == [v[e] for e, _ in targets]:
                shifts = [x[e] + turn - x[c] for c, (e, turn) in zip(p, targets)]
                ways.append(z3.And([shift == shifts[0] for shift in shifts]))
        return z3.Or(ways)

    solver = z3.Solver()
    solver.add(x[0] == 0, *(a < b for a, b in pairwise([*x, length])))
    if not insert:
        solver.add(length == n, *(x[c] == c for c in range(n)))
    for (u, one), (v, other) in combinations(zip(words, labels), 2):
        solver.add(alike(u, v) == (one == other))
    return {"sat": "equalizable", "unsat": "not-equalizable"}[str(solver.check())]


def test_against_z3_on_the_matchings_and_brute_force():
    seen = Counter()
    for seed in range(300 if LONGER else 100):
        words, insert, labels = group_question(seed)
        answer = decide(words, insert, groups=labels, verdict_only=True)
        assert check(answer) and answer["verdict"] == by_z3(words, insert, labels), seed
        if least_length(words, labels, insert, 3) is not None:
            assert answer["verdict"] == "equalizable"
        refutation = answer.get("refutation", {})
        seen[
            answer["verdict"], bool(alike_leaves(refutation)), len(refutation.get("nodes", [])) > 1
        ] += 1
    assert seen["equalizable", False, False] > 5
    assert min(seen["not-equalizable", True, deep] for deep in (False, True)) > 2


@pytest.mark.parametrize(
    ("question", "sentence"),
    [
        ("01 10 --groups a,b --insert=", "u (group a) and v (group b) are rotations of each other"),
        ("01 10 --groups a,b --insert 0", "u (group a) and v (group b) end up alike, whatever"),
        ("011 110 101 --groups a,b,b --insert 2", "w1 (group a) and w2 (group b) end up alike too"),
    ],
)
def test_the_text_names_the_two_rows_and_claims_no_solver(question, sentence, tmp_path):
    result = cli("decide", *question.split(), "--smt2", tmp_path / "queries")
    assert result.exit_code == 1 and sentence in result.stdout
    assert result.stdout.endswith("The checker accepts this proof. Z3 was not asked.\n")
    assert "no query was written" in result.stderr and not any(tmp_path.iterdir())
