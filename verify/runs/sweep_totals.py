"""Add up the chunks of a sweep, and compare the totals with what they must be."""

from math import comb

from verify.runs.sweep_checksum import expected_checksum
from verify.runs.totals import Totals, row_verdict
from verify.schema.shapes import selected
from verify.schema.sweep import SweepCounts, SweepResult, SweepRow

_ONLY_IF_ANY = ("histogram", "longest_by_weight", "turned", "undecided", "undecided_pairs")


class SweepTotals(Totals[SweepResult]):
    """A length is verified if no pair failed, and the count and the checksum are right."""

    def row(self, n: int, complete: bool) -> SweepRow:
        totals = self.sums[n].totals()
        totals = {name: x for name, x in totals.items() if x or name not in _ONLY_IF_ANY}
        complete = complete and "undecided" not in totals
        counts = selected(totals, SweepCounts)
        checksum = totals["checksum"]
        pairs = comb(2 * n, n)
        expected = f"{expected_checksum(n):016x}" if complete else ""
        problems = [f"{counts['failures']:,} pairs failed"] if counts["failures"] else []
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
