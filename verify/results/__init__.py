"""Check whatever the commands store. A document has one kind, and all of it is checked as that.

docs/checking.md says what each kind must satisfy. Nothing here runs a solver or a kernel.
"""

from collections.abc import Callable
from pathlib import Path

from binequal import InputError
from verify.checker import Result
from verify.checker.reading import Malformed, typed
from verify.reading.documents import read_json, stream_documents
from verify.reading.text import name_of
from verify.results.answers import check_certificate, check_counterexample, check_pair
from verify.results.findings import Checked, Consistent, Fault, Findings, Record, brief, guarded
from verify.results.folders import check_run_folder
from verify.results.reports import check_audit, check_report
from verify.results.runs import check_excerpt, check_search, check_sweep
from verify.runs.folder import MANIFEST, RESULT

MOST_MALFORMED = 10_000  # in one file or folder; the rest of it is then left unread

_NONE = Result("malformed", "it holds no certificate")


def check_path(path: Path) -> Findings:
    """Yield each certificate of a file or a folder with its result, and all other findings.

    A path gives at least one `Checked`, `Fault` or `Consistent`.
    """
    where, judged, malformed = name_of(path), False, 0
    try:
        for finding in guarded(_check_folder(path) if path.is_dir() else _check_file(path), where):
            yield finding
            judged |= isinstance(finding, Checked | Fault | Consistent)
            if isinstance(finding, Checked | Fault):
                malformed += finding.result.status == "malformed"
                if malformed > MOST_MALFORMED:
                    raise InputError(f"{where}: too much of it is malformed to read the rest")
    except InputError as error:
        yield Fault("", Result("malformed", str(error)))
    except MemoryError:
        yield Fault(where, Result("malformed", "there is not enough memory to check it"))
    else:
        if not judged:
            yield Fault(where, _NONE)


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


def kind_of(document: Record) -> str:
    """Return what a document is: what its "kind" says, or else what its fields show."""
    if (kind := document.get("kind")) in ("sweep", "discard", "report"):
        return "manifest" if "parameters" in document and "verdict" not in document else str(kind)
    if document.get("verdict") == "bad-input":
        return "bad row"
    if "insert" in document:
        return "certificate"
    if "certificates" in document:
        return "pair" if "verdict" in document or "discardable" in document else "counterexample"
    if "claims" in document:
        return "audit"
    return "excerpt" if document.keys() - {"format"} == {"lengths"} else "certificate"


def _bad_row(row: Record, _: str) -> Findings:
    raise Malformed(f"line {brief(row.get('line'))} was not answered: {row.get('error')!r:.300}")


def _manifest(_: Record, __: str) -> Findings:
    raise Malformed("it only describes a run: give the run's folder")


_CHECKS: dict[str, Callable[[Record, str], Findings]] = {
    "certificate": check_certificate,
    "pair": check_pair,
    "counterexample": check_counterexample,
    "sweep": check_sweep,
    "discard": check_search,
    "excerpt": check_excerpt,
    "audit": check_audit,
    "report": lambda report, where: check_report(report, where, None, check_document),
    "bad row": _bad_row,
    "manifest": _manifest,
}
_AGREE = {
    "sweep": "the rows, counts, checksums and verdict of this sweep agree",
    "discard": "the rows, counts and verdict of this census agree",
    "audit": "the verdict follows from the statuses of the claims",
    "report": "the verdict follows from the parts of this report",
    "run folder": "the parameters, sealed chunks, totals and verdict of this run agree",
}


def _check_object(document: Record, where: str) -> Findings:
    kind = kind_of(document)
    findings = _CHECKS[kind](document, where)
    yield from _or_consistent(findings, where, _AGREE[kind]) if kind in _AGREE else findings


def _or_consistent(findings: Findings, where: str, what: str) -> Findings:
    """Pass the findings on. If there is no certificate and no fault, say what was consistent."""
    judged = False
    for finding in findings:
        judged |= isinstance(finding, Checked | Fault)
        yield finding
    if not judged:
        yield Consistent(where, what)


def _check_file(path: Path) -> Findings:
    for index, document in stream_documents(path):
        yield from check_document(document, name_of(path) + ("" if index is None else f"[{index}]"))


def _check_folder(folder: Path) -> Findings:
    """Check a report, or else a run and every other JSON file of the folder."""
    if (report := folder / "report.json").is_file():
        document = typed(read_json(report), dict, report.name)
        findings = check_report(document, str(report), folder, check_document)
        yield from _or_consistent(findings, str(report), _AGREE["report"])
        return
    paths = sorted([*folder.glob("*.json"), *folder.glob("*.jsonl")])
    if folder / MANIFEST in paths:
        yield from _or_consistent(check_run_folder(folder), str(folder), _AGREE["run folder"])
        paths = [path for path in paths if path.name not in (MANIFEST, RESULT)]
    for path in paths:
        yield from check_path(path) if path.is_file() else ()
