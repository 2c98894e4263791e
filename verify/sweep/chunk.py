"""Check every insertion of a chunk, compare a sample with the readable code, and keep totals."""

import random

import numpy as np

from binequal import Certificate, equalize
from binequal.binary.compact import length_bound
from binequal.certificate import equalizable
from binequal.kernels.jit import Array, jit
from verify.checker import check
from verify.kernels.check import REJECTED, checked_lengths
from verify.kernels.symmetry import members
from verify.kernels.totals import checksum, length_totals
from verify.runs.job import Chunk
from verify.schema.shapes import empty
from verify.schema.sweep import KEPT, SweepFailure, SweepRecord
from verify.sweep.batches import BATCH, Batch, batches
from verify.sweep.plan import Sweep, plan

SAMPLE = 3  # pairs of each chunk that are compared with the readable construction

compiled_check = jit(checked_lengths)


def run_chunk(job: Sweep, chunk: Chunk) -> SweepRecord:
    """Return the chunk's totals."""
    n, totals = chunk.n, empty(SweepRecord)
    rng = random.Random(f"{job.seed} {chunk.name}")
    # One sample comes from the first batch, so every chunk that has a pair is sampled.
    sampled = [0, *rng.choices(range(max(job.size(chunk) // BATCH, 1)), k=SAMPLE - 1)]
    for number, batch in enumerate(batches(job, n, plan(n)[chunk.part])):
        lengths = compiled_check(n, batch.u, batch.v, batch.gaps, batch.offsets)
        length_sum, least, greatest = length_totals(lengths)
        failed: dict[int, str] = {}
        if least == REJECTED:
            failed = dict.fromkeys(_where(lengths == REJECTED), "the compiled check rejects it")
        if job.method == "compact" and greatest > length_bound(n):
            too_long = _where(lengths > length_bound(n))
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
        _count(totals, n, batch, lengths, length_sum, greatest)
        if job.method == "shortest":
            _tabulate(totals, batch, lengths)
    return totals


def certificate_at(method: str, n: int, batch: Batch, index: int) -> Certificate:
    """Write out one insertion of a batch, exactly as the compiled check saw it."""
    block, lane = divmod(index, batch.u.shape[1])
    gaps = batch.gaps[block, :, lane].tolist()
    runs = [[["0", count]] if count else [] for count in gaps]
    offsets = [0, int(batch.offsets[block, lane])]
    return equalizable(_words(n, batch, index), "0", runs, n + sum(gaps), offsets, method)


def _disagreement(answer: Certificate) -> str | None:
    if not check(answer):
        return "the plain checker rejects it"
    u, v = answer["words"]
    if answer != equalize(u, v, answer["method"]):
        return "the readable construction gives another certificate"
    return None


def _failure(job: Sweep, chunk: Chunk, answer: Certificate, reason: str) -> SweepFailure:
    n, result = chunk.n, check(answer)
    u, v = (word or '""' for word in answer["words"])
    return {
        "words": answer["words"],
        "reason": reason if result else f"{reason}: {result.reason}",
        "certificate": answer,
        "reproduce": f"binequal sweep --method {job.method} --min-length {n} --max-length {n} "
        f"--seed {job.seed} --shard {chunk.part + 1}/{len(plan(n))}",
        "readable": f"binequal equalize {u} {v} --method {job.method}",
    }


def _count(
    totals: SweepRecord, n: int, batch: Batch, lengths: Array, length_sum: int, greatest: int
) -> None:
    totals["solved"] += lengths.size
    if batch.weights is None:
        totals["pairs"] += lengths.size
        totals["length_sum"] += length_sum
        totals["checksum"] += checksum(batch.u, batch.v)
    else:
        totals["pairs"] += int(batch.weights.sum())
        totals["length_sum"] += int((batch.weights.astype(np.int64) * lengths).sum())
        totals["checksum"] += checksum(*members(n, batch.u, batch.v))
    totals["checksum"] %= 1 << 64
    if greatest > totals["longest"]:
        totals.update({"longest": greatest, "longest_count": 0, "worst_pairs": []})
    if greatest == totals["longest"]:
        worst = _where(lengths == greatest)
        count = len(worst) if batch.weights is None else int(batch.weights.flat[worst].sum())
        examples = [_words(n, batch, index) for index in worst[:KEPT]]
        totals["longest_count"] += count
        totals["worst_pairs"] = sorted(totals["worst_pairs"] + examples)[:KEPT]


def _tabulate(totals: SweepRecord, batch: Batch, lengths: Array) -> None:
    accepted = lengths != REJECTED
    weights = np.ones_like(lengths) if batch.weights is None else batch.weights
    counts, ones = np.bincount(lengths[accepted], weights[accepted]), np.bitwise_count(batch.u)
    histogram, longest = totals["histogram"], totals["longest_by_weight"]
    for length in _where(counts):
        histogram[str(length)] = histogram.get(str(length), 0) + int(counts[length])
    for k in np.unique(ones):
        longest[str(k)] = max(longest.get(str(k), 0), int(lengths[ones == k].max()))


def _words(n: int, batch: Batch, index: int) -> list[str]:
    bits = int(batch.u.flat[index]), int(batch.v.flat[index])
    return ["".join(str(word >> i & 1) for i in range(n)) for word in bits]


def _where(condition: Array) -> list[int]:
    return list(np.flatnonzero(condition).tolist())
