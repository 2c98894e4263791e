"""Spread the letters from the points of the columns, by steps that look at no column."""

from binequal.decision.instance import Instance
from binequal.decision.walks.rules import Point, Rule, Solution, Step


def broken_rule(instance: Instance, at: Solution, most: int) -> Rule | None:
    """Return a rule that a solution breaks, if one shows before `most` positions are looked at.

    The search is breadth first, so the walk is short. With `most` = 0 it has no steps.
    """
    length = at.length
    # The points of all the circles are numbered in one run. This is where each word's begins.
    circle = [group * length for group in instance.group_numbers]
    # Each point reached: its letter, the column's point that it came from, and the way back.
    reached: dict[int, tuple[str, Point, int, Step | None]] = {}
    for j, (word, shift) in enumerate(zip(instance.words, at.d)):
        for c, position in enumerate(at.x):
            point = circle[j] + (position + shift) % length
            first = reached.setdefault(point, (word[c], (c, j), point, None))
            if first[0] != word[c]:
                return Rule(first[1], (), (c, j))

    def way_to(point: int) -> list[Step]:
        steps = []
        while step := reached[point][3]:
            steps.append(step)
            point = reached[point][2]
        return steps[::-1]

    looked = {position % length for position in at.x}
    queue = list(reached)
    for point in queue:
        letter, source, _, _ = reached[point]
        for s in instance.members[point // length]:
            if (position := (point - at.d[s]) % length) in looked:
                continue
            if len(looked) - len(at.x) >= most:
                return None
            if letter not in instance.insert:
                return Rule(source, ((s, s),), None)
            looked.add(position)
            for t, forth in enumerate(at.d):
                if (onward := circle[t] + (position + forth) % length) not in reached:
                    reached[onward] = letter, source, point, (s, t)
                    queue.append(onward)
                elif reached[onward][0] != letter:
                    rest = [(b, a) for a, b in reversed(way_to(onward))]
                    return Rule(source, (*way_to(point), (s, t), *rest), reached[onward][1])
    return None
