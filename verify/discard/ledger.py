"""Add up the chunks of a search, and account for every pair."""

from dataclasses import dataclass, field
from functools import cache
from math import comb

from verify.runs.job import Ledger, Manifest, Record


@dataclass
class Counts:
    """The counts of a chunk or of a length, in ordered pairs. Its fields are a chunk's record."""

    flexible: int = 0
    decided_singly: int = 0
    undecided: int = 0
    classes_decided: int = 0
    sampled: int = 0
    failures: int = 0
    failed: list[Record] = field(default_factory=list)
    undecided_classes: list[list[str]] = field(default_factory=list)
    counterexamples: list[Record] = field(default_factory=list)


@cache
def expected_pairs(letters: int, n: int) -> int:
    """Count the ordered pairs of permutations of each other that use all the letters.

    >>> expected_pairs(3, 3)
    36
    """
    if letters == 0:
        return int(n == 0)
    return sum(comb(n, k) ** 2 * expected_pairs(letters - 1, n - k) for k in range(1, n + 1))


class CensusLedger(Ledger):
    """A length is verified if every pair is settled, and the pairs add up to their number."""

    def __init__(self, manifest: Manifest) -> None:
        super().__init__(manifest)
        self.counts = {n: vars(Counts()) for n in manifest.chunk_counts}

    def add(self, n: int, record: Record) -> None:
        for name, value in record.items():
            self.counts[n][name] += value

    def row(self, n: int, complete: bool) -> Record:
        counts, problems = self.counts[n], []
        pairs = counts["flexible"] + counts["decided_singly"] + counts["undecided"]
        expected = expected_pairs(self.manifest.parameters["letters"], n)
        if counts["failures"]:
            problems.append(f"{counts['failures']:,} sampled pairs have no witness")
        if complete and pairs != expected:
            problems.append(f"{pairs:,} pairs are accounted for, not {expected:,}")
        listed = {name: sorted(x, key=_words) for name, x in counts.items() if isinstance(x, list)}
        return {
            "pairs": pairs,
            "expected_pairs": expected,
            **counts,
            **listed,
            "problems": problems,
        }


def _words(entry: Record | list[str]) -> list[str]:
    return list(entry["words"] if isinstance(entry, dict) else entry)
