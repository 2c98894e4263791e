"""binequal sweep"""

from typing import Annotated

from typer import Option

from binequal import limits
from verify.cli.options import Jobs, Json, MinLength, Out, Recompute, Scheduler, Seed, ShardOption
from verify.cli.output import Exit, conclude_run
from verify.runs.memory import require_room_for_numpy


def sweep(
    max_length: Annotated[int, Option(metavar="N", help="The greatest word length.")],
    min_length: MinLength = None,
    method: Annotated[
        str,
        Option(help="The construction: paper, compact, shortest, or yours as FILE.py:FUNCTION."),
    ] = "paper",
    insert: Annotated[
        str, Option(metavar="LETTERS", help="The insertable letters: 0, or 01 for both.")
    ] = "0",
    timeout: Annotated[
        float,
        Option(metavar="SECONDS", help="The time for each pair, for shortest with --insert 01."),
    ] = limits.DEFAULT_TIMEOUT,
    seed: Seed = 0,
    jobs: Jobs = None,
    out: Out = None,
    recompute: Recompute = False,
    shard: ShardOption = "1/1",
    scheduler: Scheduler = None,
    as_json: Json = False,
) -> Exit:
    """Run a construction on every pair of equal weight, and check each output.

    The method paper is the paper's construction. Ours insert fewer 0s: compact stays within a total
    length of n^2/4 + 1, and shortest finds the least. A function of yours takes the two words, and
    returns the two padded words.

    Examples:
      binequal sweep --max-length 8
      binequal sweep --max-length 9 --shard 1/2 --out first-half
    """
    require_room_for_numpy()
    from verify.runs.job import Shard
    from verify.runs.runner import Options
    from verify.sweep import SweepJob, sweep

    least = min(1, max_length) if min_length is None else min_length
    options = Options(jobs, out, Shard.parse(shard), scheduler, recompute)
    job = SweepJob(method, least, max_length, seed, insert=insert, timeout=timeout)
    return conclude_run(sweep(job, options), as_json, bool(out))
