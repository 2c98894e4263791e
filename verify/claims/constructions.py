"""The constructive statements, enumerated: each stage's output is compared with its definition."""

import random
from collections.abc import Iterator
from itertools import product

from binequal import equalize
from binequal.paper import insertion
from binequal.paper.arcs import Arc, interleaving_arcs, inverted_indices
from binequal.paper.construction import construct
from binequal.paper.encoding import decode, encode
from binequal.paper.expansion import expand
from binequal.paper.insertion import solve
from binequal.paper.valley import rotate
from verify.checker import check
from verify.claims import definitions
from verify.claims.claim import Evidence, Scope, claim, require
from verify.claims.definitions import from_valley, is_shift, is_shift_compatible, sequences, with_os


def systems(up_to: int) -> Iterator[tuple[str, list[Arc], list[int]]]:
    """Yield each AB-sequence from a valley with its arcs, under many integer vectors c."""
    rng = random.Random(0)
    for word in from_valley(up_to):
        arcs = interleaving_arcs(word)
        m = len(arcs)
        yield word, arcs, [j - i for i, j in arcs]
        yield word, arcs, [0] * m
        for k, sign in product(range(m), (1, -1)):
            yield word, arcs, [sign if k == other else 0 for other in range(m)]
        for size in (3, 100, 10**30):
            yield word, arcs, [rng.randint(-size, size) for _ in arcs]


def _equalizes(word: str) -> bool:
    """Say whether the construction inserts Os into the word, and makes it shift-compatible."""
    trace = construct(word)
    gaps = trace.placement.gaps()[1:]
    padded = with_os(word, gaps)
    return len(padded) == trace.placement.length and is_shift_compatible(padded, trace.offset)


def _all_equalized(letters: str, bound: int) -> Evidence:
    for word in (words := list(sequences(letters, bound))):
        require(_equalizes(word), word)
    return Evidence("enumerated", bound, f"{len(words):,} {letters}-sequences.")


@claim(
    "4.0",
    "Theorem 3 (Main Theorem)",
    "Two binary words of one length are 0-cyclically equalizable exactly when their weights agree.",
    coq="main_theorem paper_construction",
)
def theorem_3(scope: Scope) -> Evidence:
    rows = scope.swept("paper")
    bound = min(scope.pair_length, 7)
    for word in definitions.words("ABXO", bound):
        if word.count("A") != word.count("B"):
            answer = equalize(*decode(word), "paper")
            require(answer["verdict"] == "not-equalizable" and check(answer), decode(word))
    detail = (
        f"The construction's output is checked for each of {sum(row['pairs'] for row in rows):,} "
        f"pairs of equal weight; unequal weights are refuted up to n = {bound}."
    )
    return Evidence("enumerated", rows[-1]["n"], detail)


@claim(
    "4.1.4",
    "Proposition 3",
    "A pair is 0-cyclically equalizable exactly when its encoding is O-shift-equalizable.",
    coq="proposition_3",
)
def proposition_3(scope: Scope) -> Evidence:
    bound = min(scope.pair_length, 4)
    for word in sequences("ABXO", bound):
        for gaps in product(range(3), repeat=len(word)):
            u, v = ("".join(c + "0" * gap for c, gap in zip(w, gaps)) for w in decode(word))
            padded = with_os(word, list(gaps))
            require(encode(u, v) == padded, (word, gaps))
            rotation = any(is_shift(u, v, d) for d in range(len(u)))
            require(rotation == any(is_shift_compatible(padded, d) for d in range(len(u))), padded)
    detail = "Both sides agree on each single insertion of up to two letters a gap."
    return Evidence("enumerated", bound, detail)


@claim("4.1.6", "Theorem 4", "Every ABXO-sequence is O-shift-equalizable.", coq="theorem_11")
def theorem_4(scope: Scope) -> Evidence:
    return _all_equalized("ABXO", scope.pair_length)


@claim(
    "5.2.0",
    "Section 5.2",
    "A cyclic shift does not change O-shift-equalizability.",
    coq="section_5_2",
)
def rotation_invariance(scope: Scope) -> Evidence:
    bound = min(scope.pair_length, 6)
    for word in sequences("ABXO", bound):
        trace = construct(word)
        gaps = trace.placement.gaps()[1:]
        turned = with_os(word[1:] + word[0], gaps[1:] + gaps[:1])
        require(is_shift_compatible(turned, trace.offset), word)
    return Evidence("enumerated", bound, "Each insertion, rotated with its word, still works.")


@claim(
    "5.4.1",
    "Theorem 7",
    "For any integers c there are gaps b >= 0, zero at the inverted indices, and a d >= 0 with "
    "c_k + (the sum of b over arc k) = d for every k.",
    coq="theorem_7",
)
def theorem_7(scope: Scope) -> Evidence:
    count = 0
    for word, arcs, c in systems(scope.ab_length):
        solution = solve(word, arcs, c)
        b = solution.b
        d = solution.d
        particular = solution.particular
        require(min(*b, d) >= 0, (word, c))
        for (i, j), size in zip(arcs, c):
            require(size + sum(particular[i:j]) == 0 and size + sum(b[i:j]) == d, (word, c))
        inverted = [t for t in range(len(word)) if (word + word)[t : t + 2] == "BA"]
        require(not any(b[t] or particular[t] for t in inverted), (word, c))
        count += 1
    detail = (
        f"{count:,} systems: every word, with c sampled (the arc sizes, zero, the signed unit "
        "vectors, and seeded integers of either sign up to 10^30)."
    )
    return Evidence("enumerated", scope.ab_length, detail)


@claim(
    "5.4.2",
    "Algorithm 2",
    "For each index h that is not inverted it returns gaps that include h, avoid the inverted "
    "indices, and add the same 0 or 1 to every arc.",
    "The paper does not argue that no sum reaches 2. The proof in Coq adds that step.",
    coq="algorithm_2",
)
def algorithm_2(scope: Scope) -> Evidence:
    count = 0
    for word in from_valley(scope.ab_length):
        arcs = interleaving_arcs(word)
        inverted = inverted_indices(word)
        for h in set(range(len(word))).difference(inverted):
            choices: list[int | None] = [k for k, (i, j) in enumerate(arcs) if i <= h < j]
            for first in choices or [None]:
                b = insertion.homogeneous_solution(len(word), arcs, h, first)
                sums = {sum(b[i:j]) for i, j in arcs}
                require(b[h] == 1 and sums == {int(bool(choices))}, (word, h, first))
                require(min(b) >= 0 and not any(b[t] for t in inverted), (word, h, first))
                count += 1
    return Evidence("enumerated", scope.ab_length, f"{count:,} runs: every choice of the arc k'.")


@claim(
    "5.4.3", "Remark 1", "With c the arc sizes, inserting b makes every arc d long.", coq="remark_1"
)
def remark_1(scope: Scope) -> Evidence:
    for word in from_valley(scope.ab_length):
        arcs = interleaving_arcs(word)
        solution = solve(word, arcs, [j - i for i, j in arcs])
        stretched = interleaving_arcs(with_os(word, solution.b))
        require({j - i for i, j in stretched} == {solution.d}, word)
    return Evidence("enumerated", scope.ab_length)


@claim("5.4.4", "Theorem 8", "Every AB-sequence is O-shift-equalizable.", coq="theorem_8")
def theorem_8(scope: Scope) -> Evidence:
    return _all_equalized("AB", scope.ab_length)


@claim(
    "6.2",
    "Theorem 10",
    "Every ABX-sequence is O-shift-equalizable.",
    "In the proof's j_k = i_k + d (mod n), n is read as the length after insertion. The "
    "enumeration also checks that no O goes inside an expanded X, and that after contraction at "
    "most one arc wraps, and only if an X does.",
    coq="theorem_10",
)
def theorem_10(scope: Scope) -> Evidence:
    for word in sequences("ABX", scope.pair_length):
        trace = construct(word)
        require(not any(trace.solution.b[t] for t in trace.induced), word)
        split = len(trace.rotated) - 1 in trace.induced
        start = trace.valley - sum(t < trace.valley for t in expand(word)[1])
        padded = with_os(rotate(word, start), trace.core_gaps[start:] + trace.core_gaps[:start])
        ends = [i + trace.offset for i, letter in enumerate(padded) if letter in "AX"]
        require(sum(end >= len(padded) for end in ends) <= split, word)
    return _all_equalized("ABX", scope.pair_length)


@claim(
    "6.3",
    "Remark 4",
    "The proof also works when the valley is the A of an expanded X.",
    coq="remark_4",
)
def remark_4(scope: Scope) -> Evidence:
    split = [
        w for w in sequences("ABX", scope.pair_length) if construct(w).valley - 1 in expand(w)[1]
    ]
    require(split, "every word: none has such a valley")
    for word in split:
        require(_equalizes(word), word)
    return Evidence("enumerated", scope.pair_length, f"{len(split):,} words have such a valley.")


@claim(
    "7.1",
    "Theorem 11",
    "Every ABXO-sequence is O-shift-equalizable.",
    "The enumeration checks the proof's step: padding the equalized core with l_O Os a letter "
    "leaves room for its own Os, and multiplies the offset by l_O + 1.",
    coq="theorem_11",
)
def theorem_11(scope: Scope) -> Evidence:
    for word in sequences("ABXO", scope.pair_length):
        trace = construct(word)
        if trace.core:
            core = with_os(trace.core, trace.core_gaps)
            padded = with_os(core, [trace.longest_run] * len(core))
            require(is_shift_compatible(padded, (trace.longest_run + 1) * trace.solution.d), word)
            require(definitions.is_o_insertion(word, padded), word)
    return Evidence("enumerated", scope.pair_length)


@claim(
    "8.1",
    "Section 8, inserting 1s",
    "By complementing, inserting only 1s is enough as well.",
    coq="section_8",
)
def inserting_ones(scope: Scope) -> Evidence:
    flip = str.maketrans("01", "10")
    for word in sequences("ABXO", scope.pair_length):
        u, v = decode(word)
        answer = equalize(u.translate(flip), v.translate(flip), "paper")
        gaps = [[["1", count] for _, count in gap] for gap in answer["gaps"]]
        require(check({**answer, "words": [u, v], "insert": "1", "gaps": gaps}), (u, v))
    return Evidence("enumerated", scope.pair_length)
