"""Have Coq run Construction.v's `paper_gaps`, and compare its results with the program's.

The theorem `paper_construction` is about the function in Coq. This comparison is what connects it
to binequal/paper/, and it holds only for the pairs that were compared.
"""

import random

from binequal import equalize
from verify.proving import DEFAULT_TIMEOUT, sources
from verify.proving.batches import COMPUTE, Theorem
from verify.proving.goals import Goal, prove_goals
from verify.schema.proofs import CoqRun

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


def compare_construction(pairs: list[Pair]) -> CoqRun:
    """Have Coq prove that on these pairs it gets the gaps and the offset of method "paper".

    The verdict is "failed" if some result differs, and "incomplete" if Coq did not finish.
    """
    goals = [Goal.named("construction_agrees", None, _agreement(pairs))] if pairs else []
    record = prove_goals(sources.read_sources(), goals, False, False, DEFAULT_TIMEOUT)
    if any(goal.entry["status"] == "failed" for goal in goals):
        record["reason"] = f"paper_gaps does not agree with method paper ({record['reason']})"
    return record


def sampled_pairs(lengths: range, each: int) -> list[Pair]:
    """Return a seeded sample of random words, each with a random permutation of it."""
    rng = random.Random(0)
    words = [rng.choices("01", k=n) for n in lengths for _ in range(each)]
    return sorted({("".join(u), "".join(rng.sample(u, len(u)))) for u in words})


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
