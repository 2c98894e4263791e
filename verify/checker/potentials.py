"""Check that no insertion into two words is shorter than a given length.

Link j runs from column j to the next one round the circle, and has a length l[j] >= 1. The k banned
columns cut each word into k stretches; link j lies in stretch a[j] of u and b[j] of v. Under
matching r, stretch i of u is as long as stretch i + r of v. So for any potentials h, with

    cost[j] = 1 + h[a[j]] - h[(b[j] - r) mod k]

the sum of l[j] * cost[j] is the padded length. If no cost is negative, that is at least their sum.
"""

from itertools import accumulate

from verify.checker.reading import Invalid, Malformed, afford, typed


def check_potentials(
    potentials: list[list[object]], words: list[str], insert: set[str], length: int
) -> None:
    """Return if every matching fails on its letters, or needs `length` letters or more."""
    if len(words) != 2:
        raise Malformed('"potentials" are for two words')
    u, v = ([letter for letter in word if letter not in insert] for word in words)
    n, k = len(words[0]), len(u)
    afford(k * n)
    if len(potentials) != k:
        raise Invalid(f"there are {k} matchings, but potentials for {len(potentials)}")
    if k == 0 and length > n:
        raise Invalid(f"with no banned letter, potentials prove only the length {n}")
    a, b = ([seen - 1 for seen in accumulate(c not in insert for c in word)] for word in words)
    for r, row in enumerate(potentials):
        h = [typed(entry, int, "a potential") for entry in row]
        if not h and u != v[r:] + v[:r]:
            continue
        if len(h) != k:
            raise Invalid(f"matching {r} needs {k} potentials, not {len(h)}")
        costs = [1 + h[i % k] - h[(j - r) % k] for i, j in zip(a, b)]
        if min(costs) < 0:
            raise Invalid(f"matching {r}: the potentials give a link a negative cost")
        if (bound := sum(costs)) < length:
            raise Invalid(f"matching {r}: the potentials prove a length of {bound}, not {length}")
