"""A small certificate of each kind, for the tests of `prove` and of the checkers in Coq."""

from binequal import decide
from binequal.certificate import not_equalizable
from binequal.decision.instance import Deadline, Instance
from binequal.decision.walks import decide_by_walks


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
WALKS = decide_by_walks(Instance(["0011", "0101", "1100"], "01"), Deadline(600))
