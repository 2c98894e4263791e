"""Contraction of the induced pairs BA back to X (Theorem 10)."""

from collections.abc import Collection


def contract(b: list[int], valley: int, induced: Collection[int]) -> list[int]:
    """Return the number of Os after each letter of the core, in the core's own order.

    `b` and `induced` are indexed from the valley. That rotation is undone first, so an X that the
    valley split is whole again; the gap inside each X is empty, and is dropped.

    >>> contract([0, 1, 0, 0, 0, 0, 1, 0], 7, {2, 7})
    [1, 0, 0, 0, 1, 0]
    """
    from_valley = [(index - valley) % len(b) for index in range(len(b))]
    return [b[t] for t in from_valley if t not in induced]
