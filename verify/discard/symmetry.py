"""The symmetries that keep the answer: rotating, reversing, swapping, and renaming the letters."""

from string import digits


def least_image(u: str, v: str) -> tuple[str, str]:
    """Return the first pair, in dictionary order, of a pair's class, over the letters 0, 1, ...

    >>> least_image("cab", "cba")
    ('012', '021')
    """
    found = []
    for a, b in ((u, v), (v, u), (u[::-1], v[::-1]), (v[::-1], u[::-1])):
        for r in range(len(u)):
            first, second = a[r:] + a[:r], b[r:] + b[:r]
            names = str.maketrans(dict(zip(dict.fromkeys(first), digits)))
            found.append((first.translate(names), second.translate(names)))
    return min(found)
