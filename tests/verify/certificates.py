"""A small certificate of each kind, for the tests of `prove` and of the checkers in Coq."""

from binequal import decide
from binequal.certificate import not_equalizable
from tests.support import decide_by_walks
from tests.verify.forgeries import ban, by_nodes, labelled, walk
from tests.verify.separating import witness


def refuted(words, insert, *cases):
    refutation = {"kind": "matchings", "among": list(range(len(words))), "cases": list(cases)}
    return not_equalizable(words, insert, refutation)


YES = decide(["0110", "1010"], "0", shortest=True)
PLAIN = {key: value for key, value in YES.items() if key != "potentials"}
COUNTS = decide(["011", "001"], "0")
MATCHINGS = refuted(
    ["012", "021"],
    "1",
    {"matching": [0], "reason": "rigid", "cycle": [0], "states": 1},
    {"matching": [1], "reason": "letters", "column": 0},
)
SEVERAL = refuted(
    ["0011", "0101", "1001"],
    "0",
    {"matching": [1, 1], "reason": "order", "gaps": [1, 0, 0, 0], "links": [[1, -1], [-1, 1]]},
    {"matching": [0], "reason": "order", "gaps": [0, 1, 0, 0], "links": [[1, -1]]},
    {"matching": [1, 0], "reason": "order", "gaps": [1, 1, 0, 0], "links": [[0, 0], [1, -1]]},
)
WALKS = decide_by_walks(["0011", "0101", "1100"], "01")
FIVE_CARD_TRICK = witness(["1001", "1010", "0101", "0110"], "0001", "01", ["", "", "1", "", ""])
FIVE_CARD_TRICK["least"] = True
# Each of these two groups alone can be made alike by 0s.
JOINTLY = labelled(
    by_nodes(
        ["1001", "1010", "0110", "0101"],
        "0",
        *(ban([0, 0], 1), walk([2, 0], [2, 1], [1]), ban([0, 1], 0), [1, 1]),
        *(ban([1, 2], 3), walk([2, 2], [2, 3], [0, 0, 1])),
        *(ban([1, 3], 2), [-1, -1, 1, 1], [-2, -2, 1, 1], [-1, -1, 1, 1]),
        *(ban([1, 3], 2), [0, 0, -1, -1], [-1, -1, 1, 1], [0, 0, -1, -1]),
    ),
    "aabb",
)
