"""Seeded instances for comparing `decide` with its releases. Each is its words and its letters."""

import random
from itertools import count, islice

from binequal import decide
from binequal.decision.deadline import Deadline, GaveUp
from binequal.decision.instance import Instance
from binequal.decision.pair import survey_matchings
from binequal.decision.walks import by_walks


def _shuffles(rng, letters, n, words):
    word = rng.choices(letters, k=n)
    return ["".join(rng.sample(word, n)) for _ in range(words)]


def _pair(rng, banned):
    letters = "0123456"[: rng.randint(3 if banned else 2, 7)]
    return _shuffles(rng, letters, rng.randint(16, 44), 2), letters[banned:]


def _triple(rng):
    return _shuffles(rng, "01", rng.randint(8, 16), 3), "01"


def _is_yes(words, insert):
    instance, deadline = Instance(words, insert), Deadline(600)
    try:
        if len(words) == 2:
            return survey_matchings(instance, deadline).success is not None
        return len(set(words)) == 3 and "gaps" in next(by_walks(instance, deadline))
    except GaveUp:
        return False


def equalizable(seed=0):
    """Return 35 pairs, 35 more with a banned letter, and 30 triples."""
    rng = random.Random(seed)
    kinds = [(lambda: _pair(rng, 0), 35), (lambda: _pair(rng, 1), 35), (lambda: _triple(rng), 30)]
    return [
        found
        for draw, wanted in kinds
        for found in islice((x for x in (draw() for _ in count()) if _is_yes(*x)), wanted)
    ]


def from_a_necklace(seed):
    """Delete six to nine common columns from three or four rotations of a random necklace."""
    rng = random.Random(seed)
    n, deleted, rows = rng.randint(30, 52), rng.randint(6, 9), rng.randint(3, 4)
    while True:
        necklace = "".join(rng.choices("01", k=n + deleted))
        turns = rng.sample(range(n + deleted), rows)
        columns = list(zip(*(necklace[t:] + necklace[:t] for t in turns)))
        common = [c for c, column in enumerate(columns) if len(set(column)) == 1]
        if len(common) >= deleted:
            gone = rng.sample(common, deleted)
            kept = (column for c, column in enumerate(columns) if c not in gone)
            return list(map("".join, zip(*kept))), "01"


def quickly_refuted(seed=0):
    """Return 30 short pairs, 30 triples with one letter, and 30 with both, that are refuted."""
    rng = random.Random(seed)
    kinds = [
        lambda: (_shuffles(rng, "012", rng.randint(5, 12), 2), rng.choice(["0", "01"])),
        lambda: (_shuffles(rng, "01", rng.randint(5, 9), 3), "0"),
        lambda: (_shuffles(rng, "01", rng.randint(5, 9), 3), "01"),
    ]
    return [
        found
        for draw in kinds
        for found in islice(
            (x for x in (draw() for _ in count()) if "refutation" in decide(*x)), 30
        )
    ]
