"""Let procedures take turns, each going on from where it stopped.

A procedure is an ordinary generator of answers, which tells its deadline the work that it does.
It runs in a greenlet, a coroutine with a stack of its own, so it can be suspended at any depth of
a search. All of this happens on the caller's thread, and in an order that no clock decides.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from greenlet import getcurrent, greenlet

from binequal.certificate import Certificate
from binequal.decision.deadline import Deadline, GaveUp

FIRST_TURN = 12_000  # the work of a share of 1 in the first round
GROWTH = 1.1  # of the turns, from round to round


@dataclass(eq=False)
class Task:
    """A procedure at work on an instance."""

    coroutine: greenlet
    granted: float = 0  # the work of all its turns so far
    work: float = 0
    deferred: float = 0  # the part of its turns that it left to the others
    limit: float = math.inf  # on `work`, in the current rounds

    def can_go_on(self) -> bool:
        return not self.coroutine.dead and self.work <= self.limit

    def is_due(self) -> bool:
        return self.can_go_on() and self.work + self.deferred < self.granted


class Scheduler(Deadline):
    """Runs tasks in turns. It is their deadline, and suspends one that has spent its turn."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self.obstacles: list[str] = []  # why tasks gave up
        self._tasks: dict[greenlet, Task] = {}
        self._caller = getcurrent()

    def task(self, answers: Callable[[], Iterator[Certificate]]) -> Task:
        """Return a task that has not begun."""

        def run() -> None:
            try:
                for answer in answers():
                    self._caller.switch(answer)
            except GaveUp as error:
                self.obstacles.append(str(error))

        coroutine = greenlet(run)
        self._tasks[coroutine] = Task(coroutine)
        return self._tasks[coroutine]

    def rounds(
        self, shares: Mapping[Task, float], most: Mapping[Task, float] | None = None
    ) -> Iterator[Certificate | None]:
        """Yield each answer, and None after each turn, until no task can go on.

        In a round, each task gets work in proportion to its share. `most` limits what it gets in
        all these rounds. At the time-out, this raises `OutOfTime`.
        """
        for task in shares:
            task.limit = task.granted + most[task] if most else math.inf
        turn: float = FIRST_TURN
        while any(task.can_go_on() for task in shares):
            for task, share in shares.items():
                task.granted = min(task.granted + share * turn, task.limit + task.deferred + 1)
                while task.is_due():
                    self.check()
                    yield task.coroutine.switch() or None
            turn *= GROWTH

    def spend(self, work: int) -> None:
        self.check()
        if task := self._tasks.get(getcurrent()):
            task.work += work
            if not task.is_due():
                self._caller.switch()

    def defer(self, work: int) -> None:
        if task := self._tasks.get(getcurrent()):
            task.deferred += work
            self.spend(0)

    def close(self) -> None:
        """End the tasks that are suspended, which the garbage collector would not."""
        for coroutine in self._tasks:
            coroutine.throw()
        self._tasks.clear()
