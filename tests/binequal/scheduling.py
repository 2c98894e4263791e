"""Change the schedule of `decide` and its clock, for one test."""

from types import SimpleNamespace

from binequal.decision import instance, procedure


def replace(monkeypatch, **procedures):
    """Run other functions in place of the named procedures, or nothing in place of None."""
    names = {f"_{name}": other for name, other in procedures.items()}
    assert names.keys() <= {row.procedure.__name__ for row in procedure.SCHEDULE}
    rows = [
        row._replace(procedure=names.get(row.procedure.__name__, row.procedure))
        for row in procedure.SCHEDULE
    ]
    monkeypatch.setattr(procedure, "SCHEDULE", [row for row in rows if row.procedure])


def without(monkeypatch, *names):
    replace(monkeypatch, **dict.fromkeys(names))


def fake_clock(monkeypatch):
    """Make time pass only with the work that procedures count, at a microsecond for each unit."""
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(instance, "time", SimpleNamespace(monotonic=lambda: clock.now))
    spend = procedure.Turns.spend

    def timed(self, work):
        clock.now += work / 1e6
        spend(self, work)

    monkeypatch.setattr(procedure.Turns, "spend", timed)
    return clock
