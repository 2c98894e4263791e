"""Instances with repeated words, constant columns or many words, and the letters to insert."""

import json
import random
from pathlib import Path

# Ten instances where three to eight insertions are enough, with their least lengths.
FEWEST = json.loads(Path(__file__).with_name("fewest.json").read_text())

# Rows that only the lockstep search answers in good time, with their least lengths.
NECKLACE_ROWS = [
    (
        [
            "110001111011000000101001101110101100",
            "001110011100111000110101110000010101",
            "001011000001100101011100101101110011",
        ],
        44,
    ),
    (
        [
            "110110100100001110110101000000001011",
            "010011111011000010111010010100100000",
            "001000100111110101001001101001010100",
        ],
        45,
    ),
    (
        [
            "0000110100000101001010101100110100011110",
            "1101001111100000101100000100100010101100",
            "1010100001010010001111010011000111010000",
        ],
        48,
    ),
]


def random_words(count, n, seed=0):
    rng = random.Random(seed)
    return ["".join(rng.sample("01" * (n // 2), n)) for _ in range(count)]


PROTOCOLS = {
    "a word six times": (["10101010"] * 6 + ["11110000", "11101000"], "1"),
    "a repeated word": (["120112101101", "120111101102", "120112101101"], "012"),
    "20 more columns": ([w + "01" * 10 for w in ("1010010", "0011010", "1000011")], "01"),
    "900 more columns": (
        [w + "012" * 300 for w in ("0110200102", "1010200102", "0110200102")],
        "012",
    ),
    "100 words": (random_words(100, 30), "01"),
}


def group_question(seed):
    """Return up to 8 words of up to 8 letters, one insertable letter or none, and 2 to 4 groups.

    Most words are rotations of an earlier one, so that groups often cannot be kept apart.
    """
    rng = random.Random(seed)
    while True:
        n, groups = rng.randint(2, 8), rng.randint(2, 4)
        word = rng.choices(rng.choice(["01", "01", "012"]), k=n)
        labels = {}
        for j in range(rng.randint(groups, 8)):
            turn = rng.randrange(n)
            word = word[turn:] + word[:turn] if rng.random() < 0.6 else rng.sample(word, n)
            labels.setdefault("".join(word), str(j if j < groups else rng.randrange(groups)))
        if len(set(labels.values())) > 1:
            return list(labels), rng.choice(["0", "0", "1", "x", ""]), list(labels.values())
