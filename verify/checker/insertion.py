"""Check a "yes": a simultaneous insertion after which the words are cyclically equivalent.

Long padded words stay in runs of (letter, count), so the cost does not depend on their length.
"""

from collections.abc import Iterator

from verify.checker.reading import Invalid, Malformed, afford, field, items, typed

Run = tuple[str, int]

_SPELT_OUT = 1000


def check_insertion(certificate: object, words: list[str], insert: set[str]) -> int:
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
    if length <= _SPELT_OUT and _agree(words, gaps, offsets, length):
        return length
    for j, (word, offset) in enumerate(zip(words, offsets)):
        start = offset % max(length, 1)
        rotated = _rotated(word, gaps, start)
        if difference := _first_difference(_padded(words[0], gaps), rotated):
            i, letter, other = difference
            raise Invalid(
                f"padded word 0 has {letter!r} at position {i}, but with offset {offset} "
                f"padded word {j} has {other!r} at position {(i + start) % length}"
            )
    return length


def _agree(words: list[str], gaps: list[list[Run]], offsets: list[int], length: int) -> bool:
    """Compare short padded words letter by letter, which is quicker than run by run."""
    filled = ["".join([letter * count for letter, count in gap]) if gap else "" for gap in gaps]
    padded = ["".join(map(str.__add__, filled, [*word, ""])) for word in words]
    starts = [offset % max(length, 1) for offset in offsets]
    return all(word[start:] + word[:start] == padded[0] for word, start in zip(padded, starts))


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
    position, other, left = 0, "", 0
    for letter, count in first:
        while count:
            while not left:
                other, left = next(second)
            if letter != other:
                return position, letter, other
            step = min(count, left)
            position, count, left = position + step, count - step, left - step
    return None
