"""Have Coq prove many theorems in one run, and trace a failure to its theorem.

A generated file imports Spec.v and the standard library. It loads the other modules without Import,
so none of their names or notations can change a statement. They were compiled in earlier runs, so
all that this run prints is Coq's answer to the generated file.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate

from verify.proving.coq import (
    Coq,
    CoqCannotLoad,
    ProofError,
    ProofIncomplete,
    ProofRejected,
    one_line,
)

COMPUTE = "vm_cast_no_check (eq_refl true)."  # the kernel computes it, once, at Qed

_BATCH = 400_000  # characters in a file, unless one theorem has more
_FEW = 40  # up to this many theorems are run one by one, to see which has an assumption
_CLOSED = "Closed under the global context"
_TIMED = re.compile(r"^Chars \d+ - (\d+) .*$", re.MULTILINE)  # printed by -time per sentence
_VALUE = re.compile(r"= (.*)\n +: ")  # printed by Eval, before the type


@dataclass(frozen=True, eq=False)
class Theorem:
    """A statement and its proof, which uses these modules and the definitions in `data`."""

    name: str
    statement: str
    proof: str
    modules: tuple[str, ...]
    data: str = ""

    def __str__(self) -> str:
        theorem = f"Theorem {self.name} :\n  {self.statement}.\n"
        return f"{self.data}{theorem}Proof.\n  {self.proof}\nQed.\n\n"


def batches(theorems: Iterable[Theorem]) -> Iterator[list[Theorem]]:
    """Yield the theorems in order, in groups that are small enough for one file."""
    batch: list[Theorem] = []
    size = 0
    for theorem in theorems:
        if batch and size + len(str(theorem)) > _BATCH:
            yield batch
            batch = []
            size = 0
        batch.append(theorem)
        size += len(str(theorem))
    if batch:
        yield batch


def header(batch: list[Theorem]) -> str:
    """Return the opening of a file with these theorems."""
    modules = sorted({module for theorem in batch for module in theorem.modules})
    return (
        f"From Binequal Require {' '.join(modules)}.\n"
        "From Coq Require Import BinInt BinNat List Permutation.\n"
        "From Binequal Require Import Spec.\n"
        "Import ListNotations.\n\n"
    )


def file_text(batch: list[Theorem]) -> str:
    """Return a file that proves the theorems, and prints all that they assume."""
    # A conjunction would repeat every statement at each level of its nesting.
    uses = "".join(f"  let used := {theorem.name} in\n" for theorem in batch)
    closing = f"Definition all_theorems : True :=\n{uses}  I.\n\nPrint Assumptions all_theorems.\n"
    return header(batch) + "".join(map(str, batch)) + closing


def prove(coq: Coq, theorems: list[Theorem]) -> tuple[list[str], dict[Theorem, ProofError]]:
    """Return the compiled modules with the proved theorems, and an error for each other theorem."""
    modules: list[str] = []
    errors: dict[Theorem, ProofError] = {}
    pending = list(batches(theorems))
    while pending:
        batch = pending.pop()
        module = f"Batch{len(modules)}"
        try:
            answer = _TIMED.sub("", coq.compile(module, file_text(batch), "-time"))
        except CoqCannotLoad:
            raise
        except ProofError as error:
            if len(batch) == 1:
                errors[batch[0]] = _classified(batch[0], error)
            else:  # the theorem at which Coq stopped gets a run of its own
                i = _stopped_at(batch, error.output)
                pending += filter(None, (batch[:i], batch[i : i + 1], batch[i + 1 :]))
            continue
        if answer.split() == _CLOSED.split():
            modules.append(module)
        elif 1 < len(batch) <= _FEW:
            pending += ([theorem] for theorem in batch)
        else:
            shown = ProofRejected(f"Print Assumptions shows {one_line(answer)}")
            silent = ProofIncomplete("Coq did not answer Print Assumptions")
            errors |= dict.fromkeys(batch, shown if answer.strip() else silent)
    return modules, errors


def evaluate(coq: Coq, opening: str, terms: list[str]) -> list[str]:
    """Return the values of the terms. After a time-out or a crash, return the first few only."""
    text = opening + "".join(f"Eval vm_compute in {term}.\n" for term in terms)
    try:
        output = coq.compile("Values", text)
    except CoqCannotLoad:
        raise
    except ProofIncomplete as error:
        output = error.output
    return _VALUE.findall(output)


def _classified(theorem: Theorem, error: ProofError) -> ProofError:
    """Count a proof by computation as rejected only if its check computes to `false`."""
    if not isinstance(error, ProofRejected):
        return error
    if COMPUTE not in theorem.proof:
        return ProofRejected(f"Coq rejects it: {error}")
    if 'has type "true = true"' in str(error):
        return ProofRejected("Coq rejects it: its check computes to false")
    return ProofIncomplete(f"Coq stopped before it ran the check: {error}")


def _stopped_at(batch: list[Theorem], output: str) -> int:
    """Return the index of the first theorem that Coq did not finish, or else of the last."""
    done = max(map(int, _TIMED.findall(output)), default=0) - len(header(batch))
    ends = list(accumulate(len(str(theorem)) for theorem in batch))
    return min(bisect_right(ends, done + len("\n\n")), len(batch) - 1)
