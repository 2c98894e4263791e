"""Check every insertion of a compiled method, and compare a sample with readable code."""

import random

from binequal import Certificate, equalize
from binequal.binary.compact import length_bound
from binequal.certificate import equalizable
from binequal.kernels.jit import jit
from verify.checker import check
from verify.kernels.check import REJECTED, checked_lengths
from verify.kernels.totals import length_totals
from verify.runs.job import Chunk
from verify.schema.shapes import empty
from verify.schema.sweep import KEPT, SweepFailure, SweepRecord
from verify.sweep import tally
from verify.sweep.batches import BATCH, Batch, batches
from verify.sweep.plan import Sweep, plan

SAMPLE = 3  # pairs of each chunk that are compared with the readable construction

compiled_check = jit(checked_lengths)


def run_chunk(job: Sweep, chunk: Chunk) -> SweepRecord:
    """Return the chunk's totals."""
    n = chunk.n
    totals = empty(SweepRecord)
    rng = random.Random(f"{job.seed} {chunk.name}")
    # One sample comes from the first batch, so every chunk that has a pair is sampled.
    sampled = [0, *rng.choices(range(max(job.size(chunk) // BATCH, 1)), k=SAMPLE - 1)]
    for number, batch in enumerate(batches(job, n, plan(n)[chunk.part])):
        lengths = compiled_check(n, batch.u, batch.v, batch.gaps, batch.offsets)
        length_sum, least, greatest = length_totals(lengths)
        failed: dict[int, str] = {}
        if least == REJECTED:
            failed = dict.fromkeys(
                tally.where(lengths == REJECTED), "the compiled check rejects it"
            )
        if job.method == "compact" and greatest > length_bound(n):
            too_long = tally.where(lengths > length_bound(n))
            failed |= dict.fromkeys(too_long, f"it is longer than the bound {length_bound(n)}")
        for _ in range(sampled.count(number)):
            totals["sampled"] += 1
            index = rng.randrange(lengths.size)
            if reason := _disagreement(certificate_at(job.method, n, batch, index)):
                failed.setdefault(index, reason)
        totals["failures"] += len(failed)
        for index in list(failed)[: KEPT - len(totals["failed"])]:
            answer = certificate_at(job.method, n, batch, index)
            totals["failed"].append(_failure(job, chunk, answer, failed[index]))
        tally.count(totals, n, batch.pairs, lengths, length_sum, greatest)
        if job.method == "shortest":
            tally.tabulate(totals, n, batch.pairs, lengths)
    del totals["turned"], totals["undecided"], totals["undecided_pairs"]
    return totals


def certificate_at(method: str, n: int, batch: Batch, index: int) -> Certificate:
    """Write out one insertion of a batch, exactly as the compiled check saw it."""
    block, lane = divmod(index, batch.u.shape[1])
    gaps = batch.gaps[block, :, lane].tolist()
    runs = [[["0", count]] if count else [] for count in gaps]
    offsets = [0, int(batch.offsets[block, lane])]
    words = tally.pair_at(n, batch.pairs, index)
    return equalizable(words, "0", runs, n + sum(gaps), offsets, method)


def _disagreement(answer: Certificate) -> str | None:
    if not check(answer):
        return "the plain checker rejects it"
    u, v = answer["words"]
    if answer != equalize(u, v, answer["method"]):
        return "the readable construction gives another certificate"
    return None


def _failure(job: Sweep, chunk: Chunk, answer: Certificate, reason: str) -> SweepFailure:
    result = check(answer)
    u, v = (word or '""' for word in answer["words"])
    return {
        "words": answer["words"],
        "reason": reason if result else f"{reason}: {result.reason}",
        "certificate": answer,
        "reproduce": tally.reproducing_command(job, chunk),
        "readable": f"binequal equalize {u} {v} --method {job.method}",
    }
