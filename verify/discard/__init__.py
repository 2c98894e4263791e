"""The census of counterexamples to Problem 2: pairs in which no letter can be left out."""

from verify.discard.job import CensusJob
from verify.runs.census_totals import CensusTotals
from verify.runs.runner import Options, run
from verify.schema.census import CensusResult

__all__ = ["CensusJob", "census"]


def census(job: CensusJob, options: Options | None = None) -> CensusResult:
    """Return the result of a census, as docs/mathematics/discarding.md describes it."""
    return run(job, CensusTotals, options or Options())
