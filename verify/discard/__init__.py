"""Search all pairs for counterexamples to Problem 2: pairs where no letter can be left out."""

from verify.discard.job import CensusJob
from verify.discard.ledger import CensusLedger
from verify.runs.job import Record
from verify.runs.runner import Options, run

__all__ = ["CensusJob", "census"]


def census(job: CensusJob, options: Options | None = None) -> Record:
    """Return the result of a search, as docs/discarding.md describes it."""
    return run(job, CensusLedger, options or Options())
