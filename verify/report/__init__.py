"""Run everything, store it as report.json, and render that for people and for CI."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryFile

from verify.claims import Scope
from verify.report.attachments import PATTERNS, Attachments, files_of_an_old_report
from verify.report.gather import Gatherer
from verify.report.included import finished_runs
from verify.report.profiles import PROFILES, Profile
from verify.report.render import pages
from verify.runs.runner import Options
from verify.schema.report import Report
from verify.storage.files import own_files, replace_files

__all__ = ["PROFILES", "Profile", "pages", "write_report"]


def write_report(
    profile: Profile,
    out: Path,
    jobs: int | None,
    timeout: float,
    tell: Callable[[str], None],
    include: Sequence[Path] = (),
) -> Report:
    """Write a report into a folder, in place of the one that is there, and return its data."""
    attachments, scope = Attachments(), Scope(profile.claims, timeout)
    gatherer = Gatherer(profile, scope, Options(jobs), attachments, finished_runs(include))
    own_files(out, PATTERNS, files_of_an_old_report(out))  # fail now, not after the work
    out.mkdir(parents=True, exist_ok=True)
    TemporaryFile(dir=out).close()
    text = json.dumps(gatherer.report(tell), indent=1) + "\n"
    report: Report = json.loads(text)  # the pages are rendered from report.json alone
    files = {**attachments.files(), **dict(pages(report)), "report.json": text}
    replace_files(out, own_files(out, PATTERNS, files_of_an_old_report(out)), files)
    return report
