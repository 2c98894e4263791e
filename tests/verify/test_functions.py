"""The table of Boolean functions: its questions, and its known values."""

import re
from itertools import permutations, product

import pytest

from binequal.decision.deadline import OutOfReach
from tests.support import PUBLISHED, slow
from tests.verify.samples import load
from verify.claims import Scope, entry_for
from verify.claims.functions import every_function, settled
from verify.display.functions import function_name
from verify.schema.functions import functions, orders

# By the least function of each class: refuted alone, refuted jointly, and the least lengths.
OF_TWO_BITS = {
    "0000": (2, 0, [4]),
    "0001": (1, 0, [5, 5]),
    "0011": (0, 2, [6]),
    "0110": (0, 0, [4, 4, 6]),
}
OF_THREE_BITS = {
    **dict.fromkeys(functions(3), (60, 0, [])),
    "00001111": (40, 20, []),
    "00011000": (59, 0, [6]),
    "00011001": (59, 1, []),
    "00011011": (56, 2, [8, 8]),
    "01101001": (36, 24, []),
}


def outcomes(rows):
    return {
        x["values"]: (x["alone"], x["jointly"], sorted(len(p["cards"]) for p in x["protocols"]))
        for x in rows
    }


def test_the_table_of_two_bits():
    assert outcomes(settled(Scope(2)).rows) == OF_TWO_BITS


@slow
def test_the_table_of_three_bits():
    table = settled(Scope(6))
    assert outcomes(table.rows) == OF_TWO_BITS | OF_THREE_BITS
    (if_then_else,) = (row for row in table.rows if row["values"] == "00011011")
    assert all({"♣", "♥"} <= set(x["cards"]) for x in if_then_else["protocols"])


def test_the_published_table():
    assert outcomes(load(PUBLISHED / "report.json")["functions"]["rows"]) == (
        OF_TWO_BITS | OF_THREE_BITS
    )


def least_of_its_class(values):
    bits = len(values).bit_length() - 1
    images = (
        "".join(
            str(int(values[sum((x >> i & 1) << to for i, to in enumerate(names)) ^ mask]) ^ output)
            for x in range(len(values))
        )
        for names, mask, output in product(permutations(range(bits)), range(len(values)), (0, 1))
    )
    return min(images)


@pytest.mark.parametrize(("bits", "count"), [(2, 3), (3, 60)])
def test_every_function_and_every_order_is_asked(bits, count):
    every = map("".join, product("01", repeat=2**bits))
    assert list(functions(bits)) == sorted(set(map(least_of_its_class, every)))
    cards = range(2 * bits)
    turned = {(x[r:] + x[:r])[::way] for x in orders(bits) for r in cards for way in (1, -1)}
    assert turned == set(permutations(cards)) and len(orders(bits)) == count


def test_other_names_of_the_same_classes():
    assert [least_of_its_class(x) for x in ("10000001", "11011000", "10011000", "10010110")] == [
        "00011000",
        "00011011",
        "00011001",
        "01101001",
    ]


@pytest.mark.parametrize("values", [*functions(2), *functions(3)])
def test_a_name_is_a_formula_for_its_values(values):
    formula = function_name(values).partition(", ignoring")[0]
    words = {
        "xor": "^",
        "¬": "1 - ",
        "=": "==",
        "if z then y else x": "y if z else x",
        "exactly two of x, y, z": "x + y + z == 2",
        "the majority of x, y, z": "x + y + z >= 2",
    }
    formula = re.sub("|".join(words), lambda found: words[found[0]], formula)
    inputs = product((0, 1), repeat=len(values).bit_length() - 1)
    assert "".join(str(int(eval(formula, dict(zip("xyz", x))))) for x in inputs) == values


def test_a_protocol_is_shown_as_its_cards():
    (row,) = (row for row in settled(Scope(2)).rows if row["values"] == "0001")
    for protocol in row["protocols"]:
        for x, y in product((0, 1), repeat=2):
            bits = {"x": x, "¬x": 1 - x, "y": y, "¬y": 1 - y, "♣": 0, "♥": 1}
            opened = "".join("♣♥"[bits[card]] for card in protocol["cards"])
            assert [k for k, cards in protocol["rows"].items() if opened in 2 * cards] == [
                f"{x & y}"
            ]


def test_an_order_that_is_not_settled_leaves_the_claim_incomplete():
    assert entry_for(every_function, Scope(2, timeout=1e-9))["status"] == "incomplete"


def test_a_joint_refutation_counts_only_if_each_output_alone_has_an_insertion(monkeypatch):
    monkeypatch.setattr(
        "verify.claims.functions.outputs_alone", lambda question: [question.words()]
    )
    with pytest.raises(OutOfReach, match="refuted jointly"):
        settled(Scope(2))
