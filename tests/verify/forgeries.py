"""Forged proofs of false statements, each with the one condition of the checker that stops it."""

from typing import NamedTuple

PAIR = ["0110", "1010"]  # equalizable by 0s, at length 5 and at no smaller one
ZERO = ["0", 1]


class Forgery(NamedTuple):
    condition: str  # as the checker's source spells it
    certificate: dict
    reason: str
    weakened: str = "False"  # what takes its place, to show that nothing else stops the forgery
    in_coq: bool = True  # false if Coq's types cannot even hold the evidence


def yes(words=PAIR, insert="0", **fields):
    question = {"format": "binequal/1", "verdict": "equalizable", "words": words, "insert": insert}
    return question | {"gaps": [[], [], [ZERO], [], []], "length": 5, "offsets": [0, 2]} | fields


def unpadded(words, offsets, **fields):
    n = len(words[0])
    return yes(words, gaps=[[]] * (n + 1), length=n, offsets=offsets) | fields


def least_at_6(potentials):
    gaps = [[], [ZERO], [ZERO], [], []]
    return yes(gaps=gaps, length=6, least=True, potentials=potentials)


def no(words, insert, kind, **fields):
    question = {"format": "binequal/1", "words": words, "insert": insert}
    among = {} if kind == "counts" else {"among": list(range(len(words)))}
    return question | {"verdict": "not-equalizable", "refutation": {"kind": kind} | among | fields}


def by_cases(words, insert, *cases):
    return no(words, insert, "matchings", cases=list(cases))


def by_nodes(words, insert, *nodes):
    return no(words, insert, "walks", nodes=list(nodes))


def letters(matching, column):
    return {"matching": matching, "reason": "letters", "column": column}


def rigid(matching, cycle, states=99):
    return {"matching": matching, "reason": "rigid", "cycle": cycle, "states": states}


def order(matching, gaps, *links):
    return {"matching": matching, "reason": "order", "gaps": gaps, "links": list(links)}


def ban(start, word):
    return {"rule": "ban", "from": start, "word": word}


def walk(start, end, multipliers=(), steps=(), scale=1):
    fields = {"steps": list(steps), "scale": scale, "multipliers": list(multipliers)}
    return {"rule": "walk", "from": start, "to": end} | fields


def alike(words, matching, *links, scale=1):
    fields = {"matching": matching, "scale": scale, "links": list(links)}
    return {"rule": "alike", "words": words} | fields


def end_up_alike(words, labels, insert, *nodes):
    return labelled(by_nodes(words, insert, *nodes), labels)


def against_matching_1(*cases):
    """Refute PAIR: rightly for matching 0, and by these cases for the matching that works."""
    return by_cases(PAIR, "0", order([0], [1, 0, 0, 0], [1, -1]), *cases)


def rows_of_1012(cycle):
    return by_cases(["1012", "1210"], "02", rigid([0], [0]), rigid([1], cycle))


def rotations(*nodes):
    """Refute 01 and 10, which are rotations of each other as they stand."""
    return by_nodes(["01", "10"], "", *nodes)


def labelled(certificate, labels):
    return certificate | {"groups": list(labels)}


def apart(words, *gaps):
    """Say that these gaps keep two words apart."""
    length = len(words[0]) + sum(count for gap in gaps for _, count in gap)
    return labelled(yes(words, "01", gaps=list(gaps), length=length, offsets=[0, 0]), "ab")


# These two rules have one equation each. Their sum is 2 d[1] = L.
HALF_A_TURN = ban([0, 1], 0), ban([1, 1], 0)
# A whole tree for PAIR, if neither letter may be inserted.
NOTHING_INSERTED = [
    *(ban([0, 0], 1), ban([3, 0], 1), [1, -1], [1, -1]),
    *(ban([2, 1], 0), [-1, -1], [1, 1]),
]
# A whole tree for 012, 102 and 201. With 012 in a group of its own, only its steps are wrong.
ACROSS = walk([0, 0], [0, 1], steps=[[2, 1], [0, 2]]), walk([0, 1], [0, 2], [1])

FORGERIES = {
    "words of two lengths": Forgery(
        "len(word) != len(words[0])", unpadded(["01", "011"], [0, 0]), "of equal length"
    ),
    "too few gaps": Forgery(
        "len(gaps) != n + 1", unpadded(["00", "01"], [0, 0], gaps=[[]]), "need 3"
    ),
    "too few offsets": Forgery(
        "len(offsets) != len(words)", unpadded(["0", "1"], [0]), "1 entries for 2 words"
    ),
    "a negative count": Forgery(
        "count < 0",
        yes(gaps=[[], [], [ZERO, ["0", -1]], [], []], length=4),
        "a count of 0 or more",
        in_coq=False,
    ),
    "a banned letter inserted": Forgery("letter not in insert", yes(insert=""), "inserts '0'"),
    "a length understated": Forgery("total != length", yes(length=4), "makes it 5"),
    "words that differ": Forgery(
        "difference := _first_difference(_padded(words[first], gaps), rotated)",
        unpadded(PAIR, [0, 1]),
        "'1' at position 2, but with offset 1 padded word 1 has '0' at position 3",
    ),
    "a matching without potentials": Forgery(
        "len(potentials) != k", least_at_6([]), "2 matchings, but potentials for 0"
    ),
    "empty potentials": Forgery(
        "not h and u != v[r:] + v[:r]", least_at_6([[], []]), "needs 2 potentials, not 0", "not h"
    ),
    "no banned letter": Forgery(
        "k == 0 and length > n",
        yes(["0", "0"], gaps=[[], [ZERO]], length=2, least=True, potentials=[]),
        "prove only the length 1",
    ),
    "a negative cost": Forgery("min(costs) < 0", least_at_6([[0, 2]] * 2), "a negative cost"),
    "costs that fall short": Forgery(
        "(bound := sum(costs)) < length", least_at_6([[0, 1]] * 2), "a length of 5, not 6"
    ),
    "potentials that are not numbers": Forgery(
        "type(value) is not kind",
        least_at_6([[float("nan")] * 2] * 2),
        "a potential must be an integer",
        in_coq=False,
    ),
    "equal counts": Forgery(
        "counts == [counts[first] for first in groups]",
        no(PAIR, "0", "counts", letter="1", counts=[2, 2]),
        "equally often",
    ),
    "an unknown kind": Forgery(
        'raise Malformed(f"no refutation',
        no(PAIR, "0", "obvious"),
        "kind 'obvious'",
        "pass  #",
        in_coq=False,
    ),
    "a matching left out": Forgery(
        'raise Invalid(f"no case covers',
        against_matching_1(),
        "no case covers the matching [1]",
        "pass  #",
    ),
    "an unknown reason": Forgery(
        'raise Malformed(f"no case has',
        against_matching_1({"matching": [1], "reason": "obvious"}),
        "reason 'obvious'",
        "pass  #",
        in_coq=False,
    ),
    "equal letters": Forgery(
        "u[column] == v[f[column]]", against_matching_1(letters([1], 1)), "onto another letter"
    ),
    "a gap too many": Forgery(
        "len(on_gaps) != n",
        against_matching_1(order([1], [1, 1, 1, 1, 0], [0, 0])),
        "one multiplier for each gap",
    ),
    "no gap at all": Forgery(
        "sum(on_gaps) <= 0", against_matching_1(order([1], [0, 0, 0, 0], [0, 0])), "not all zero"
    ),
    "a negative gap": Forgery(
        "min(on_gaps) < 0",
        against_matching_1(order([1], [0, -1, 1, 1], [1, -1])),
        "matching [1]: the multipliers of the gaps must be non-negative",
    ),
    "a sum that does not cancel": Forgery(
        "if coefficient:",
        against_matching_1(order([1], [1, 0, 0, 0], [0, 0])),
        "leave 1 times x[1]",
        "if False:",
    ),
    "the cycle of another matching": Forgery(
        "f.get(cycle[t - 1]) != cycle[t]", rows_of_1012([0]), "not a cycle"
    ),
    "rows that can be aligned": Forgery(
        "row == 0 and cuts.issuperset(heads)", rows_of_1012([0, 2]), "the rows can be aligned"
    ),
    "an empty cycle": Forgery(
        'raise Invalid("the rows can be aligned")', rows_of_1012([]), "can be aligned", "return"
    ),
    "a tree cut short": Forgery(
        'raise Invalid("the nodes end', rotations(*HALF_A_TURN), "before every equation", "pass  #"
    ),
    "a ban of an insertable letter": Forgery(
        "letter in insert", by_nodes(PAIR, "0", *NOTHING_INSERTED), "node 0: the letter '0' is not"
    ),
    "a walk that keeps its letter": Forgery(
        "words[k][e] == letter", rotations(walk([0, 0], [0, 0])), "on which it starts"
    ),
    "a walk to another column": Forgery("any(x)", rotations(walk([0, 0], [1, 0])), "stated end"),
    "a walk to another word": Forgery("any(d)", rotations(walk([0, 0], [0, 1])), "stated end"),
    "a walk that misses by half a turn": Forgery(
        "turns % scale",
        rotations(*HALF_A_TURN, walk([0, 0], [0, 1], [-1, -1], scale=2)),
        "node 2: the equations above do not take the walk to its stated end",
    ),
    "a multiplier in place of the scale": Forgery(
        "len(multipliers) != len(equations)",
        rotations(walk([0, 0], [0, 1], [0])),
        "one multiplier for each equation",
    ),
    "a word counted from the end": Forgery(
        "0 <= i < bound",
        rotations(walk([0, -1], [0, 0])),
        'node 0: "from" names a column or a word that is not there',
        "i < bound",
        in_coq=False,
    ),
    "a leaf with a negative shift": Forgery(
        "min(on_gaps) < 0", rotations(HALF_A_TURN[0], [-1]), "node 1: this sum"
    ),
    "an empty leaf": Forgery("not (falling or any(on_gaps))", rotations([]), "not contradict"),
    "a leaf with a negative gap": Forgery(
        "min(on_gaps) < 0", rotations(HALF_A_TURN[0], [1]), "node 1: this sum"
    ),
    "groups that are alike": Forgery(
        "necklaces[j] in necklaces[k] * 2", apart(["01", "10"], [], [], []), "0 and 1 are alike"
    ),
    "groups that are alike round the circle": Forgery(
        "runs[0][0] == runs[-1][0]", apart(["01", "10"], [], [], [ZERO]), "0 and 1 are alike"
    ),
    "groups that only an empty run keeps apart": Forgery(
        "run[1] > 0", apart(["001", "100"], [], [["1", 0]], [], []), "0 and 1 are alike", "True"
    ),
    "later groups that are alike": Forgery(
        "combinations(firsts, 2)",
        labelled(unpadded(["01", "11", "00", "10"], [0] * 4), "abcd"),
        "0 and 3 are alike",
        "zip(firsts, firsts[1:])",
    ),
    "a second group that is not alike": Forgery(
        "difference := _first_difference(_padded(words[first], gaps), rotated)",
        labelled(unpadded(["0000", *PAIR], [0, 0, 1]), "abb"),
        "padded word 1 has '1' at position 2, but with offset 1 padded word 2 has '0'",
    ),
    "potentials for two groups": Forgery(
        "if several:",
        labelled(yes(gaps=[[], [ZERO], [], [], []], offsets=[0, 0]), "ab")
        | {"least": True, "potentials": [[0, 1], [0, 1]]},
        "two words in one group",
        "if False:",
    ),
    # Each of these is a true "no" about one group, with labels added.
    "counts of two groups": Forgery(
        "counts == [counts[first] for first in groups]",
        labelled(no(["01", "11", "10"], "0", "counts", letter="1", counts=[1, 2, 1]), "aba"),
        "equally often within each group",
        "len(set(counts)) == 1",
    ),
    "matchings of two groups": Forgery(
        "len(set(their_groups)) > 1",
        labelled(by_cases(["012", "021"], "1", rigid([0], [0]), letters([1], 0)), "ab"),
        "for the words of one group",
    ),
    "a ban in another group": Forgery(
        "_check_group(groups, j, s)",
        labelled(by_nodes(["0", "1"], "", ban([0, 0], 1)), "ab"),
        "node 0: it takes a point of word 0 for one of word 1, in another group",
    ),
    "a step from another group": Forgery(
        "_check_group(groups, last, s)",
        labelled(by_nodes(["012", "102", "201"], "012", *ACROSS), "abb"),
        "node 0: it takes a point of word 0 for one of word 2, in another group",
    ),
    # With the labels "ab" and 0s alone, the first two would be a true "no".
    "alike words of one group": Forgery(
        "groups[j] == groups[k]",
        end_up_alike(["01", "10"], "aa", "0", alike([0, 1], 0)),
        "node 0: words 0 and 1 are in one group",
    ),
    "alike but for a second letter": Forgery(
        "len(insert) > 1",
        end_up_alike(["01", "10"], "ab", "02", alike([0, 1], 0)),
        "a second insertable letter",
    ),
    "alike with other banned letters": Forgery(
        "[words[j][c] for c in p] != [words[k][e] for e in q]",
        end_up_alike(["01", "02"], "ab", "0", alike([0, 1], 0)),
        "matching 0 does not carry each banned letter onto an equal one",
    ),
    "alike with a link left out": Forgery(
        "len(links) != (len(others) if insert else 0)",
        end_up_alike(PAIR, "ab", "0", alike([0, 1], 0)),
        "multipliers for each link",
    ),
    "alike with links of two lengths": Forgery(
        "any(x)", end_up_alike(PAIR, "ab", "0", alike([0, 1], 0, [])), "equally far"
    ),
    "alike but for a shift": Forgery(
        "any(d)",
        end_up_alike(["120", "012", "102"], "aab", "0", ban([1, 0], 1), alike([0, 2], 0, [-1])),
        "node 1: the equations above do not move all the banned letters equally far",
    ),
    "alike but for half a turn": Forgery(
        "turns % scale",
        end_up_alike(
            ["120", "210", "103", "013"],
            "aabc",
            "0",
            *(ban([0, 0], 1), ban([1, 0], 1), alike([2, 3], 0, [1, -1], scale=2)),
        ),
        "node 2: the equations above do not move",
    ),
}
