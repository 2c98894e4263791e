"""Add up the chunks of a sweep, and hold the totals against what they must be."""

from dataclasses import dataclass, field
from math import comb
from typing import TypedDict

from binequal import Certificate
from verify.runs.job import Record
from verify.runs.ledger import Ledger
from verify.runs.manifest import Manifest
from verify.sweep.checksum import expected_checksum

KEPT = 4  # examples of failures, and of worst pairs, for each length


class Failure(TypedDict):
    """A pair that failed, with commands that rerun its chunk and the readable construction."""

    words: list[str]
    reason: str
    certificate: Certificate
    reproduce: str
    readable: str


@dataclass
class Totals:
    """The totals of a chunk or of a length. A chunk's record has just these fields."""

    pairs: int = 0
    solved: int = 0
    sampled: int = 0
    failures: int = 0
    length_sum: int = 0
    longest: int = 0
    longest_count: int = 0
    checksum: int = 0
    worst_pairs: list[list[str]] = field(default_factory=list)
    failed: list[Failure] = field(default_factory=list)
    histogram: dict[str, int] = field(default_factory=dict)
    longest_by_weight: dict[str, int] = field(default_factory=dict)

    def add(self, other: "Totals") -> None:
        for name in ("pairs", "solved", "sampled", "failures", "length_sum", "checksum"):
            setattr(self, name, getattr(self, name) + getattr(other, name))
        self.checksum %= 1 << 64
        self.failed = sorted(self.failed + other.failed, key=str)[:KEPT]
        self.add_longest(other.longest, other.longest_count, other.worst_pairs)
        self.add_tables(other.histogram, other.longest_by_weight)

    def add_longest(self, length: int, count: int, examples: list[list[str]]) -> None:
        if length > self.longest:
            self.longest, self.longest_count, self.worst_pairs = length, 0, []
        if length == self.longest:
            self.longest_count += count
            self.worst_pairs = sorted(self.worst_pairs + examples)[:KEPT]

    def add_tables(self, histogram: dict[str, int], longest_by_weight: dict[str, int]) -> None:
        for length, count in histogram.items():
            self.histogram[length] = self.histogram.get(length, 0) + count
        for weight, most in longest_by_weight.items():
            self.longest_by_weight[weight] = max(self.longest_by_weight.get(weight, 0), most)


class SweepLedger(Ledger):
    """A length is verified if no pair failed, and the count and the checksum are right."""

    def __init__(self, manifest: Manifest) -> None:
        super().__init__(manifest)
        self.totals = {n: Totals() for n in manifest.chunk_counts}

    def add(self, n: int, record: Record) -> None:
        self.totals[n].add(Totals(**record))

    def row(self, n: int, complete: bool) -> Record:
        totals, problems = self.totals[n], []
        row = {**vars(totals), "expected_pairs": comb(2 * n, n)}
        row["checksum"] = f"{totals.checksum:016x}"
        for table in ("histogram", "longest_by_weight"):
            if entries := row.pop(table):
                row[table] = {key: entries[key] for key in sorted(entries, key=int)}
        if totals.failures:
            problems.append(f"{totals.failures:,} pairs failed")
        if complete:
            row["expected_checksum"] = f"{expected_checksum(n):016x}"
            if totals.pairs != comb(2 * n, n):
                problems.append(f"the count is {totals.pairs:,}, not C(2n, n) = {comb(2 * n, n):,}")
            if row["checksum"] != row["expected_checksum"]:
                problems.append(
                    f"the checksum is {row['checksum']}, not {row['expected_checksum']}"
                )
            if not totals.sampled:
                problems.append("no pair was compared with the readable construction")
        return {**row, "problems": problems}
