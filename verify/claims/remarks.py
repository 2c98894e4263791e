"""Our remarks on the paper. As claims of ours, they cannot make a statement of the paper fail."""

from binequal import equalize
from binequal.decision.deadline import OutOfReach
from binequal.paper.arcs import interleaving_arcs, inverted_indices
from binequal.paper.encoding import decode
from binequal.paper.insertion import first_arc_containing, solve
from verify.claims.bounds import appendix_solution
from verify.claims.claim import Evidence, LeftOut, Refuted, Scope, our, require
from verify.claims.constructions import systems
from verify.claims.definitions import from_valley, sequences
from verify.claims.examples import INSERTIONS, PAIRS
from verify.proving.construction import compare_construction, sampled_pairs
from verify.sweep import SweepJob, readable

EVERY_PAIR_UP_TO = 6
SAMPLED_UP_TO = 20
_TOTALS = ("pairs", "checksum", "length_sum", "longest", "longest_count", "worst_pairs")


@our(
    "4.0",
    "The construction in Coq and in Python",
    "Coq's paper_gaps, which is proved correct, gives the gaps and the offset of --method paper.",
)
def one_construction(scope: Scope) -> Evidence:
    every = [decode(word) for word in sequences("ABXO", EVERY_PAIR_UP_TO)]
    sample = sampled_pairs(range(EVERY_PAIR_UP_TO + 1, SAMPLED_UP_TO + 1), 10)
    run = compare_construction(every + sample)
    if run["coq_missing"]:
        raise LeftOut
    if run["verdict"] == "failed":
        raise Refuted(run["reason"])
    if run["verdict"] != "verified":
        raise OutOfReach(run["reason"])
    detail = (
        f"Coq evaluated it on all {len(every):,} pairs, and on a seeded sample of "
        f"{len(sample)} up to n = {SAMPLED_UP_TO}."
    )
    return Evidence("enumerated", EVERY_PAIR_UP_TO, detail)


@our(
    "4.0.1",
    "The readable and the compiled construction",
    "The readable construction, which follows the paper step by step, equalizes every pair, with "
    "the same totals as the compiled one that the long sweeps run.",
    "The totals are the count, the checksum, the sum of the lengths, and the longest with their "
    "pairs. Past the bound, the two are compared on a sample.",
)
def readable_construction(scope: Scope) -> Evidence:
    n = scope.readable_length
    rows = scope.rows_of(SweepJob(readable.METHOD, 1, n))
    for row, compiled in zip(rows, scope.rows_of(SweepJob("paper", 1, n)), strict=True):
        for name in _TOTALS:
            totals = f"its {name} is {row.get(name)}, and the compiled one's {compiled.get(name)}"
            require(row.get(name) == compiled.get(name), f"n = {row['n']}: {totals}")
    pairs = sum(row["pairs"] for row in rows)
    detail = f"Its padded words are checked from the definition, for each of {pairs:,} pairs."
    return Evidence("enumerated", n, detail)


@our("4.1", "The examples of Section 2", "Each has the least length that its letters allow.")
def least_examples(scope: Scope) -> Evidence:
    for words, insert, _, (shown, _) in PAIRS:
        require(scope.decided(words, insert, shortest=True).get("length") == len(shown), words)
    return Evidence("instance", detail="By potentials for one letter, and by search for several.")


@our(
    "4.2",
    "The worked examples",
    "Figure 1 and Examples 4 to 6 show shorter insertions than Theorem 7 yields.",
)
def shorter_examples(scope: Scope) -> Evidence:
    found = []
    for label, (word, padded) in INSERTIONS.items():
        literal = equalize(*decode(word), "paper")["length"]
        least = equalize(*decode(word), "shortest")["length"]
        require(least <= len(padded) < literal, word)
        found.append(f"{label}: shown {len(padded)}, constructed {literal}, least {least}.")
    return Evidence("instance", detail=" ".join(found))


@our(
    "4.3",
    "The spare case of Algorithm 2",
    'The case "no arc contains h" never occurs.',
    "An index outside all arcs is a B that brings the height to 0, which an A must follow, so it "
    "is inverted.",
)
def every_index_is_in_an_arc(scope: Scope) -> Evidence:
    for word in from_valley(scope.ab_length):
        arcs = interleaving_arcs(word)
        for h in set(range(len(word))).difference(inverted_indices(word)):
            require(first_arc_containing(arcs, h) is not None, (word, h))
    return Evidence("enumerated", scope.ab_length)


@our(
    "4.4",
    "Step 1 and the appendix",
    "The appendix's particular solution is that of Step 1, so the construction as first given is "
    "already polynomial.",
    "Both solve the same equations and vanish off the pivot columns.",
)
def one_particular_solution(scope: Scope) -> Evidence:
    for word, arcs, c in systems(scope.ab_length):
        require(appendix_solution(word, c)[0] == solve(word, arcs, c).particular, (word, c))
    return Evidence("enumerated", scope.ab_length, "Every word, with c sampled as for Theorem 7.")
