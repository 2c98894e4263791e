"""Check a "no": unequal letter counts, a tree of walks, or a reason against every matching.

Suppose an insertion puts column j at position x[j] of L, and word w is word 0 shifted by d[w]. The
shift keeps the cyclic order of the banned letters, so it maps the i-th banned column p[i] of word 0
to q[(i + r) mod k] of word w, for one matching r in 0..k. With d[w] chosen to suit, that is

    x[j + 1] - x[j] >= 1, where x[n] = x[0] + L                      (gap j)
    x[q[(i + r) mod k]] + L * [i + r >= k] - x[p[i]] - d[w] = 0      (link i of word w)
"""

from collections import Counter

from verify.checker.reading import Invalid, Malformed, afford, field, items, typed
from verify.checker.rigid import check_rigid, search_cost
from verify.checker.walks import check_walks

Links = list[tuple[int, int, int]]  # (p[i], q[(i + r) mod k], 1 if i + r >= k else 0)


def check_refutation(
    refutation: object, words: list[str], insert: set[str], groups: list[int]
) -> None:
    """Return if no insertion of these letters equalizes the words of each group; else raise."""
    kind = field(refutation, "kind", str)
    if kind == "counts":
        letter = field(refutation, "letter", str)
        counts = [Counter(word)[letter] for word in words]
        if items(refutation, "counts", int) != counts:
            raise Invalid(f"the letter {letter[:9]!r} occurs {counts} times, not as stated")
        if counts == [counts[first] for first in groups]:
            raise Invalid(f"the letter {letter[:9]!r} occurs equally often within each group")
    elif kind in ("matchings", "walks"):
        among = items(refutation, "among", int)
        if not 2 <= len(among) == len(set(among) & set(range(len(words)))):
            raise Malformed('"among" must be the indices of two or more different words')
        chosen = [words[j] for j in among]
        their_groups = [groups[j] for j in among]
        if kind == "walks":
            check_walks(field(refutation, "nodes", list), chosen, insert, their_groups)
        elif len(set(their_groups)) > 1:
            raise Invalid('matchings are for the words of one group, but "among" has several')
        else:
            _check_cases(items(refutation, "cases", dict), chosen, insert)
    else:
        raise Malformed(f"no refutation is of the kind {kind[:40]!r}")


def _check_cases(cases: list[dict[str, object]], words: list[str], insert: set[str]) -> None:
    """Require a case for every choice of matchings. A case may fix those of the first few words."""
    banned = [[i for i, letter in enumerate(word) if letter not in insert] for word in words]
    p, k = banned[0], len(banned[0])
    if any(len(q) != k for q in banned):
        raise Invalid("the words have unequal numbers of banned letters, so there are no matchings")
    rigid = [case for case in cases if field(case, "reason", str) == "rigid"]
    searches = sum(search_cost(items(c, "cycle", int), field(c, "states", int)) for c in rigid)
    afford((len(cases) + len(words)) * len(words) * (len(words[0]) + 1) + searches)
    unused = {tuple(items(case, "matching", int)): case for case in cases}
    if len(unused) != len(cases):
        raise Invalid("a matching has two cases")
    pending: list[tuple[int, ...]] = [(r,) for r in reversed(range(max(k, 1)))]
    while pending:
        matching = pending.pop()
        if case := unused.pop(matching, None):
            links = [
                [(p[i], q[(i + r) % k], (i + r) // k) for i in range(k)]
                for r, q in zip(matching, banned[1:])
            ]
            try:
                _check_case(case, words, insert, links)
            except Invalid as error:
                raise Invalid(f"matching {list(matching)}: {error}") from None
        elif len(matching) < len(words) - 1:
            pending += [(*matching, r) for r in reversed(range(max(k, 1)))]
        else:
            raise Invalid(f"no case covers the matching {list(matching)}")
    if unused:
        raise Invalid(f"the case {list(next(iter(unused)))[:9]} is not a matching that needs one")


def _check_case(case: object, words: list[str], insert: set[str], links: list[Links]) -> None:
    u, v = words[0], words[len(links)]
    f = {source: target for source, target, _ in links[-1]}
    reason = field(case, "reason", str)
    if reason == "letters":
        column = field(case, "column", int)
        if column not in f or u[column] == v[f[column]]:
            raise Invalid(f"column {column} is not mapped onto another letter")
    elif reason == "rigid":
        check_rigid(u, v, insert, f, items(case, "cycle", int), field(case, "states", int))
    elif reason == "order":
        rows = items(case, "links", list)
        on_links = [[typed(entry, int, "a multiplier") for entry in row] for row in rows]
        _check_farkas(len(u), links, items(case, "gaps", int), on_links)
    else:
        raise Malformed(f"no case has the reason {reason[:40]!r}")


def _check_farkas(
    n: int, links: list[Links], on_gaps: list[int], on_links: list[list[int]]
) -> None:
    """The weighted sum of the constraints must read 0 >= (a positive number)."""
    if len(on_gaps) != n or [len(row) for row in on_links] != [len(row) for row in links]:
        raise Invalid("there must be one multiplier for each gap and each link")
    if sum(on_gaps) <= 0 or min(on_gaps) < 0:
        raise Invalid("the multipliers of the gaps must be non-negative, and not all zero")
    total = Counter(L=on_gaps[-1])  # the last gap ends at x[0] + L
    for j, multiplier in enumerate(on_gaps):
        total[f"x[{(j + 1) % n}]"] += multiplier
        total[f"x[{j}]"] -= multiplier
    for w, (row, multipliers) in enumerate(zip(links, on_links), 1):
        for (source, target, wraps), multiplier in zip(row, multipliers):
            total[f"x[{target}]"] += multiplier
            total["L"] += multiplier * wraps
            total[f"x[{source}]"] -= multiplier
            total[f"d[{w}]"] -= multiplier
    for variable, coefficient in total.items():
        if coefficient:
            raise Invalid(f"the multipliers leave {coefficient} times {variable}, not zero")
