"""X-expansion (Theorem 10)."""


def expand(core: str) -> tuple[str, list[int]]:
    """Return the word with each X written BA, and the induced inverted indices: those Bs.

    >>> expand("AXBABX")
    ('ABABABBA', [1, 6])
    """
    xs = [index for index, letter in enumerate(core) if letter == "X"]
    return core.replace("X", "BA"), [index + earlier for earlier, index in enumerate(xs)]
