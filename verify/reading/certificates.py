"""Find the certificates in a file or a folder, and check each one."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from binequal import InputError
from verify.checker import Result, check
from verify.files import digest
from verify.reading.documents import read_documents
from verify.reading.text import name_of

Checked = Iterator[tuple[str, Result]]

_VERDICTS = ("equalizable", "not-equalizable")
_NO_COUNTEREXAMPLE = ("discardable", "not-permutations", "unknown")


def check_path(path: Path) -> Checked:
    """Yield where each certificate is, and what its check found. Finding none is an error."""
    try:
        found = list(_check_folder(path) if path.is_dir() else _check_file(path))
    except InputError as error:
        found = [("", Result("malformed", str(error)))]
    yield from found or [(name_of(path), Result("malformed", "it holds no certificate"))]


def check_document(document: Any, where: str) -> Checked:
    """Check a certificate, a list of them, or those inside a search result or a report."""
    if isinstance(document, list):
        for index, entry in enumerate(document):
            yield from check_document(entry, f"{where}[{index}]")
    elif not isinstance(document, dict) or document.get("verdict") in _VERDICTS:
        yield where, check(document)
    elif "certificates" in document:
        yield from _check_letters(
            document, where, document.get("verdict") not in _NO_COUNTEREXAMPLE
        )
    elif "lengths" in document or "parts" in document:
        yield from _check_inside(document, where)
    else:
        yield where, check(document)


def _check_file(path: Path) -> Checked:
    documents = read_documents(path)
    return check_document(documents[0] if len(documents) == 1 else documents, name_of(path))


def _check_inside(value: Any, where: str) -> Checked:
    if isinstance(value, list):
        for index, entry in enumerate(value):
            yield from _check_inside(entry, f"{where}[{index}]")
    elif isinstance(value, dict):
        for key, entry in value.items():
            if key == "certificate":
                yield f"{where}.{key}", check(entry)
            elif key == "counterexamples":  # what is listed here is one, whatever it calls itself
                for index, found in enumerate(entry if isinstance(entry, list) else [entry]):
                    yield from _check_letters(found, f"{where}.{key}[{index}]", True)
            else:
                yield from _check_inside(entry, f"{where}.{key}")


def _check_letters(entry: Any, where: str, counterexample: bool) -> Checked:
    """A counterexample needs, for each of its letters, a refutation that bans that letter alone."""
    certificates = entry.get("certificates") if isinstance(entry, dict) else None
    if not isinstance(certificates, list) or not certificates:
        yield where, Result("malformed", '"certificates" must be a list with one for each letter')
        return
    results = [check(certificate) for certificate in certificates]
    yield from ((f"{where}.certificates[{i}]", result) for i, result in enumerate(results))
    if counterexample and all(results):
        words = certificates[0]["words"]
        letters = set("".join(words))
        refuted = [
            letters - set(certificate["insert"])
            for certificate in certificates
            if certificate["verdict"] == "not-equalizable"
            and certificate["words"] == entry.get("words")
        ]
        if left := sorted(letter for letter in letters if {letter} not in refuted):
            yield where, Result("invalid", f"leaving out the letter {left[0]!r} is not refuted")
        elif not letters:
            yield where, Result("invalid", "the words are empty")
        elif words != entry.get("words") or len(words) != 2 or sorted(words[0]) != sorted(words[1]):
            yield where, Result("invalid", "the words are not a pair of permutations of each other")


def _check_folder(folder: Path) -> Checked:
    """Check a report with the files that it lists, or else every JSON file of the folder."""
    report = folder / "report.json"
    if not report.is_file():
        for path in sorted([*folder.glob("*.json"), *folder.glob("*.jsonl")]):
            if path.name != "run.json":
                yield from check_path(path)
        return
    document = read_documents(report)[0]
    listed = document.get("certificate_files") if isinstance(document, dict) else None
    if not isinstance(listed, dict):
        raise InputError(f"{report} is not a report: it lists no certificate files")
    yield from check_document(document, str(report))
    present = {path.name: path for path in sorted(folder.glob("certificates/*.json*"))}
    for name in sorted(listed.keys() - present.keys()):
        yield str(folder), Result("invalid", f"the certificate file {name!r} is missing")
    for name, path in present.items():
        results = list(check_path(path))
        yield from results
        valid = all(result for _, result in results)
        if valid and name in listed and digest(read_documents(path)) != listed[name]:
            yield str(path), Result("invalid", "it is not the file that the report lists")
