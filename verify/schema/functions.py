"""The table of Boolean functions: its questions, and its shape in a report.

A bit is two cards, itself and its negation. Card 2i is bit i, and card 2i + 1 is its negation.
"""

from collections.abc import Iterator
from itertools import permutations, product
from typing import NamedTuple, TypedDict

from binequal.certificate import Checked

FEWEST_BITS, MOST_BITS = 2, 3
COLOURS = "01"


class Question(NamedTuple):
    """Is there a protocol for the function with these values, with the cards in this order?"""

    values: str  # at the inputs 00..., in ascending order
    order: tuple[int, ...]

    def words(self) -> list[str]:
        """Return the row of cards for each input.

        >>> Question("0001", (0, 1, 3, 2)).words()
        ['0110', '0101', '1010', '1001']
        """
        inputs = product((0, 1), repeat=len(self.order) // 2)
        return ["".join(str(x[card // 2] ^ card % 2) for card in self.order) for x in inputs]


def functions(bits: int) -> Iterator[str]:
    """Yield the least of each class, under renaming and negating inputs and negating the output.

    >>> list(functions(2))
    ['0000', '0001', '0011', '0110']
    """
    inputs = list(product((0, 1), repeat=bits))
    seen: set[str] = set()
    for values in map("".join, product("01", repeat=len(inputs))):
        if values not in seen:
            yield values
            value = dict(zip(inputs, map(int, values)))
            for names, negated, output in product(permutations(range(bits)), inputs, (0, 1)):
                images = (tuple(x[i] ^ flip for i, flip in zip(names, negated)) for x in inputs)
                seen.add("".join(str(value[image] ^ output) for image in images))


def orders(bits: int) -> list[tuple[int, ...]]:
    """Return the orders of the cards, up to rotation and reversal.

    >>> orders(2)
    [(0, 1, 2, 3), (0, 1, 3, 2), (0, 2, 1, 3)]
    """
    return [(0, *rest) for rest in permutations(range(1, 2 * bits)) if rest < rest[::-1]]


def questions(most_bits: int) -> list[Question]:
    """Return each function of up to this many bits, in each order."""
    sizes = range(FEWEST_BITS, most_bits + 1)
    return [Question(*x) for bits in sizes for x in product(functions(bits), orders(bits))]


class Protocol(TypedDict):
    """A shortest protocol for one order: its cards, and the first padded row of each output."""

    cards: Checked[list[str]]
    rows: Checked[dict[str, str]]


class FunctionRow(TypedDict):
    """How the orders of one function came out."""

    values: Checked[str]
    orders: Checked[int]
    alone: Checked[int]  # the rows of one output cannot be made alike
    jointly: Checked[int]  # those of each can, but not by one insertion
    protocols: Checked[list[Protocol]]


class FunctionTable(TypedDict):
    bits: Checked[int]
    rows: Checked[list[FunctionRow]]
    file: Checked[str]  # an answer for each question
    outputs_file: Checked[str]  # for each joint refutation, a "yes" for each output alone
