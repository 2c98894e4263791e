"""Call a user's function on every pair of a chunk, and check what comes back."""

import random
from collections.abc import Callable

import numpy as np

from binequal.kernels.jit import Array
from verify.kernels.padded import NO_INSERTION, TURNED, insertions
from verify.runs.job import Chunk, RunStopped
from verify.schema.sweep import KEPT, SweepFailure, SweepRecord
from verify.sweep import tally
from verify.sweep.batches import Pairs, every_pair
from verify.sweep.caller import Reply
from verify.sweep.function import Replies
from verify.sweep.padded import WrongReply, checked_length
from verify.sweep.plan import Sweep, plan
from verify.sweep.remedies import remedy

Call = Callable[[list[str], list[str]], Replies]

_AT_ONCE = 1024  # pairs whose padded words are in memory together
_LARGEST_SUMMED = 1 << 48  # a certificate can state any length; greater ones need Python's integers


def run_chunk(job: Sweep, chunk: Chunk, totals: SweepRecord, call: Call) -> SweepRecord:
    """Add the chunk's pairs to the totals, and return those.

    If the function cannot go on after a failure, the rest stays undecided. Before any failure,
    that stops the run.
    """
    n = chunk.n
    rng = random.Random(f"{job.seed} {chunk.name}")
    for batch in every_pair(n, plan(n)[chunk.part]):
        u, v = batch.u.ravel(), batch.v.ravel()
        lengths: list[int] = []
        for start in range(0, u.size, _AT_ONCE):
            part = Pairs(u[start : start + _AT_ONCE], v[start : start + _AT_ONCE])
            words = tally.words(n, part.u), tally.words(n, part.v)
            replies, imports, obstacle = call(*words)
            if imports:
                totals["imports"] = imports | totals.get("imports", {})
            if replies:
                lengths += _checked_lengths(job, chunk, part, words, replies, rng, totals)
            if obstacle and not totals["failures"]:
                raise RunStopped(obstacle)
            if len(lengths) < start + part.u.size:
                break
        if done := len(lengths):
            greatest = max(lengths)
            array = np.array(lengths, np.int64 if greatest < _LARGEST_SUMMED else object)
            pairs = Pairs(u[None, :done], v[None, :done])
            tally.count(totals, n, pairs, array, sum(lengths), greatest)
        if done < u.size:
            totals["undecided"] = job.size(chunk) - totals["pairs"]
            break
    if totals["failures"] == totals["pairs"]:  # the worst pairs are among those that passed
        totals.update({"longest_count": 0, "worst_pairs": []})
    return totals


def _checked_lengths(
    job: Sweep,
    chunk: Chunk,
    pairs: Pairs,
    words: tuple[list[str], list[str]],
    replies: list[Reply],
    rng: random.Random,
    totals: SweepRecord,
) -> list[int]:
    """Return the length for each pair that got a reply, or 0 if it failed. Record the failures.

    The plain checker judges all that the compiled check does not accept, and one pair at random.
    """
    lengths, verdicts = _compiled_check(chunk.n, pairs, job.insert, replies)
    totals["turned"] += int((verdicts == TURNED).sum())
    for index in sorted({rng.randrange(len(replies)), *tally.where(verdicts == NO_INSERTION)}):
        u, v = words[0][index], words[1][index]
        reply = replies[index]
        rejected = isinstance(reply, tuple) and verdicts[index] == NO_INSERTION
        lengths[index] = 0
        if rejected and len(totals["failed"]) == KEPT:  # no reason is needed
            totals["failures"] += 1
            continue
        totals["sampled"] += 1
        try:
            length = checked_length(u, v, job.insert, reply)
            if rejected:
                raise WrongReply("the compiled check rejects what the plain checker accepts")
            lengths[index] = length
        except WrongReply as fault:
            tally.fail(totals, _failure(job, chunk, [u, v], reply, str(fault)))
    return lengths


def _failure(job: Sweep, chunk: Chunk, words: list[str], reply: Reply, reason: str) -> SweepFailure:
    failure: SweepFailure = {
        "words": words,
        "reason": reason,
        "reproduce": tally.reproducing_command(job, chunk),
        "readable": f"{tally.readable_command(words, 'paper')} --explain",
    }
    if advice := remedy(words[0], words[1], job.insert, reply):
        failure["remedy"] = advice
    return failure


def _compiled_check(
    n: int, pairs: Pairs, insert: str, replies: list[Reply]
) -> tuple[list[int], Array]:
    """Return the lengths and the verdicts of the replies that are rotations of each other."""
    no_words = ("?", "?")  # which no insertion gives
    padded = [
        x if type(x) is tuple and len(x[0]) == len(x[1]) and x[0] in x[1] + x[1] else no_words
        for x in replies
    ]
    firsts, seconds = zip(*padded)
    lengths = list(map(len, firsts))
    top, bottom = (
        np.frombuffer("".join(words).encode("ascii", "replace"), np.uint8)
        for words in (firsts, seconds)
    )
    u, v = pairs.u[: len(replies)], pairs.v[: len(replies)]
    return lengths, insertions(n, u, v, top, bottom, np.array(lengths, np.int64), "1" in insert)
