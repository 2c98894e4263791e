"""The compact construction: linear time, and at most floor(n^2 / 4) + 1 letters.

Columns are wound round a circle of tracks so that every arc is exactly one turn.
docs/mathematics/length.md has the proof.
"""

from collections import deque
from itertools import pairwise

from binequal.certificate import Placement
from binequal.paper.encoding import encode, heights
from binequal.paper.valley import rotate


def length_bound(n: int) -> int:
    """Return floor(n^2 / 4) + 1."""
    return n * n // 4 + 1


def compact_placement(u: str, v: str) -> Placement:
    """Return the shorter of the windings of (u, v) and (v, u), for words of equal weight.

    >>> compact_placement("111000", "110100").length
    10
    """
    if u == v:
        return Placement(range(len(u)), len(u), [0])
    forward, backward = _wind(encode(u, v), -1), _wind(encode(v, u), 1)
    return forward if forward.length <= backward.length else backward


def tracks(block: str) -> list[int]:
    """Return the track of each column of a block, numbered round the circle.

    >>> tracks("AABOB")
    [0, 2, 0, 1, 2]
    """
    following = [0]  # the tracks as a circular list: the next one of each
    taken = [0]  # the track of each column so far
    open_tracks = deque([0])
    for letter in block[1:]:
        if letter in "AO":
            track = len(following)
            following.append(following[taken[-1]])
            following[taken[-1]] = track
        else:
            track = open_tracks.popleft()
        if letter in "AX":
            open_tracks.append(track)
        taken.append(track)
    number = [0] * len(following)
    track = 0
    for place in range(len(following)):
        number[track] = place
        track = following[track]
    return [number[track] for track in taken]


def _wind(word: str, sign: int) -> Placement:
    """Lay out the word from its least height; the word offset is `sign` times one turn."""
    n = len(word)
    path = heights(word)
    least = min(path)
    lowest = [i for i in range(n) if path[i] == least]
    cut = next((i for i in lowest if word[i] == "X"), None)
    start = lowest[0] if cut is None else cut
    rotated = rotate(word, start)
    if cut is None:
        blocks = [rotated[i - start : j - start] for i, j in pairwise([*lowest, start + n])]
    else:
        blocks = ["A" + rotated[1:] + "B"]
    numbered = [tracks(block) for block in blocks]
    turn = max(map(max, numbered)) + 1
    positions: list[int] = []
    for block in numbered:
        positions.append(positions[-1] + 1 if positions else 0)
        for before, track in pairwise(block):
            positions.append(positions[-1] + (track - before - 1) % turn + 1)
    length = positions[-1] + 1 if cut is None else positions.pop()
    return Placement(positions[n - start :] + positions[: n - start], length, [sign * turn])
