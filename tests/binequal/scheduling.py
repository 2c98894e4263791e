"""Change the schedule of `decide` and its clock, for one test."""

import dataclasses
from types import SimpleNamespace

from binequal.decision import deadline, procedure


def replace(monkeypatch, **procedures):
    """Run other functions in place of the named procedures, or nothing in place of None."""
    names = {f"_{name}": other for name, other in procedures.items()}
    assert names.keys() <= {entry.procedure.__name__ for entry in procedure.SCHEDULE}
    entries = [
        dataclasses.replace(entry, procedure=names.get(entry.procedure.__name__, entry.procedure))
        for entry in procedure.SCHEDULE
    ]
    monkeypatch.setattr(procedure, "SCHEDULE", [entry for entry in entries if entry.procedure])


def without(monkeypatch, *names):
    replace(monkeypatch, **dict.fromkeys(names))


def fake_clock(monkeypatch):
    """Make time pass only with the work that procedures count, at a microsecond for each unit."""
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(deadline, "time", SimpleNamespace(monotonic=lambda: clock.now))
    spend = procedure.Scheduler.spend

    def timed(self, work):
        clock.now += work / 1e6
        spend(self, work)

    monkeypatch.setattr(procedure.Scheduler, "spend", timed)
    return clock
