"""Add up the chunks of a sweep, and compare the totals with what they must be."""

from math import comb

from verify.runs.manifest import Manifest
from verify.runs.sweep_checksum import expected_checksum
from verify.runs.totals import Totals, row_verdict
from verify.schema.shapes import empty, selected
from verify.schema.sweep import SweepCounts, SweepRecord, SweepResult, SweepRow

KEPT = 4  # examples of failures, and of worst pairs, for each length


def add_longest(totals: SweepRecord, length: int, count: int, examples: list[list[str]]) -> None:
    """Count pairs of this length, if no longer one has been seen."""
    if length > totals["longest"]:
        totals.update({"longest": length, "longest_count": 0, "worst_pairs": []})
    if length == totals["longest"]:
        totals["longest_count"] += count
        totals["worst_pairs"] = sorted(totals["worst_pairs"] + examples)[:KEPT]


def add_tables(totals: SweepRecord, histogram: dict[str, int], by_weight: dict[str, int]) -> None:
    """Add to the number of pairs of each length, and to the greatest length of each weight."""
    for length, count in histogram.items():
        totals["histogram"][length] = totals["histogram"].get(length, 0) + count
    for weight, most in by_weight.items():
        totals["longest_by_weight"][weight] = max(totals["longest_by_weight"].get(weight, 0), most)


class SweepTotals(Totals[SweepResult]):
    """A length is verified if no pair failed, and the count and the checksum are right."""

    def __init__(self, manifest: Manifest) -> None:
        super().__init__(manifest)
        self.totals = {n: empty(SweepRecord) for n in manifest.chunk_counts}

    def add(self, n: int, record: SweepRecord) -> None:
        totals = self.totals[n]
        for name in ("pairs", "solved", "sampled", "failures", "length_sum", "checksum"):
            totals[name] += record[name]
        totals["failed"] = sorted(totals["failed"] + record["failed"], key=str)[:KEPT]
        add_longest(totals, record["longest"], record["longest_count"], record["worst_pairs"])
        add_tables(totals, record.get("histogram", {}), record.get("longest_by_weight", {}))

    def row(self, n: int, complete: bool) -> SweepRow:
        counts, pairs = selected(self.totals[n], SweepCounts), comb(2 * n, n)
        for table in ("histogram", "longest_by_weight"):
            counts[table] = dict(sorted(counts[table].items(), key=lambda item: int(item[0])))
        if not counts["histogram"] and not counts["longest_by_weight"]:
            del counts["histogram"], counts["longest_by_weight"]
        checksum = f"{self.totals[n]['checksum'] % (1 << 64):016x}"
        expected = f"{expected_checksum(n):016x}" if complete else ""
        problems = [f"{counts['failures']:,} pairs failed"] * bool(counts["failures"])
        if complete and counts["pairs"] != pairs:
            problems.append(f"the count is {counts['pairs']:,}, not C(2n, n) = {pairs:,}")
        if complete and checksum != expected:
            problems.append(f"the checksum is {checksum}, not {expected}")
        if complete and not counts["sampled"]:
            problems.append("no pair was compared with the readable construction")
        row: SweepRow = {
            "n": n,
            "verdict": row_verdict(problems, complete),
            **counts,
            "expected_pairs": pairs,
            "checksum": checksum,
            "expected_checksum": expected,
            "problems": problems,
        }
        if not complete:
            del row["expected_checksum"]
        return row
