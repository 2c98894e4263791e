"""The lock of a run folder."""

from filelock import FileLock

from tests.verify.folders import sweep
from verify.runs import folder


def test_a_run_releases_its_lock_without_waiting_for_the_garbage_collector(tmp_path, monkeypatch):
    locks = []

    def kept(*arguments, **options):
        locks.append(FileLock(*arguments, **options))
        return locks[-1]

    monkeypatch.setattr(folder, "FileLock", kept)
    sweep(tmp_path)
    assert locks and not any(lock.is_locked for lock in locks)
