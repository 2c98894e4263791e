"""The questions whose answers a report shows. `check` requires the answers to be about these."""

from collections.abc import Iterator
from itertools import permutations

COUNTEREXAMPLE = ["012120201", "112220001"]
THREE_WORDS = ["0011", "0101", "1001"]
SMALLEST_TRIPLE = ["0011", "0101", "1100"]

# The words and the insertable letters that each name stands for. Every whole report has these.
ALWAYS_REFUTED = {
    "paper-insert-1": (["012", "021"], "1"),
    "paper-insert-12": (["012", "021"], "12"),
    "three-words": (THREE_WORDS, "0"),
    **{f"without-{c}": (COUNTEREXAMPLE, "012".replace(c, "")) for c in "012"},
}
# Reports of version 0.1.0 lack the others.
IMPOSSIBLE = {
    **ALWAYS_REFUTED,
    "smallest-triple": (SMALLEST_TRIPLE, "01"),
    "four-words": (["011100", "101100", "010110", "011001"], "01"),
}


def six_card_orders() -> Iterator[list[str]]:
    """Yield the inputs 000, 100, 010 and 001 in each order of the cards that starts with x.

    The cards are x, not x, y, not y, z and not z. Any other order is a rotation of one of these.

    >>> next(six_card_orders())
    ['010101', '100101', '011001', '010110']
    """
    cards = str.maketrans({"0": "01", "1": "10"})
    rows = [bits.translate(cards) for bits in ("000", "100", "010", "001")]
    for order in permutations(range(1, 6)):
        yield ["".join(row[card] for card in (0, *order)) for row in rows]
