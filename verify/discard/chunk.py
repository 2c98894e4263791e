"""One chunk of the census: sieve its pairs, decide the rest one by one, and test the sieve."""

import random
from collections import Counter
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import islice
from math import ceil, factorial
from string import digits

import numpy as np

from binequal import Certificate
from binequal.certificate import with_confirmation
from binequal.decision.deadline import Deadline, OutOfReach
from binequal.decision.instance import Instance
from binequal.decision.pair import decide_pair
from binequal.decision.solver import confirm
from binequal.kernels.jit import Array
from verify.checker import check
from verify.discard.pair_decider import PairDecider
from verify.discard.plan import Census, Part, multinomial, parts, shapes
from verify.kernels.sieve import FLEXIBLE, classify, sieve
from verify.kernels.symmetry import first_of_class
from verify.recheck.own_answers import checked
from verify.runs.job import Chunk
from verify.schema.census import CensusRecord, Counterexample
from verify.schema.shapes import empty

SAMPLE = 2  # pairs on which the sieve is tested, for each placing of the commonest letter
_DRAWS = 200  # the most tries for a sample, as a short length may have no settled pair
ONE_IN = 1_000  # Z3 confirms one in this many of a chunk's counterexamples, rounded up
FEW = 500  # Z3 confirms all of up to this many counterexamples, which takes seconds


def run_chunk(job: Census, chunk: Chunk, part: Part) -> CensusRecord:
    """Return the chunk's counts and counterexamples."""
    n = chunk.n
    counts = empty(CensusRecord)
    decider = PairDecider(job.letters, n)
    found: list[Counterexample] = []
    for weights in shapes(job.letters, n, part.first):
        flexible, survivors = _sift(n, part, weights)
        namings = multinomial(list(Counter(weights).values()))
        for letter, ways in enumerate(flexible.tolist()):
            counts["flexible"] += namings * ways * multinomial(weights[letter + 1 :]) ** 2
        for codes, images in zip(survivors[:, :-1], survivors[:, -1].tolist()):
            size = images * factorial(job.letters)
            deadline = Deadline(job.timeout)
            answers = decider.certificates(first_of_class(n, codes))
            words = answers[0]["words"]
            if deadline.left() <= 0 or any(checked(answer) is not answer for answer in answers):
                _count(counts, words, size, decided=False)
            elif answers[0]["verdict"] == "equalizable":
                _count(counts, words, size, decided=True)
            else:
                found.append({"words": words, "pairs": size, "certificates": answers})
    rng = random.Random(f"{job.seed} {chunk.name}")
    if part.share == 0:
        _test_sieve(job, rng, shapes(job.letters, n, part.first), counts)
    _confirm(job, n, rng, found, counts)
    return counts


@lru_cache(maxsize=1)
def stiffness_table(n: int) -> tuple[Array, Array]:
    """Return a cache with a byte for each binary pair of equal weight, and the index into it."""
    weights = np.bitwise_count(np.arange(1 << n))
    index = np.empty((2, 1 << n), np.int64)
    size = 0
    for k in range(n + 1):
        words = np.flatnonzero(weights == k)
        index[1, words] = np.arange(len(words))
        index[0, words] = size + len(words) * np.arange(len(words))
        size += len(words) ** 2
    return np.zeros(size, np.uint8), index


def _sift(n: int, part: Part, weights: tuple[int, ...]) -> tuple[Array, Array]:
    return sieve(n, part.first, np.array(weights), *stiffness_table(n), part.share, part.shares)


def confirms_all(letters: int, min_length: int, n: int) -> bool:
    """Say whether Z3 is to confirm every counterexample of this length, and not only a sample.

    Z3 confirms all the shortest counterexamples of an alphabet, and all the shortest of a run if
    they are few. Each chunk searches the shorter lengths itself, so all get the same answer.
    """
    if not any(_has_more_than(0, letters, m) for m in range(letters, n)):
        return True
    first = not any(_has_more_than(0, letters, m) for m in range(min_length, n))
    return first and not _has_more_than(FEW, letters, n)


@cache
def _has_more_than(count: int, letters: int, n: int) -> bool:
    return any(islice(_counterexamples(letters, n), count, None))


def _counterexamples(letters: int, n: int) -> Iterator[list[Certificate]]:
    decider = PairDecider(letters, n)
    for part in parts(letters, n):
        for weights in shapes(letters, n, part.first):
            for codes in _sift(n, part, weights)[1][:, :-1]:
                answers = decider.certificates(first_of_class(n, codes))
                if answers[0]["verdict"] != "equalizable":
                    yield answers


def _confirm(
    job: Census, n: int, rng: random.Random, found: list[Counterexample], counts: CensusRecord
) -> None:
    """Record the counterexamples. One that Z3 was asked about and did not confirm is undecided."""
    if found and confirms_all(job.letters, job.min_length, n):
        sample_size = len(found)
    else:
        sample_size = ceil(len(found) / ONE_IN)
    asked = set(rng.sample(range(len(found)), sample_size))
    for index, entry in enumerate(found):
        answers = [
            with_confirmation(x, confirm(x, Deadline(job.timeout)) if index in asked else None)
            for x in entry["certificates"]
        ]
        confirmed = all(answer["confirmed"] for answer in answers)
        decided = confirmed or index not in asked
        _count(counts, entry["words"], entry["pairs"], decided)
        if confirmed:
            counts["confirmed_by_z3"] += 1
        if decided:
            counts["counterexamples"].append({**entry, "certificates": answers})


def _count(counts: CensusRecord, words: list[str], size: int, decided: bool) -> None:
    if decided:
        counts["decided_singly"] += size
        counts["classes_decided"] += 1
    else:
        counts["undecided"] += size
        counts["undecided_classes"].append(words)


def _test_sieve(
    job: Census, rng: random.Random, weights: list[tuple[int, ...]], counts: CensusRecord
) -> None:
    """Require a checked witness for a sample of the pairs that the sieve settles.

    In every second draw, v is u with two swaps, since many such pairs are stiff.
    """
    for draw in range(_DRAWS):
        if counts["sampled"] == SAMPLE:
            break
        u = [letter for letter, weight in zip(digits, rng.choice(weights)) for _ in range(weight)]
        n = len(u)
        rng.shuffle(u)
        v = list(u) if draw % 2 else rng.sample(u, n)
        for i, j in (rng.sample(range(n), 2) for _ in range(2)):
            v[i], v[j] = v[j], v[i]
        words = ["".join(u), "".join(v)]
        letter = rng.choice(digits[: job.letters])
        in_u, in_v = (sum(1 << i for i in range(n) if word[i] == letter) for word in words)
        if classify(n, in_u, in_v, *stiffness_table(n)) != FLEXIBLE:
            continue
        counts["sampled"] += 1
        instance = Instance(words, digits[: job.letters].replace(letter, ""))
        try:
            answer = instance.without_insertion() or decide_pair(instance, Deadline(job.timeout))
        except OutOfReach:
            counts["undecided"] += 1
            counts["flexible"] -= 1
            counts["undecided_classes"].append(words)
            continue
        if answer["verdict"] != "equalizable" or not check(answer):
            counts["failures"] += 1
            counts["failed"].append(
                {
                    "words": words,
                    "reason": f"the sieve settles it by the letter {letter}, but no witness holds",
                    "reproduce": f"binequal decide {' '.join(words)} --without {letter}",
                }
            )
