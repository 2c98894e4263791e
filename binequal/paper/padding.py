"""O-padding (Theorem 11)."""


def pad(word: str, core_gaps: list[int], longest_run: int) -> tuple[list[int], int]:
    """Return the position of each letter of the word after padding, and the padded length.

    Each letter of the equalized core is followed by `longest_run` Os. The word's own Os take the
    first of those after the letter that they follow, cyclically.

    >>> pad("OAOB", [1, 0], 1)
    ([5, 0, 1, 4], 6)
    """
    scale = longest_run + 1
    n = len(word)
    start = n - len(word.lstrip("O"))
    gaps = iter(core_gaps)
    positions = [0] * n
    length = 0
    for index in [*range(start, n), *range(start)]:
        if word[index] == "O":
            positions[index] = positions[index - 1] + 1
        else:
            positions[index] = length
            length += scale * (1 + next(gaps))
    return positions, length
