"""Have Coq run Construction.v's `paper_gaps`, and compare its results with the program's.

The theorem `paper_construction` is about the function in Coq. This comparison is what connects it
to binequal/paper/, and it holds only for the pairs that were compared.
"""

import random
from collections.abc import Iterator
from itertools import product

from binequal import equalize
from binequal.decision.instance import check_timeout
from verify.proving import DEFAULT_TIMEOUT, sources
from verify.proving.batches import COMPUTE, Theorem
from verify.proving.goals import Goal, prove_goals
from verify.results.findings import Record

Pair = tuple[str, str]

# A case is two words, and the program's answer: its gaps as runs of a letter, and its offset.
_AGREES = """\
Inductive case := Case (u v : word) (gaps : list (list (nat * N))) (offset : Z).
Definition spell := flat_map (fun '(letter, count) => @repeat nat letter (N.to_nat count)).
Definition agrees '(Case u v gaps offset) : bool :=
  let placement := Construction.paper_placement u v in
  let total := Z.max (Construction.padded_length placement) 1 in
  if list_eq_dec (list_eq_dec PeanoNat.Nat.eq_dec) (Construction.paper_gaps u v) (map spell gaps)
  then (- Construction.offset placement mod total =? offset)%Z else false.
"""
_CASES_IN_A_LIST = 200  # Coq's parser recurses on the entries of a list


def compare_construction(
    *,
    every_pair_up_to: int = 6,
    sampled_up_to: int = 20,
    samples_per_length: int = 10,
    seed: int = 0,
    timeout: float = DEFAULT_TIMEOUT,
) -> Record:
    """Have Coq prove that it gets the gaps and the offset that method "paper" gets.

    The "verdict" is "verified", "failed" if some result differs, or "incomplete" if Coq did not
    finish. "covered" says on which pairs of equal weight the two were to be compared.
    """
    check_timeout(timeout)
    every = [pair for n in range(1, every_pair_up_to + 1) for pair in all_pairs(n)]
    rng, longer = random.Random(seed), range(every_pair_up_to + 1, sampled_up_to + 1)
    sample = sorted({random_pair(n, rng) for n in longer for _ in range(samples_per_length)})
    goals = [Goal({}, _agreement(every + sample))] if every or sample else []
    record = prove_goals(sources.read_sources(), goals, False, False, timeout)
    if any(goal.entry["status"] == "failed" for goal in goals):
        record["reason"] = f"paper_gaps does not agree with method paper ({record['reason']})"
    covered = {
        "every_pair_up_to": every_pair_up_to,
        "pairs": len(every),
        "sampled_up_to": max((len(u) for u, _ in sample), default=None),
        "sampled_pairs": len(sample),
        "seed": seed,
    }
    return {**record, "covered": covered}


def all_pairs(n: int) -> Iterator[Pair]:
    """Yield every pair of binary words of length `n` and equal weight.

    >>> [f"{u}/{v}" for u, v in all_pairs(2)]
    ['00/00', '01/01', '01/10', '10/01', '10/10', '11/11']
    """
    words = map("".join, product("01", repeat=n))
    return ((u, v) for u, v in product(words, repeat=2) if u.count("1") == v.count("1"))


def random_pair(n: int, rng: random.Random) -> Pair:
    """Return a random binary word of length `n`, and a random permutation of it."""
    letters = rng.choices("01", k=n)
    return "".join(letters), "".join(rng.sample(letters, n))


def _agreement(pairs: list[Pair]) -> Theorem:
    cases = [_case(u, v) for u, v in pairs]
    starts = range(0, len(cases), _CASES_IN_A_LIST)
    lists = (";\n  ".join(cases[start : start + _CASES_IN_A_LIST]) for start in starts)
    data = f"{_AGREES}Definition cases := concat [[{']; ['.join(lists)}]].\n"
    statement = "forallb agrees cases = true"
    return Theorem("construction_agrees", statement, COMPUTE, ("Construction",), data)


def _case(u: str, v: str) -> str:
    answer = equalize(u, v, "paper")
    runs = ("; ".join(f"({letter}, {count}%N)" for letter, count in gap) for gap in answer["gaps"])
    return f"Case [{'; '.join(u)}] [{'; '.join(v)}] [[{']; ['.join(runs)}]] {answer['offsets'][1]}"
