"""The question with groups, by brute force from its definition."""

from itertools import combinations, product


def separated(words, labels):
    """Return whether words are rotations of each other exactly when their labels are equal."""
    rows = combinations(zip(words, labels), 2)
    return all((u in v + v) == (a == b) for (u, a), (v, b) in rows)


def padded(word, gaps):
    return "".join(gap + letter for gap, letter in zip(gaps, [*word, ""]))


def separating_gaps(words, labels, insert, count):
    """Yield the gaps with so many letters, and none at the end, that separate the groups."""
    n = len(words[0])
    for places, letters in product(
        combinations(range(n + count - 1), count), product(insert, repeat=count)
    ):
        gaps = [""] * (n + 1)
        for i, (place, letter) in enumerate(zip(places, letters)):
            gaps[place - i] += letter
        if separated([padded(word, gaps) for word in words], labels):
            yield gaps


def least_length(words, labels, insert, most):
    """Return the least length that inserting up to `most` letters reaches, or None."""
    counts = (m for m in range(most + 1) if any(separating_gaps(words, labels, insert, m)))
    return next((len(words[0]) + count for count in counts), None)


def witness(words, labels, insert, gaps):
    """Return the "yes" with these gaps. A word that is unlike its group gets the offset -1."""
    rows = [padded(word, gaps) for word in words]
    return {
        "format": "binequal/1",
        "verdict": "equalizable",
        "words": list(words),
        "insert": insert,
        "groups": list(labels),
        "gaps": [[[letter, 1] for letter in gap] for gap in gaps],
        "length": len(rows[0]),
        "offsets": [(row * 2).find(rows[labels.index(x)]) for row, x in zip(rows, labels)],
    }
