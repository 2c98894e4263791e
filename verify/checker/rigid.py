"""Check that a matching with a cycle has no solution, by a finite search.

The b columns of the cycle are a whole orbit of the shift, so they cut the padded words into b
stretches of equal length, and the shift carries each stretch onto the one after the next column of
the cycle. Stack the stretches as rows in that order. Down each column of this grid, and round to
its top, the u-letter of a cell is the v-letter of the next. A cell is the next unread column of its
row, or an inserted (c, c). A column (c, c) with c insertable can pass for an inserted cell, so the
rows skip it. A cycle that is listed twice over only stacks the same grid twice.
"""

from verify.checker.reading import Invalid


def search_cost(cycle: list[int], states: int) -> int:
    """Return the steps of work that a search through this many states counts for."""
    return max(states, 0) * (25 + len(cycle))


def check_rigid(
    u: str, v: str, insert: set[str], f: dict[int, int], cycle: list[int], states: int
) -> None:
    """Return if no grid reads all the rows to their ends; visit at most `states` states."""
    n = len(u)
    b = len(cycle)
    cuts = set(cycle)
    if any(f.get(cycle[t - 1]) != cycle[t] for t in range(b)):
        raise Invalid("the columns given are not a cycle of the matching")
    letters = set(u + v)
    kept = [j for j in range(n) if u[j] != v[j] or u[j] not in insert]
    following = dict(zip(kept, kept[1:] + kept[:1]))
    # A state: each row's next column, the row to fill, the v-letter at the top of this column of
    # the grid, and the v-letter that the next cell must have. At the top, both are still open.
    start = (tuple(following[column] for column in cycle), 0, "", "")
    seen = {start}
    pending = [start]
    while pending:
        if len(seen) > states:
            raise Invalid(f"the search needs more than the {states} states given")
        heads, row, top, needed = pending.pop()
        if row == 0 and cuts.issuperset(heads):
            raise Invalid("the rows can be aligned")
        cells = [(heads, c, c) for c in ([needed] if row else letters) if c in insert]
        if (column := heads[row]) not in cuts and (row == 0 or v[column] == needed):
            moved = (*heads[:row], following[column], *heads[row + 1 :])
            cells.append((moved, u[column], v[column]))
        for after, u_letter, v_letter in cells:
            if row + 1 < b:
                state = (after, row + 1, top or v_letter, u_letter)
            elif u_letter == (top or v_letter):
                state = (after, 0, "", "")
            else:
                continue
            if state not in seen:
                seen.add(state)
                pending.append(state)
