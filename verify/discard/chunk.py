"""One chunk of the search: sift its pairs, decide the survivors singly, and audit the filter."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import factorial, prod
from string import digits

import numpy as np

from binequal import Certificate
from binequal.decision.flexible import flexible_placement
from binequal.decision.instance import Deadline, Instance, OutOfReach
from binequal.decision.pair import survey_matchings
from binequal.kernels.jit import Array
from verify.answers import checked, discardable
from verify.checker import check
from verify.discard.job import CensusJob, plan
from verify.discard.ledger import Counts
from verify.discard.symmetry import least_image
from verify.kernels.sieve import FLEXIBLE, classify, sieve
from verify.runs.job import Chunk, Record

SAMPLE = 2  # settled pairs a chunk
_DRAWS = 200  # at the shortest lengths, a chunk may have no settled pair to draw


def run_chunk(job: CensusJob, chunk: Chunk) -> Record:
    """Return the chunk's counts and counterexamples."""
    n, counts = chunk.n, Counts()
    first = plan(job.letters, n)[chunk.part]
    heaviest = first.bit_count()
    shapes = [(heaviest, *rest) for rest in partitions(n - heaviest, job.letters - 1, heaviest)]
    for weights in shapes:
        flexible, survivors = sieve(n, first, np.array(weights), *stiffness_table(n))
        namings = _multinomial(list(Counter(weights).values()))
        for letter, ways in enumerate(flexible.tolist()):
            counts.flexible += namings * ways * _multinomial(weights[letter + 1 :]) ** 2
        for *codes, images in survivors.tolist():
            _decide_class(job, _words(n, codes), images * factorial(job.letters), counts)
    _audit(job, random.Random(f"{job.seed} {chunk.name}"), shapes, counts)
    return vars(counts)


@lru_cache(maxsize=1)
def stiffness_table(n: int) -> tuple[Array, Array]:
    """Return a byte for each binary pair of equal weight, filled on demand, and its index."""
    weights = np.bitwise_count(np.arange(1 << n))
    index, size = np.empty((2, 1 << n), np.int64), 0
    for k in range(n + 1):
        words = np.flatnonzero(weights == k)
        index[1, words] = np.arange(len(words))
        index[0, words] = size + len(words) * np.arange(len(words))
        size += len(words) ** 2
    return np.zeros(size, np.uint8), index


def partitions(total: int, parts: int, largest: int) -> Iterator[tuple[int, ...]]:
    """Yield the descending sums of `parts` positive numbers, none above `largest`.

    >>> list(partitions(6, 2, 4))
    [(3, 3), (4, 2)]
    """
    if parts == 0 and total == 0:
        yield ()
    for head in range(1, min(total, largest) + 1) if parts else ():
        yield from ((head, *tail) for tail in partitions(total - head, parts - 1, head))


def _decide_class(job: CensusJob, words: list[str], size: int, counts: Counts) -> None:
    try:
        for letter in digits[: job.letters]:
            if witness := _witness(words, letter, job.timeout):
                if checked(witness) is not witness:
                    raise OutOfReach
                break
        else:
            _record_counterexample(job, words, size, counts)
    except OutOfReach:
        counts.undecided += size
        counts.undecided_classes.append(list(least_image(*words)))
    else:
        counts.decided_singly += size
        counts.classes_decided += 1


def _record_counterexample(job: CensusJob, words: list[str], size: int, counts: Counts) -> None:
    u, v = least_image(*words)
    certificates = list(discardable(u, v, job.timeout).values())
    verdicts = {certificate["verdict"] for certificate in certificates}
    if "equalizable" in verdicts:
        raise ArithmeticError(f"{words} and its image {u} {v} have different answers")
    if "unknown" in verdicts:
        raise OutOfReach
    counts.counterexamples.append({"words": [u, v], "pairs": size, "certificates": certificates})


def _witness(words: list[str], letter: str, timeout: float) -> Certificate | None:
    """Return the procedure's own witness without the letter, with no search for a shorter one."""
    instance = Instance(words, "".join(set(words[0]) - {letter}))
    if rotation := instance.without_insertion():
        return rotation
    deadline = Deadline(timeout)
    success = survey_matchings(instance, deadline).success
    if success is None:
        return None
    matching, placement = success
    if matching.cycle:
        return instance.witness(placement, "rigid")
    u, v = words
    return instance.witness(flexible_placement(u, v, matching, placement, deadline), "flexible")


def _audit(
    job: CensusJob, rng: random.Random, shapes: list[tuple[int, ...]], counts: Counts
) -> None:
    """Demand a checked witness for pairs that the filter settles.

    Every other draw is only two swaps from equal words, where stiff pairs are common.
    """
    for draw in range(_DRAWS):
        if counts.sampled == SAMPLE:
            break
        u = [letter for letter, weight in zip(digits, rng.choice(shapes)) for _ in range(weight)]
        n = len(u)
        rng.shuffle(u)
        v = list(u) if draw % 2 else rng.sample(u, n)
        for i, j in (rng.sample(range(n), 2) for _ in range(2)):
            v[i], v[j] = v[j], v[i]
        words, letter = ["".join(u), "".join(v)], rng.choice(digits[: job.letters])
        in_u, in_v = (sum(1 << i for i in range(n) if word[i] == letter) for word in words)
        if classify(n, in_u, in_v, *stiffness_table(n)) != FLEXIBLE:
            continue
        counts.sampled += 1
        try:
            witness = _witness(words, letter, job.timeout)
        except OutOfReach:
            counts.undecided += 1
            counts.flexible -= 1
            counts.undecided_classes.append(words)
            continue
        if not (witness and check(witness)):
            counts.failures += 1
            counts.failed.append(
                {
                    "words": words,
                    "reason": f"the filter settles it by the letter {letter}, but no witness holds",
                    "reproduce": f"binequal decide {' '.join(words)} --without {letter}",
                }
            )


def _words(n: int, codes: list[int]) -> list[str]:
    return [
        "".join(next(c for c, code in zip(digits, codes) if code >> i & 1) for i in columns)
        for columns in (range(n, 2 * n), range(n))
    ]


def _multinomial(parts: Sequence[int]) -> int:
    return factorial(sum(parts)) // prod(map(factorial, parts))
