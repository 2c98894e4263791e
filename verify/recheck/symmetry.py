"""The symmetries that keep the answer: rotating, reversing, swapping, and renaming the letters."""


def images(u: str, v: str) -> set[tuple[str, str]]:
    """Return the pair's rotations, reversals and swaps, with letters renamed in order of use.

    >>> sorted(images("cab", "cba"))
    [('012', '021'), ('012', '102'), ('012', '210')]
    """
    found = set()
    names = [chr(ord("0") + i) for i in range(len(set(u)))]
    for a, b in ((u, v), (v, u), (u[::-1], v[::-1]), (v[::-1], u[::-1])):
        for r in range(len(u)):
            first, second = a[r:] + a[:r], b[r:] + b[:r]
            renaming = dict(zip(map(ord, dict.fromkeys(first)), names))
            found.add((first.translate(renaming), second.translate(renaming)))
    return found


def least_image(u: str, v: str) -> tuple[str, str]:
    """Return the first pair, in dictionary order, of a pair's class, over the letters 0, 1, ..."""
    return min(images(u, v))
