"""The three steps of a decision: find the verdict, shorten a witness, and prove it least.

In each step the procedures of the schedule take turns, and go on from where they stopped.
"""

from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from functools import partial
from typing import Any

from binequal import limits
from binequal.certificate import Certificate, not_equalizable, unknown
from binequal.decision.instance import Deadline, GaveUp, Instance, OutOfReach, OutOfTime
from binequal.decision.loading import in_time
from binequal.decision.lockstep import Lockstep
from binequal.decision.reduction import Reduction
from binequal.decision.schedule import SCHEDULE, Bounds, Row
from binequal.decision.solver import confirm
from binequal.decision.turns import Task, Turns
from binequal.decision.walks import with_fewer_words
from binequal.potentials import certified

_BEFORE_LEAST = 50_000  # the work of each procedure for shortening, if the third step follows


def settle(instance: Instance, shortest: bool, timeout: float) -> Certificate:
    """Return a "yes" or a "no", or "unknown" at a limit of time or work."""
    with closing(Turns(timeout)) as deadline:
        answer = Decision(instance, shortest, deadline).answer()
    if instance.groups:
        answer = {**answer, "groups": list(instance.groups)}
    if answer["verdict"] == "not-equalizable":
        # The refutation is a proof as it stands, so Z3 gets only a short time to confirm it.
        patience = min(max(limits.CONFIRMATION_SECONDS, deadline.spent()), deadline.left())
        return {**answer, "confirmed": confirm(answer, Deadline(patience))}
    return answer


class Decision:
    """The procedures at work on one instance, and what they have found."""

    def __init__(self, given: Instance, shortest: bool, deadline: Turns) -> None:
        self.given = given
        self.shortest = shortest
        self.deadline = deadline
        self.distinct = given.only(given.distinct)
        self.reduction = Reduction(self.distinct, range(len(self.distinct.words)))
        self.bounds = Bounds(Lockstep(self.distinct))
        self.tasks: dict[Task, Row] = {}
        self._restored: list[Certificate] = []  # answers for the words without constant columns

    def answer(self) -> Certificate:
        """Take the steps that are needed."""
        try:
            answer = self.find_verdict()
        except OutOfReach as error:
            return unknown(self.given.words, self.given.insert, f"{error}{self._ruled_out()}")
        if answer["verdict"] == "not-equalizable":
            return with_fewer_words(self.given, answer, self.deadline)
        self._keep(answer)
        self.shorten()
        if self.shortest:
            return self.prove_least()
        witness = self.given.with_repeats(self.bounds.shortest())
        witness.pop("least", None)
        return witness

    def find_verdict(self) -> Certificate:
        """Return the first refutation or witness, or raise `OutOfReach`."""
        if refutation := self.given.unequal_counts():
            return not_equalizable(self.given.words, self.given.insert, refutation)
        rotation = self.distinct.without_insertion()
        if rotation and self.distinct.keeps_apart(rotation):
            return {**rotation, "least": True}
        for answer in self.deadline.rounds(self._start()):
            if answer:
                return answer
        obstacles = list(dict.fromkeys(self.deadline.obstacles))
        raise GaveUp(
            ", and ".join(obstacles) or "two groups are alike, and no letter may be inserted"
        )

    def shorten(self) -> None:
        """Look for shorter witnesses, with a limit of work, until one is known to be least."""
        most = {task: row.most * 1e6 for task, row in self.tasks.items()}
        if self.shortest:
            most = {task: min(work, _BEFORE_LEAST) for task, work in most.items()}
        shares = {task: share for task, share in self._later_shares().items() if most[task]}
        with suppress(OutOfTime):
            self._improve(self.deadline.rounds(shares, most), self._is_stated_least)

    def prove_least(self) -> Certificate:
        """Return the shortest witness, with "least", or with what kept it from being proved."""
        try:
            self._improve(self.deadline.rounds(self._later_shares()), self._is_proved_least)
            if not self._is_proved_least():
                self.deadline.check()  # it may have ended a procedure in the second step
                raise GaveUp(", and ".join(self.deadline.obstacles))
            witness = self.given.with_repeats(self.bounds.shortest())
            if [len(members) for members in self.given.members] == [2] and self._one_letter():
                return certified(witness, self.deadline.check, self._flow_kernel)
            return {**witness, "least": True}
        except OutOfReach as error:
            reason = f"the length was not proved least: {error}{self._ruled_out()}"
            witness = self.given.with_repeats(self.bounds.shortest())
            return {**witness, "least": False, "reason": reason}

    def _start(self) -> dict[Task, float]:
        """Make the tasks, and return their shares in finding the verdict."""
        shares = {}
        for among in self._groups_alone():
            group = self.given.only(among)
            for row in SCHEDULE:
                if row.refutes and row.applies_to(group):
                    task = self.deadline.task(partial(self._refutations, row, among))
                    shares[task] = self._share(row) / len(self.given.members)
        for row in SCHEDULE:
            if row.applies_to(self.distinct):
                task = self.deadline.task(partial(self._answers, row))
                self.tasks[task] = row
                shares[task] = self._share(row)
        return {task: share for task, share in shares.items() if share}

    def _share(self, row: Row) -> float:
        return row.verdict_if_shortest if self.shortest else row.verdict

    def _later_shares(self) -> dict[Task, float]:
        """Return the shares after the verdict. The largest goes first, as it often ends a step."""
        largest_first = sorted(self.tasks.items(), key=lambda entry: -entry[1].later)
        return {task: row.later for task, row in largest_first if row.later}

    def _groups_alone(self) -> list[list[int]]:
        """If there are several groups, return the distinct words of those that have several."""
        groups = [[self.given.distinct[j] for j in members] for members in self.distinct.members]
        return [among for among in groups if len(among) > 1 and len(groups) > 1]

    def _refutations(self, row: Row, among: list[int]) -> Iterator[Certificate]:
        """Yield the "no" of one group alone, if the procedure finds one."""
        reduction = Reduction(self.given, among)
        answer = next(self._on(reduction.instance, row), None)
        if answer and answer["verdict"] == "not-equalizable":
            yield reduction.restored(answer, self.deadline)

    def _answers(self, row: Row) -> Iterator[Certificate]:
        """Yield a refutation of the given words, or witnesses for the distinct ones."""
        for answer in self._with_all_columns(row):
            if answer["verdict"] == "not-equalizable":
                refutation = answer["refutation"].copy()
                refutation["among"] = [self.given.distinct[j] for j in refutation["among"]]
                yield not_equalizable(self.given.words, self.given.insert, refutation)
            elif self.distinct.keeps_apart(answer):
                yield answer

    def _with_all_columns(self, row: Row) -> Iterator[Certificate]:
        """Yield a procedure's answers, with the constant columns put back if it drops them."""
        reduced = self.reduction.instance
        if row.columns != "kept" and reduced != self.distinct:
            found = False
            for answer in self._on(reduced, row):
                found = True
                if answer not in self._restored:  # restoring is slow for long words
                    self._restored.append(answer)
                    with suppress(GaveUp):  # the witness would be too long
                        yield self.reduction.restored(answer, self.deadline)
            if not found:
                return
        if row.columns != "dropped":
            yield from self._on(self.distinct, row)

    def _on(self, instance: Instance, row: Row) -> Iterator[Certificate]:
        """Run a procedure, unless each group is alike already and only the search could do more."""
        if row.columns != "kept" and (rotation := instance.without_insertion()):
            return iter([rotation])
        return row.procedure(instance, self.deadline, self.bounds)

    def _improve(self, answers: Iterator[Certificate | None], done: Callable[[], bool]) -> None:
        if done():
            return
        for answer in answers:
            if answer:
                self._keep(answer)
            if done():
                return

    def _keep(self, witness: Certificate) -> None:
        """Keep a witness if it is shorter than the one so far, or known to be least."""
        if witness["verdict"] != "equalizable":
            raise ArithmeticError(f"{self.given.words} have both a witness and a refutation")
        best = self.bounds.witness
        if not best or witness["length"] < best["length"] or witness.get("least"):
            self.bounds.witness = witness

    def _is_stated_least(self) -> bool:
        return self.bounds.shortest().get("least", False)

    def _is_proved_least(self) -> bool:
        return (
            self._is_stated_least() or self.bounds.search.length >= self.bounds.shortest()["length"]
        )

    def _one_letter(self) -> bool:
        return len(self.given.usable) <= 1

    def _flow_kernel(self, load: Callable[[], Any]) -> Any:
        return in_time(load, "flow.ascend", self.deadline)

    def _ruled_out(self) -> str:
        """Return a clause to end a reason with, or nothing if no length was searched in full."""
        n = len(self.given.words[0])
        last = self.bounds.search.length - 1
        return f"; the lengths {n} to {last} were ruled out" if last > n else ""
