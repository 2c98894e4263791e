"""The worst case when 0s and 1s may both be inserted. docs/length.md describes it."""

from collections import Counter
from collections.abc import Iterator
from itertools import product
from math import comb

from binequal.decision.instance import Deadline, Instance
from binequal.decision.lockstep import Lockstep
from verify.claims.claim import Evidence, Scope, our, require
from verify.recheck.own_answers import checked
from verify.recheck.symmetry import least_image
from verify.schema.report import FIRST_WORST_CASE, WorstCase


@our(
    "1.5",
    "The worst case with both letters",
    "Inserting 0s and 1s, the greatest least total length at n letters is 2n - 3, from n = 4.",
    "Past the bound this is a conjecture.",
)
def both_letters(scope: Scope) -> Evidence:
    rows = worst_cases(scope)
    for row in rows:
        pair = " and ".join(row["worst_pairs"][0])
        require(row["longest"] == 2 * row["n"] - 3, f"{pair}, which need {row['longest']}")
    detail = "Each pair, up to symmetry, has a checked insertion from the lockstep search, which"
    return Evidence("enumerated", rows[-1]["n"], f"{detail} also rules out all shorter ones.")


def worst_cases(scope: Scope) -> list[WorstCase]:
    """Return the worst case at each length of the scope, which keeps them."""
    for n in range(FIRST_WORST_CASE + len(scope.worst_cases), scope.search_length + 1):
        least, pairs = {}, 0
        for u, v, count in _up_to_symmetry(n):
            instance, pairs = Instance([u, v], "01"), pairs + count
            search = Lockstep(instance, plain_work=0)
            if answer := instance.without_insertion() or search.run(Deadline(scope.timeout)):
                least[u, v] = checked(answer)["length"]
        require(pairs == comb(2 * n, n), f"n = {n}: {pairs:,} pairs were counted")
        longest = max(least.values())
        worst = {least_image(*pair) for pair, length in least.items() if length == longest}
        scope.worst_cases.append(
            WorstCase(n=n, pairs=pairs, longest=longest, worst_pairs=sorted(map(list, worst)))
        )
    return scope.worst_cases


def _up_to_symmetry(n: int) -> Iterator[tuple[str, str, int]]:
    """Yield pairs of equal weight, and how many each stands for.

    Exchange the letters so that at most half are 1s, swap the words so that u has the lesser
    bracelet, and then rotate or reverse both so that u is that bracelet.

    >>> list(_up_to_symmetry(2))
    [('00', '00', 2), ('01', '01', 2), ('01', '10', 2)]
    """
    words = ["".join(word) for word in product("01", repeat=n) if 2 * word.count("1") <= n]
    bracelet = {w: min(x[r:] + x[:r] for x in (w, w[::-1]) for r in range(n)) for w in words}
    for u, size in Counter(bracelet.values()).items():
        exchanges = 1 if 2 * u.count("1") == n else 2
        for v in (v for v in words if v.count("1") == u.count("1") and bracelet[v] >= u):
            yield u, v, size * exchanges * (1 if bracelet[v] == u else 2)
