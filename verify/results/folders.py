"""A run folder: its result must be that of its manifest and of its sealed chunks."""

from collections import Counter
from pathlib import Path

from verify.checker.reading import Malformed, field, items, typed
from verify.files import digest
from verify.results.fields import SEARCHES, SWEEPS
from verify.results.findings import (
    Findings,
    NotChecked,
    Record,
    Unverified,
    agree,
    invalid,
    require,
)
from verify.results.large import read_result
from verify.results.runs import check_classes, check_search, check_sweep, letters_of
from verify.runs.folder import CHUNKS, RESULT, Folder
from verify.runs.job import Chunk

_KINDS = {"sweep": (check_sweep, SWEEPS), "discard": (check_search, SEARCHES)}


def check_run_folder(path: Path) -> Findings:
    """Check the result if the run has one, and whatever its chunks hold beyond it."""
    folder, where = Folder.read(path), str(path / RESULT)
    manifest, rows, result, sources, failures = folder.manifest, {}, {}, set(), 0
    parameters = typed(manifest.parameters, dict, '"parameters"')
    if typed(manifest.kind, str, '"kind"') not in _KINDS:
        raise Malformed("it holds a run of an unknown kind")
    check_result, topic = _KINDS[manifest.kind]
    if (path / RESULT).is_file():
        result = typed(read_result(path / RESULT), dict, RESULT)
        yield from check_result(result, where)
        stated = {**parameters, "shard": str(manifest.shard)}
        differing = [key for key in stated if {"shard": "1/1", **result}.get(key) != stated[key]]
        yield from require(not differing, where, f"it differs from run.json in {differing}")
        rows = {row["n"]: row for row in result["lengths"]}
    files = {file.stem for file in path.glob(f"{CHUNKS}/*.json")}
    if result and not files:
        yield NotChecked("a result whose chunks are not in its folder", RESULT)
        return
    for n in sorted({*manifest.chunk_counts, *rows}):
        row, totals = rows.get(n, {}), _Totals()
        shown = set(map(digest, row["counterexamples"] if row and topic == SEARCHES else []))
        for name in sorted(name for name in files if name.startswith(f"{n}-")):
            part = name.partition("-")[2]
            if part.isdecimal() and name == (chunk := Chunk(n, int(part))).name:
                if n not in manifest.chunk_counts or not (stored := folder.load(chunk)):
                    continue
                record = stored.record
                sources.add(stored.sources)
                failures += record["failures"]
                files.remove(name)
                totals.add(record)
                yield from (NotChecked(topic, key) for key in record)
                found = items(record, "counterexamples", dict) if topic == SEARCHES else []
                if not shown.issuperset(digests := [*map(digest, found)]):
                    at = f"{path / CHUNKS / name}.json.record.counterexamples"
                    yield from check_classes(found, at, letters_of(parameters), n)
                totals.listed.update(digests)
        if row.get("verdict") == "verified":
            yield from totals.compare(row, shown, manifest.chunk_counts.get(n), where)
    if not result:
        yield Unverified(str(path), "failed" if failures else "incomplete")
    elif result["verdict"] == "verified" and sources:
        yield from agree(result, where, "the chunks", sources=" ".join(sorted(sources)))
    damaged = "chunks that are damaged or from another run"
    yield from (NotChecked(damaged, f"{name}.json") for name in sorted(files))


class _Totals:
    """The chunks of one length, added up apart from the ledgers that wrote the result."""

    def __init__(self) -> None:
        self.chunks = 0
        self.sums: Counter[str] = Counter()
        self.by_longest: Counter[int] = Counter()
        self.listed: set[str] = set()

    def add(self, record: Record) -> None:
        self.chunks += 1
        self.sums.update({key: value for key, value in record.items() if type(value) is int})
        if "longest" in record:
            self.by_longest[field(record, "longest", int)] += field(record, "longest_count", int)

    def compare(self, row: Record, shown: set[str], chunks: int | None, where: str) -> Findings:
        n, totals = row["n"], dict[str, object](self.sums)
        if self.chunks != chunks:
            yield invalid(where, f"n = {n} is verified, but its chunks are not whole")
            return
        if self.by_longest:
            totals["longest"], totals["longest_count"] = max(self.by_longest.items())
            totals["checksum"] = f"{self.sums['checksum'] % (1 << 64):016x}"
        stated = {key: value for key, value in totals.items() if key in row}
        yield from agree(row, where, f"the chunks of n = {n}", **stated)
        same = shown == self.listed
        yield from require(same, where, f"the chunks of n = {n} have other counterexamples")
