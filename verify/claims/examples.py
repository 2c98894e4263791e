"""The paper's worked examples. The words and numbers here are what the paper prints."""

from binequal.paper.arcs import interleaving_arcs
from binequal.paper.construction import construct
from binequal.paper.encoding import encode, heights
from verify.claims import definitions
from verify.claims.claim import Evidence, Scope, claim, require
from verify.claims.definitions import are_interleaving, is_shift, is_shift_compatible, with_os

# The words, the insertable letters, the gaps before the columns, and the padded words.
PAIRS = [
    (["1234", "2143"], "1234", ["", "4", "", "2"], ["142324", "241423"]),
    (["0110", "1010"], "0", ["", "", "0", ""], ["01010", "10010"]),
    (["012", "021"], "0", ["", "", "0"], ["0102", "0201"]),
]
# A word, and what it becomes.
INSERTIONS = {
    "Figure 1": ("AABABB", "AOABABOB"),
    "Example 4": ("ABABBABA", "AOOBAOABABOB"),
    "Example 5": ("AXBABX", "XAOXBABO"),
    "Example 6": ("AOXBOAOOBX", "XOOAOOOOOXOOBOOAOOBOOOOO"),
}


def _insertion_shown(word: str, padded: str, d: int) -> Evidence:
    require(definitions.is_o_insertion(word, padded) and is_shift_compatible(padded, d), padded)
    return Evidence("instance")


def _padded_pair(words: list[str], insert: str, gaps: list[str], shown: list[str]) -> Evidence:
    padded = ["".join(gap + letter for gap, letter in zip(gaps, word)) for word in words]
    require(padded == shown and is_shift(padded[0], padded[1], 2), shown)
    require(set("".join(gaps)) <= set(insert), gaps)
    return Evidence("instance")


@claim("2.1", "Section 2, 1234 and 2143", "They become 142324 and 241423, with offset 2.")
def four_letters(scope: Scope) -> Evidence:
    return _padded_pair(*PAIRS[0])


@claim("2.2", "Section 2, 0110 and 1010", "They become 01010 and 10010, with offset 2.")
def binary_pair(scope: Scope) -> Evidence:
    return _padded_pair(*PAIRS[1])


@claim("2.4", "Section 2, 012 and 021 with 0s", "They become 0102 and 0201, with offset 2.")
def ternary_pair(scope: Scope) -> Evidence:
    return _padded_pair(*PAIRS[2])


@claim("4.1.2", "Example 1", "011010 and 110010, both of weight 3, are encoded as AXBOXO.")
def example_1(scope: Scope) -> Evidence:
    u, v = "011010", "110010"
    require(encode(u, v) == "AXBOXO" and u.count("1") == v.count("1") == 3, (u, v))
    return Evidence("instance")


@claim(
    "4.1.5",
    "Example 2",
    "110100 is 011010 shifted by 5; their encoding AXBABO is shift-compatible with offset 1.",
)
def example_2(scope: Scope) -> Evidence:
    u, v = "011010", "110100"
    require(is_shift(u, v, 5) and encode(u, v) == "AXBABO", (u, v))
    require(is_shift_compatible("AXBABO", 1), "AXBABO")
    return Evidence("instance")


@claim("5.1", "Figure 1", "AABABB becomes AOABABOB, with three arcs of size 3.")
def figure_1(scope: Scope) -> Evidence:
    word, padded = INSERTIONS["Figure 1"]
    require(interleaving_arcs(word) == [(0, 2), (1, 4), (3, 5)], word)
    require(are_interleaving(padded, [(0, 3), (2, 5), (4, 7)]), padded)
    return _insertion_shown(word, padded, 3)


@claim("5.2.2", "Example 3", "ABABBABA has its least height, -1, at its valleys 5 and 7.")
def example_3(scope: Scope) -> Evidence:
    word = "ABABBABA"
    require(heights(word) == [0, 1, 0, 1, 0, -1, 0, -1, 0], word)
    require([a for a in range(8) if definitions.is_valley(word, a)] == [5, 7], word)
    return Evidence("instance")


@claim(
    "5.4.7",
    "Example 4",
    "ABABBABA is rotated to ABAABABB, and becomes AOOBAOABABOB, with offset 3.",
)
def example_4(scope: Scope) -> Evidence:
    word, padded = INSERTIONS["Example 4"]
    trace = construct(word)
    require(trace.rotated == "ABAABABB", word)
    require(trace.arcs == [(0, 1), (2, 4), (3, 6), (5, 7)], word)
    require(with_os(trace.rotated, [2, 0, 1, 0, 0, 0, 1, 0]) == padded, padded)
    require(are_interleaving(padded, [(0, 3), (4, 7), (6, 9), (8, 11)]), padded)
    return _insertion_shown(word, padded, 3)


@claim(
    "6.4",
    "Example 5",
    "AXBABX expands to ABABABBA, is rotated to AABABABB, is padded to AAOBABABOB, and contracts "
    "to XAOXBABO, with offset 3.",
)
def example_5(scope: Scope) -> Evidence:
    word, contracted = INSERTIONS["Example 5"]
    trace = construct(word)
    padded = "AAOBABABOB"
    require((trace.expanded, trace.rotated) == ("ABABABBA", "AABABABB"), word)
    require(trace.arcs == [(0, 2), (1, 4), (3, 6), (5, 7)] and trace.induced == [2, 7], word)
    require([j - i for i, j in interleaving_arcs(padded)] == [3, 4, 3, 3], padded)
    require(not any(is_shift_compatible(padded, d) for d in range(len(padded))), padded)
    require(f"X{padded[1:3]}X{padded[5:9]}" == contracted, padded)
    return _insertion_shown(word, contracted, 3)


@claim(
    "7.2",
    "Example 6",
    "AOXBOAOOBX has the core AXBABX and l_O = 2, and becomes XOOAOOOOOXOOBOOAOOBOOOOO, with "
    "offset 9.",
)
def example_6(scope: Scope) -> Evidence:
    word, padded = INSERTIONS["Example 6"]
    trace = construct(word)
    require((trace.core, trace.longest_run) == ("AXBABX", 2), word)
    require(with_os("XAOXBABO", [trace.longest_run] * 8) == padded, padded)
    return _insertion_shown(word, padded, 9)
