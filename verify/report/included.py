"""Separate runs that a report includes: those that take too long for any profile."""

from collections.abc import Sequence
from itertools import chain
from pathlib import Path

from binequal import InputError
from verify.recheck.findings import CheckedCertificate, Fault
from verify.recheck.reports import check_overlap, counts_of
from verify.recheck.runs import check_census, check_sweep
from verify.runs.job import RunResult
from verify.runs.merge import folder_result
from verify.schema.census import CensusResult
from verify.schema.report import CountedCensus, CountedRow, Included, Sections, included_key
from verify.schema.shapes import selected
from verify.schema.sweep import names_a_function
from verify.storage.provenance import chunk_sources_hash


def finished_runs(folders: Sequence[Path]) -> list[RunResult]:
    """Return the sum of each folder's chunks. Refuse a folder that does not hold a whole run."""
    runs: dict[str, RunResult] = {}
    for folder in folders:
        run = folder_result(folder)
        if run["kind"] == "sweep" and (names_a_function(run["method"]) or "insert" in run):
            raise InputError(
                f"{folder} is a sweep of a function or with both letters, and a report shows only "
                "binequal's own methods with 0s: leave it out, and use binequal check on it"
            )
        if run["verdict"] == "incomplete":
            raise InputError(f"{folder} is not a finished run: resume it, or merge its shards")
        if runs.setdefault(included_key(run), run) is not run:
            raise InputError(f"{folder} holds the same run as another folder")
    return list(runs.values())


def counted(census: CensusResult) -> CountedCensus:
    """Return the result of a census with its counterexamples only counted and hashed."""
    rows: list[CountedRow] = []
    for row in census["lengths"]:
        classes, pairs, digest = counts_of(row["counterexamples"])
        counts = {"counterexample_classes": classes, "counterexample_pairs": pairs}
        rows.append(selected({**row, **counts, "counterexample_digest": digest}, CountedRow))
    return selected({**census, "lengths": rows}, CountedCensus)


def entry_for(run: RunResult) -> Included:
    """Return what the report keeps of a run, with where it comes from."""
    if run["kind"] == "sweep":
        command = f"sweep --method {run['method']}"
    else:
        command = f"discard --letters {run['letters']}"
    lengths = f"--min-length {run['min_length']} --max-length {run['max_length']}"
    return {
        "command": f"binequal {command} {lengths} --seed {run['seed']} --out DIR",
        "same_sources": run["sources"] == chunk_sources_hash(),
        "run": run if run["kind"] == "sweep" else counted(run),
    }


def first_fault(run: RunResult, entry: Included, report: Sections) -> str | None:
    """Check every counterexample of a run, and compare it with the report's own runs."""
    findings = check_sweep(run, "it") if run["kind"] == "sweep" else check_census(run, "it")
    for finding in chain(findings, check_overlap(entry["run"], report, "it")):
        if isinstance(finding, CheckedCertificate | Fault) and not finding.result:
            return f"{finding.where}: {finding.result.reason}"
    return None
