"""A minimum-cost circulation by the primal-dual method. It runs in Python or compiled."""

from collections.abc import Sequence


def ascend(
    k: int, tails: Sequence[int], heads: Sequence[int], target: int
) -> tuple[list[int], int]:
    """Raise potentials h until the costs 1 + h[head] - h[tail] sum to `target`, or to their most.

    A link carries a flow of 1, and `extra` flow only at cost 0. Returns h and the sum.

    >>> ascend(2, [0, 0, 1], [1, 1, 0], 9)
    ([0, 1], 4)
    """
    n = len(tails)
    h = [0] * k
    excess = [0] * k
    reached = [0] * k
    extra = [0] * n
    # Arc 2j runs along link j, and arc 2j + 1 against it. Each node has a linked list of its arcs.
    first = [-1] * k
    following = [0] * (2 * n)
    start = [0] * (2 * n)
    for arc in range(2 * n):
        node = start[arc] = heads[arc // 2] if arc % 2 else tails[arc // 2]
        first[node], following[arc] = arc, first[node]
        excess[node] += 1 if arc % 2 else -1
    total = n
    while total < target:
        # Search from the nodes with a surplus. `via` is the arc in; -1 at those; -2 if not reached.
        via = [-2] * k
        found = 0
        surplus = 0
        done = 0
        blocked = True
        for node in range(k):
            if excess[node] > 0:
                reached[found], via[node] = node, -1
                found += 1
                surplus += excess[node]
        if surplus == 0:
            break
        while done < found:
            node = reached[done]
            done += 1
            arc = first[node]
            while arc >= 0:
                onward = start[arc ^ 1]
                if via[onward] == -2 and (extra[arc // 2] if arc % 2 else h[node] - h[onward]) > 0:
                    via[onward], reached[found] = arc, onward
                    found += 1
                arc = following[arc]
            if excess[node] < 0:  # send it what the way here can still carry
                blocked = False
                amount = -excess[node]
                source = node
                while via[source] >= 0:
                    if via[source] % 2:
                        amount = min(amount, extra[via[source] // 2])
                    source = start[via[source]]
                amount = min(amount, excess[source])
                source = node
                while via[source] >= 0:
                    extra[via[source] // 2] += -amount if via[source] % 2 else amount
                    source = start[via[source]]
                excess[source] -= amount
                excess[node] += amount
        if blocked:
            rise = (target - total + surplus - 1) // surplus
            for j in range(n):
                if via[tails[j]] != -2 and via[heads[j]] == -2:
                    rise = min(rise, 1 + h[heads[j]] - h[tails[j]])
            for node in reached[:found]:
                h[node] += rise
            total += rise * surplus
    return h, total
