"""The rules that are drawn across a table. Dashes can be letters too, so the other lines decide."""

import re
from collections.abc import Sequence

from verify.reading.markup import SUITS

_BARS = "|\u2502\u2503\u2551"
_WITH_BARS = re.compile(rf"(?:^| )[{_BARS}] |^\w+(?:\|\w+)+$")
_BORDER = re.compile(r"[-=~:+|\u2500-\u257f]{3,}")
_UNDER_A_HEADER = re.compile(r"\|?(?: *+:?-++:? *+\|)++(?: *+:?-++:?)?")
_STROKES = re.compile(r"([-=~_*\u2014\u2500\u2550])(?:\1|[\s,;])*+|~{3,}+\w+")
_GAP = r"[\s,;]+"


def borders(texts: Sequence[str]) -> set[int]:
    """Return the indices of the rules of tables that have bars between their cells.

    >>> borders(["| u | v |", "| :- | -: |", "| ++ | ++ |", "| -- | -- |", "+----+----+"])
    {1, 4}
    """
    found = set()
    padded = ["", "", *texts, ""]
    for i, text in enumerate(texts):
        before, above, _, below = padded[i : i + 4]
        if _BORDER.fullmatch(text):
            if _WITH_BARS.search(above) or _WITH_BARS.search(below):
                found.add(i)
        elif _UNDER_A_HEADER.fullmatch(text) and "|" not in before and _is_header(above):
            found.add(i)
    return found


def plain_rules(texts: Sequence[str]) -> set[int]:
    """Return the indices of the lines that repeat one stroke, unless other words are like them.

    >>> plain_rules(["cards", "~~~~", "0110"]), plain_rules(["-+-+", "----", "+--+"])
    ({1}, set())
    """
    drawn = {i for i, text in enumerate(texts) if _STROKES.fullmatch(text)}
    if not drawn:
        return set()
    cells = {x for i, text in enumerate(texts) if i not in drawn for x in re.split(_GAP, text)}
    if not cells:
        return set()
    with_signs = {(len(x), sign) for x in cells for sign in set(x) if not sign.isalnum()}
    only_signs = {len(x) for x in cells if not re.search(rf"[\w{SUITS}]", x)}
    found = set()
    for i in drawn:
        length = max(map(len, re.split(_GAP, texts[i])))
        if length >= 3 and length not in only_signs and (length, texts[i][0]) not in with_signs:
            found.add(i)
    return found


def _is_header(text: str) -> bool:
    return bool(_WITH_BARS.search(text)) and any(map(str.isalnum, text))
