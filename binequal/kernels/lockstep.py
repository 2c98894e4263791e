"""The lockstep search at one length and one choice of offsets.

docs/mathematics/fewest.md explains it.

The unknowns are the numbers of insertions before each position. Two neighbouring ones tell what a
cell holds: a known column, or an inserted letter. Word j reads that as letter p - offsets[j] of the
necklace of its group. Letters are kept in a union-find with undo, whose nodes are the places of the
necklaces, then the inserted cells, then the alphabet. A root is always the greatest of its class.
"""

import numpy as np

from binequal.kernels.jit import Array, jit

STEPS = 1 << 19  # of one call, after which the caller can see a time-out or Ctrl-C
BEFORE = 3  # the row of the state that has the unknowns


@jit
def new_search(length: int, inserted: int, groups: int, letters: int, starts: Array) -> Array:
    """Return the state before the first step: the order of the unknowns, and nothing chosen.

    The order goes on from all the starts in turn, and start i joins at turn i.
    """
    state = np.zeros((7, (groups + 1) * length + letters), np.int32)
    order, left, right, before, _, _, parent = state
    known = np.zeros(length, np.bool_)
    count = 0
    for turn in range(length):
        for i in range(min(len(starts), turn + 1)):
            for ahead in range(0 if turn == i else turn, turn + 1):
                p = (starts[i] + ahead) % length
                if p > 0 and not known[p]:
                    order[count], known[p] = p, True
                    count += 1
    # Undoing the order in a linked list leaves each position with its nearest earlier neighbours.
    for p in range(length + 1):
        left[p], right[p], before[p] = p - 1, p + 1, -1
    for p in order[:count][::-1]:
        right[left[p]], left[right[p]] = right[p], left[p]
    before[0], before[length] = 0, inserted
    for node in range(len(parent)):
        parent[node] = node
    return state


@jit
def advance(
    columns: Array,
    banned: Array,
    groups: Array,
    offsets: Array,
    length: int,
    state: Array,
    depth: int,
) -> tuple[int, int]:
    """Go on for about `STEPS` steps. Return the depth, and the steps taken.

    The depth is length - 1 if the unknowns describe an insertion, and the next call goes on past
    it. The depth is -1 if no insertion is left.
    """
    order, left, right, before, marks, trail, parent = state
    alphabet = len(parent) - len(banned)
    cells = alphabet - length
    steps = 0
    top = marks[depth]
    if depth == length - 1:
        depth -= 1
        top = _undo(parent, trail, top, marks[depth])
    while 0 <= depth < length - 1 and steps < STEPS:
        p = order[depth]
        low, high = left[p], right[p]
        value = max(before[p] + 1, before[low], before[high] - (high - p))
        fits = value <= min(before[high], before[low] + p - max(low, 1))  # position 0 is column 0
        if fits:
            before[p] = value
            steps += len(offsets)
        else:
            before[p] = -1
            depth -= 1
        for cell in range(p - (low == p - 1), p + (high == p + 1)):
            if not fits:
                break
            inserted = before[cell + 1] > before[cell]
            for j in range(len(offsets)):
                a = cell - offsets[j] + length * (groups[j] + (cell < offsets[j]))
                b = cells + cell if inserted else alphabet + columns[cell - before[cell], j]
                while parent[a] != a:
                    a = parent[a]
                while parent[b] != b:
                    b = parent[b]
                if a != b:
                    a, b = min(a, b), max(a, b)
                    if a >= alphabet or (a >= cells and b >= alphabet and banned[b - alphabet]):
                        fits = False
                        break
                    parent[a], trail[top] = b, a
                    top += 1
        if fits:
            depth += 1
            marks[depth] = top
        top = _undo(parent, trail, top, marks[max(depth, 0)])
    return depth, steps


@jit
def _undo(parent: Array, trail: Array, top: int, mark: int) -> int:
    """Take back the unions on the trail from `top` down to `mark`, and return the new top."""
    while top > mark:
        top -= 1
        parent[trail[top]] = trail[top]
    return top
