"""Run everything, store it as report.json, and render that for people and for CI."""

import json
import tempfile
from collections.abc import Callable
from pathlib import Path

from verify.claims import Scope
from verify.files import write_atomically
from verify.report.attachments import Attachments, previous_files
from verify.report.gather import Gatherer
from verify.report.profiles import PROFILES, Profile
from verify.report.render import render
from verify.runs.job import Record
from verify.runs.runner import Options

__all__ = ["PROFILES", "Profile", "render", "write_report"]


def write_report(
    profile: Profile, out: Path, jobs: int | None, timeout: float, tell: Callable[[str], None]
) -> Record:
    """Write a report into a folder, in place of the one that is there, and return its data."""
    attachments = Attachments()
    gatherer = Gatherer(profile, Scope(profile.claims, timeout), Options(jobs), attachments)
    stale = previous_files(out)
    out.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=out).close()  # fail now, not after the work
    report = gatherer.report(tell)
    for path in stale:
        path.unlink(missing_ok=True)
    report |= attachments.listing()
    write_atomically(out / "report.json", json.dumps(report, indent=1) + "\n")
    attachments.write(out)
    render(out)
    return report
