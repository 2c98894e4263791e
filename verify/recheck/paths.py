"""Check whatever the commands store. Each document is checked as exactly one kind.

Nothing here runs a solver or a kernel.
"""

from pathlib import Path
from typing import Any

from binequal import InputError
from verify.checker import Result
from verify.checker.reading import Malformed, typed
from verify.reading.text import name_of
from verify.recheck.answers import check_certificate, check_counterexample, check_pair
from verify.recheck.claims import check_audit, check_proofs
from verify.recheck.contents import REPORT, contents
from verify.recheck.findings import (
    CheckedCertificate,
    Consistent,
    Fault,
    Findings,
    NotChecked,
    declared,
    guarded,
    quoted,
)
from verify.recheck.folders import check_run_folder
from verify.recheck.reports import check_report
from verify.recheck.runs import check_census, check_excerpt, check_sweep
from verify.schema.census import CensusResult, Excerpt, PairResult
from verify.schema.claims import Audit
from verify.schema.proofs import Proofs
from verify.schema.report import Report, upgraded
from verify.schema.sweep import SweepResult
from verify.storage.documents import read_json, stream_documents

MOST_MALFORMED = 10_000  # in one file or folder; the rest of it is then left unread

_NONE = Result("malformed", "it holds no certificate")


def check_path(path: Path) -> Findings:
    """Yield each certificate of a file or a folder with its result, and all other findings.

    A path gives at least one `CheckedCertificate`, `Fault` or `Consistent`.
    """
    findings = _check_folder(path) if path.is_dir() else _check_file(path)
    return _with_a_result(findings, name_of(path))


def _with_a_result(findings: Findings, where: str) -> Findings:
    """Pass the findings on. Add a fault if reading fails, or if there was nothing to check."""
    malformed = 0
    try:
        for finding in _or_else(guarded(findings, where), Fault(where, _NONE)):
            yield finding
            if isinstance(finding, CheckedCertificate | Fault):
                malformed += 1 if finding.result.status == "malformed" else 0
            if malformed > MOST_MALFORMED:
                raise InputError(f"{where}: too much of it is malformed to read the rest")
    except InputError as error:
        yield Fault("", Result("malformed", str(error)))
    except MemoryError:
        yield Fault(where, Result("malformed", "there is not enough memory to check it"))


def check_document(document: object, where: str) -> Findings:
    """Check one document of any kind, or a list of them."""
    if document == []:
        yield Fault(where, _NONE)
    elif isinstance(document, list):
        for index, entry in enumerate(document):
            yield from check_document(entry, f"{where}[{index}]")
    elif isinstance(document, dict):
        yield from guarded(_check_object(document, where), where)
    else:
        yield from check_certificate(document, where)


def _check_object(document: dict[str, Any], where: str, folder: Path | None = None) -> Findings:
    """Check a document as what its "kind" says, or else as what its fields show."""
    kind = "report" if folder else document.get("kind")
    if kind in ("sweep", "discard") and "parameters" in document and "verdict" not in document:
        raise Malformed("it only describes a run: give the run's folder")
    if kind == "sweep":
        findings = check_sweep((yield from declared(document, SweepResult)), where)
        what = "the rows, counts, checksums and verdict of this sweep agree"
    elif kind == "discard":
        findings = check_census((yield from declared(document, CensusResult)), where)
        what = "the rows, counts and verdict of this census agree"
    elif kind == "report":
        report = yield from declared(upgraded(document), Report)
        findings = check_report(report, where, folder, check_document)
        what = "the verdict follows from the parts of this report"
    elif document.keys() & {"claims", "insert", "certificates"} == {"claims"}:
        findings = check_audit((yield from declared(document, Audit)), where)
        what = "the verdict follows from the statuses of the claims"
    elif document.keys() & {"theorems", "insert", "certificates"} == {"theorems"}:
        findings = check_proofs((yield from declared(document, Proofs)), where)
        what = "the verdict follows from the statuses of the theorems"
    else:
        yield from _check_answer(document, where)
        return
    yield from _or_else(findings, Consistent(where, what))


def _check_answer(document: dict[str, Any], where: str) -> Findings:
    """Check an answer. It must hold at least one certificate."""
    if document.get("verdict") == "bad-input":
        line, error = map(document.get, ("line", "error"))
        raise Malformed(f"line {quoted(line)} was not answered: {error!r:.300}")
    if document.keys() - {"format"} == {"lengths"}:
        yield from check_excerpt((yield from declared(document, Excerpt)), where)
    elif "insert" in document or "certificates" not in document:
        yield from check_certificate(document, where)
    elif "verdict" in document or "discardable" in document:
        yield from check_pair((yield from declared(document, PairResult)), where)
    else:
        yield from check_counterexample(document, where)


def _or_else(findings: Findings, fallback: Fault | Consistent) -> Findings:
    """Pass the findings on. If none of them is a result, add `fallback`."""
    judged = False
    for finding in findings:
        judged |= isinstance(finding, CheckedCertificate | Fault | Consistent)
        yield finding
    if not judged:
        yield fallback


def _check_file(path: Path) -> Findings:
    for index, document in stream_documents(path):
        yield from check_document(document, name_of(path) + ("" if index is None else f"[{index}]"))


def _check_report_folder(folder: Path) -> Findings:
    report = typed(read_json(folder / REPORT), dict, REPORT)
    yield from _check_object(report, str(folder / REPORT), folder)


def _check_folder(top: Path) -> Findings:
    """Check each report, run and file in a folder and below it, and name what is passed over."""
    for kind, path in contents(top):
        if kind == "report":
            yield from _with_a_result(_check_report_folder(path), str(path))
        elif kind == "run":
            yield from _with_a_result(check_run_folder(path), str(path))
        elif kind == "file":
            yield from check_path(path)
        elif kind == "foreign":
            yield NotChecked("files that are not JSON results of binequal", str(path))
        else:
            cause = "it cannot be read" if path.exists() else "it is a link to nothing"
            yield Fault(str(path), Result("malformed", f"{cause}: mend it, or remove it"))
