"""Check a "yes": after one insertion, words are rotations of each other exactly within a group.

Long padded words stay in runs of (letter, count), so the cost does not depend on their length.
"""

from collections.abc import Iterator
from itertools import combinations, groupby

from verify.checker.reading import Invalid, Malformed, afford, field, items, typed

Run = tuple[str, int]

_SPELT_OUT = 1000


def check_insertion(
    certificate: object, words: list[str], insert: set[str], groups: list[int]
) -> int:
    """Return the padded length, or raise at the first thing that is wrong."""
    gaps = items(certificate, "gaps", list)
    length = field(certificate, "length", int)
    offsets = items(certificate, "offsets", int)
    n = len(words[0])
    if len(gaps) != n + 1:
        raise Malformed(f'"gaps" has {len(gaps)} entries, but words of {n} letters need {n + 1}')
    if len(offsets) != len(words):
        raise Malformed(f'"offsets" has {len(offsets)} entries for {len(words)} words')
    afford(len(words) * (n + sum(map(len, gaps))))
    total = n
    for i, gap in enumerate(gaps):
        for run in gap:
            if type(run) is not list or len(run) != 2 or type(run[0]) is not str:
                raise Malformed(f"gap {i} must consist of [letter, count] runs")
            letter, count = run[0], typed(run[1], int, "a count in a gap")
            if count < 0:
                raise Malformed(f"a run in gap {i} needs a count of 0 or more")
            if letter not in insert:
                raise Invalid(f"gap {i} inserts {letter[:9]!r}, which is not an insertable letter")
            total += count
    if total != length:
        raise Invalid(f"the length is given as {length}, but the insertion makes it {total}")
    if len(firsts := sorted(set(groups))) > 1:
        _check_apart(words, gaps, firsts)
    if length <= _SPELT_OUT and _agree(words, gaps, offsets, length, groups):
        return length
    for j, (word, offset, first) in enumerate(zip(words, offsets, groups)):
        start = offset % max(length, 1)
        rotated = _rotated(word, gaps, start)
        if difference := _first_difference(_padded(words[first], gaps), rotated):
            i, letter, other = difference
            raise Invalid(
                f"padded word {first} has {letter!r} at position {i}, but with offset {offset} "
                f"padded word {j} has {other!r} at position {(i + start) % length}"
            )
    return length


def _check_apart(words: list[str], gaps: list[list[Run]], firsts: list[int]) -> None:
    """Require that the first words of no two groups are rotations of each other."""
    afford(len(firsts) ** 2 * (len(words[0]) + sum(map(len, gaps))))
    necklaces = {j: _necklace(words[j], gaps) for j in firsts}
    for j, k in combinations(firsts, 2):
        if necklaces[j] in necklaces[k] * 2:
            raise Invalid(f"padded words {j} and {k} are alike, but are in different groups")


def _necklace(word: str, gaps: list[list[Run]]) -> str:
    """Write out the longest runs of one letter round the circle. A rotation only rotates them."""
    filled = (run for run in _padded(word, gaps) if run[1] > 0)
    by_letter = groupby(filled, key=lambda run: run[0])
    runs = [(letter, sum(count for _, count in same)) for letter, same in by_letter]
    if len(runs) > 1 and runs[0][0] == runs[-1][0]:
        letter, count = runs.pop()
        runs[0] = letter, runs[0][1] + count
    return "".join(f"({ord(letter)} {count})" for letter, count in runs)


def _agree(
    words: list[str], gaps: list[list[Run]], offsets: list[int], length: int, groups: list[int]
) -> bool:
    """Compare short padded words letter by letter, which is quicker than run by run."""
    filled = ["".join([letter * count for letter, count in gap]) if gap else "" for gap in gaps]
    padded = ["".join(map(str.__add__, filled, [*word, ""])) for word in words]
    starts = [offset % max(length, 1) for offset in offsets]
    rotated = [word[start:] + word[:start] for word, start in zip(padded, starts)]
    return rotated == [padded[first] for first in groups]


def _padded(word: str, gaps: list[list[Run]]) -> Iterator[Run]:
    """Yield gaps[0] word[0] gaps[1] ... word[n - 1] gaps[n]."""
    for gap, letter in zip(gaps, word):
        yield from gap
        yield letter, 1
    yield from gaps[-1]


def _rotated(word: str, gaps: list[list[Run]], start: int) -> Iterator[Run]:
    """Yield the padded word from position `start` on, and then the part before it."""
    skipped: list[Run] = []
    for letter, count in _padded(word, gaps):
        if start > 0:
            skipped.append((letter, min(count, start)))
        if count > start:
            yield letter, count - start
        start = max(start - count, 0)
    yield from skipped


def _first_difference(first: Iterator[Run], second: Iterator[Run]) -> tuple[int, str, str] | None:
    """Return the first position where two words of one length differ, and their letters."""
    position = 0
    other = ""
    left = 0
    for letter, count in first:
        while count:
            while not left:
                other, left = next(second)
            if letter != other:
                return position, letter, other
            step = min(count, left)
            position += step
            count -= step
            left -= step
    return None
