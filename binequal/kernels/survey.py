"""Decide each matching of a short pair with one banned letter, compiled.

A word is an array of letters 0, 1, ... A matching with a cycle is decided by its rows, as in
`binequal.decision.rigid`, and any other by its order system.
"""

import numpy as np

from binequal.kernels.jit import Array, jit
from binequal.kernels.shortest import load, multipliers

REFUTED, FLEXIBLE = -1, -2


@jit
def survey(
    words: Array, banned: int, work: Array, planes: Array, cases: Array, witness: Array
) -> int:
    """Return REFUTED, FLEXIBLE, or the number of runs that a rigid matching inserts.

    Row r of `cases` refutes matching r: the size of its cycle, the states searched and the cycle's
    columns; or 0 and the multipliers. `witness` gets the length and the offset, and then the gap,
    the letter and the count of each run.
    """
    u, v = words[0], words[1]
    n = len(u)
    in_u = 0
    in_v = 0
    found = 0
    q = np.empty(n, np.int64)
    image = np.empty(n, np.int64)
    for j in range(n):
        q[found] = j
        found += v[j] == banned
        in_u, in_v = in_u | (u[j] == banned) << j, in_v | (v[j] == banned) << j
    k = load(n, in_u, in_v, work)
    for r in range(k):
        i = r
        for j in range(n):
            image[j] = q[i - k * (i >= k)] if u[j] == banned else -1
            i += u[j] == banned
        size = cases[r, 0] = _cycle(image, cases[r, 2:])
        if size:
            inserted, cases[r, 1] = _align(u, v, banned, cases[r, 2 : 2 + size], witness)
            if inserted != REFUTED:
                return inserted
        elif not multipliers(n, k, r, work, planes, cases[r, 1:]):
            return FLEXIBLE
    return REFUTED


@jit
def _cycle(image: Array, out: Array) -> int:
    """List the cycle with the least column of a one-to-one partial map, and return its size."""
    for first in range(len(image)):
        out[0], size, column = first, 1, image[first]
        while column > first:
            out[size], size, column = column, size + 1, image[column]
        if column == first:
            return size
    return 0


@jit
def _align(u: Array, v: Array, banned: int, cycle: Array, witness: Array) -> tuple[int, int]:
    """Fill the grid cell by cell, breadth first; return the runs inserted, and the states.

    A state has the columns that are read, the row to fill, the v-letter at the top of the orbit,
    and the v-letter that the next cell needs.
    """
    n = len(u)
    b = len(cycle)
    letters = 0
    cuts = 0
    goal = 0
    for column in cycle:
        cuts |= 1 << column
    # Row t has the columns rows[t] as bits. Its heads count in steps of stride[t].
    rows = np.zeros(b, np.int64)
    stride = np.empty(b, np.int64)
    heads = 1
    for t in range(b):
        j = (cycle[t] + 1) % n
        count = 1
        while not cuts >> j & 1:
            if u[j] != v[j] or u[j] == banned:
                rows[t], count = rows[t] | 1 << j, count + 1
            j = j + 1 if j + 1 < n else 0
        goal, stride[t], heads = goal | rows[t], heads, heads * count
    for letter in u:
        letters = max(letters, letter + 1)
    seen = np.zeros((heads, b, letters, letters), np.bool_)
    states = np.empty((seen.size, 7), np.int32)  # read, heads, row, top, needed, parent, cell
    states[0], seen[0, 0, 0, 0] = 0, True
    done = 0
    found = 1
    while done < found:
        read = states[done, 0]
        head = states[done, 1]
        row = states[done, 2]
        if row == 0 and read == goal:
            return _lay_out(u, cycle, cuts, states, done, witness), found
        column = cycle[row]
        unread = rows[row] & ~read
        while unread and not unread >> column & 1:
            column = column + 1 if column + 1 < n else 0
        for cell in range(-1 if unread else 0, letters):  # the row's next column, or a letter
            above, below = (v[column], u[column]) if cell < 0 else (cell, cell)
            top = states[done, 3] if row else above
            if cell == banned or (row and above != states[done, 4]):
                continue
            onward = row + 1
            if onward == b:
                if below != top:
                    continue
                onward = top = below = 0
            after = head + stride[row] * (cell < 0)
            if not seen[after, onward, top, below]:
                seen[after, onward, top, below] = True
                new = states[found]
                new[0], new[1], new[2] = read | (cell < 0) << column, after, onward
                new[3], new[4], new[5], new[6] = top, below, done, cell if cell >= 0 else ~column
                found += 1
        done += 1
    return REFUTED, found


@jit
def _lay_out(u: Array, cycle: Array, cuts: int, states: Array, last: int, witness: Array) -> int:
    """Write the insertion of the path to a state. Columns that the search skips get own orbits."""
    n = len(u)
    b = len(cycle)
    count = 0
    orbits = 1
    cells = np.empty(n * b, np.int64)
    steps = 0
    while last:
        cells[steps], steps, last = states[last, 6], steps + 1, states[last, 5]
    latest, run = cycle.copy(), np.zeros(b, np.int64)  # each row's last column and run so far
    for start in range(steps - 1, -2, -b):  # the orbits of the path, and then the ends of the rows
        for t in range(b):
            while start < 0 or cells[start - t] < 0:
                j = (latest[t] + 1) % n
                if cuts >> j & 1 or (start >= 0 and j == ~cells[start - t]):
                    break
                latest[t], orbits = j, orbits + 1
                for other in range(b):
                    if other != t:
                        count = _insert(witness, count, run, other, latest[other] + 1, u[j])
        for t in range(b if start >= 0 else 0):
            if cells[start - t] < 0:
                latest[t] = ~cells[start - t]
            else:
                count = _insert(witness, count, run, t, latest[t] + 1, cells[start - t])
        orbits += start >= 0
    rank = 0  # of the column that the least column of the cycle is mapped to
    for column in cycle:
        rank += column < cycle[1 % b]
    witness[0, 0], witness[0, 1] = b * orbits, rank * orbits
    return count


@jit
def _insert(witness: Array, count: int, run: Array, row: int, gap: int, letter: int) -> int:
    """Lengthen a row's last run or start another, and return the number of runs."""
    if not run[row] or witness[run[row], 0] != gap or witness[run[row], 1] != letter:
        count = run[row] = count + 1
        witness[count, 0], witness[count, 1], witness[count, 2] = gap, letter, 0
    witness[run[row], 2] += 1
    return count
