"""A run folder: its result must be that of its manifest and of its sealed chunks."""

from collections import Counter
from pathlib import Path
from typing import cast

from verify.recheck.findings import Findings, NotChecked, Unverified, agree, declared, require
from verify.recheck.runs import check_census, check_classes, check_sweep, letters_of
from verify.runs.folder import CHUNKS, RESULT, Folder, Stored
from verify.runs.job import Chunk
from verify.runs.manifest import KINDS
from verify.schema.census import CensusParameters, CensusRecord, CensusResult, CensusRow
from verify.schema.shapes import unchecked_fields, validated
from verify.schema.sweep import SweepRecord, SweepResult, SweepRow
from verify.storage.files import digest
from verify.storage.large import read_result


def check_run_folder(path: Path) -> Findings:
    """Check the result if the run has one, and whatever its chunks hold beyond it."""
    folder, where = Folder.read(path), str(path / RESULT)
    manifest = folder.manifest
    result: SweepResult | CensusResult | None = None
    if (path / RESULT).is_file():
        if manifest.kind == "sweep":
            result = yield from declared(read_result(path / RESULT), SweepResult)
            yield from check_sweep(result, where)
        else:
            result = yield from declared(read_result(path / RESULT), CensusResult)
            yield from check_census(result, where)
        stated = {**manifest.parameters, "shard": str(manifest.shard)}
        differing = [key for key in stated if {"shard": "1/1", **result}.get(key) != stated[key]]
        yield from require(not differing, where, f"it differs from run.json in {differing}")
    unread = {file.stem for file in path.glob(f"{CHUNKS}/*.json")}
    if result and not unread:
        yield NotChecked("a result whose chunks are not in its folder", RESULT)
        return
    rows, lengths = {row["n"]: row for row in (result["lengths"] if result else ())}, []
    for n in sorted(manifest.chunk_counts):
        lengths.append(length := _Length(folder, rows.get(n)))
        for name in sorted(name for name in unread if name.startswith(f"{n}-")):
            part = name.partition("-")[2]
            chunk = Chunk(n, int(part) if part.isdecimal() else 0)
            if name == chunk.name and (stored := folder.load(chunk)):
                unread.remove(name)
                yield from length.add(chunk, stored)
        yield from length.compare(where)
    failed = any(length.sums["failures"] for length in lengths)
    sources = {source for length in lengths for source in length.sources}
    if not result:
        yield Unverified(str(path), "failed" if failed else "incomplete")
    elif result["verdict"] == "verified" and sources:
        yield from agree(result, where, "the chunks", sources=" ".join(sorted(sources)))
    damaged = "chunks that are damaged, from another run, or past its greatest length"
    yield from (NotChecked(damaged, f"{name}.json") for name in sorted(unread))


class _Length:
    """The chunks of one length, added up independently of the code that wrote the result."""

    def __init__(self, folder: Folder, row: SweepRow | CensusRow | None) -> None:
        self.folder, self.row, self.chunks = folder, row, 0
        self.sums: Counter[str] = Counter()
        self.by_longest: Counter[int] = Counter()
        self.sources: set[str] = set()
        self.in_chunks: set[str] = set()  # the hashes of counterexamples
        self.in_row = set(map(digest, cast(CensusRow, row or {}).get("counterexamples", [])))

    def add(self, chunk: Chunk, stored: Stored) -> Findings:
        """Count a chunk, and check its counterexamples unless the result has them all."""
        manifest, record = self.folder.manifest, stored.record
        self.chunks += 1
        self.sources.add(stored.sources)
        self.sums.update({key: value for key, value in record.items() if type(value) is int})
        yield from map(NotChecked._make, unchecked_fields(record, KINDS[manifest.kind].record))
        if manifest.kind == "sweep":
            totals = cast(SweepRecord, record)
            self.by_longest[totals["longest"]] += totals["longest_count"]
            return
        found = cast(CensusRecord, record)["counterexamples"]
        self.in_chunks.update(digests := [*map(digest, found)])
        if not self.in_row.issuperset(digests):
            at = f"{self.folder.file(chunk)}.record.counterexamples"
            letters = letters_of(validated(manifest.parameters, CensusParameters))
            yield from check_classes(found, at, letters, chunk.n)

    def compare(self, where: str) -> Findings:
        """Require that a verified row is the sum of all the chunks of its length."""
        if not self.row or self.row["verdict"] != "verified":
            return
        n, totals = self.row["n"], dict[str, object](self.sums)
        expected = self.folder.manifest.chunk_counts[n]
        whole = self.chunks == expected and (expected > 0 or self.row["pairs"] == 0)
        yield from require(whole, where, f"n = {n} is verified, but its chunks are not whole")
        if self.by_longest:
            totals["longest"], totals["longest_count"] = max(self.by_longest.items())
            totals["checksum"] = f"{self.sums['checksum'] % (1 << 64):016x}"
        if whole:
            stated = {key: value for key, value in totals.items() if key in self.row}
            yield from agree(self.row, where, f"the chunks of n = {n}", **stated)
            same = self.in_row == self.in_chunks
            yield from require(same, where, f"the chunks of n = {n} have other counterexamples")
