"""What a certificate is about, on one line: its words and its insertable letters."""

from collections.abc import Mapping

from binequal import Certificate
from binequal.words import CLUB, HEART, shown_word

_LETTERS, _WORDS = 40, 4  # more than these are shortened


def question(certificate: Certificate, cards: bool) -> str:
    """Return the words and the insertable letters. `cards` says if suits can be printed.

    >>> question({"words": ["012", "021"], "insert": "12"}, cards=True)
    '012 and 021, inserting {1, 2}'
    """
    names, insert = _names(certificate, cards), set(certificate["insert"])
    letters = set().union(*certificate["words"])
    if insert < letters and len(insert) > max(10, len(letters - insert)):
        inserting = f"any of their letters but {_letters(letters - insert, names)}"
    else:
        inserting = _letters(insert, names) if insert else "nothing"
    return f"{words_of(certificate, cards)}, inserting {inserting}"


def words_of(certificate: Certificate, cards: bool) -> str:
    """Return the words, with long ones shortened.

    >>> words_of({"words": ["01" * 500, "10" * 500], "insert": "0"}, cards=True)
    '0101010101010101...01010101 and 1010101010101010...10101010 (1,000 letters each)'
    """
    words, names = certificate["words"], _names(certificate, cards)
    shown = [_word(word, names) for word in words[:_WORDS]]
    if len(words) > _WORDS:
        shown[-1] = f"{len(words) - _WORDS + 1:,} more words"
    size = f" ({len(words[0]):,} letters each)" if len(words[0]) > _LETTERS else ""
    commas = any("," in word for word in shown)
    return f"{(' and ' if commas else ', ').join(shown[:-1])} and {shown[-1]}{size}"


def _names(certificate: Certificate, cards: bool) -> Mapping[str, str]:
    if isinstance(names := certificate.get("names"), dict) and names:
        return {letter: str(name)[:_LETTERS] for letter, name in names.items()}
    if cards and certificate.get("notation") == "cards":
        letters = set(certificate["insert"]).union(*certificate["words"])
        return {} if letters & {CLUB, HEART} else {"0": CLUB, "1": HEART}
    return {}


def _word(word: str, names: Mapping[str, str]) -> str:
    parts = [word[:16], word[-8:]] if len(word) > _LETTERS else [word]
    return _plain("...".join(shown_word(part, names) for part in parts))


def _letters(letters: set[str], names: Mapping[str, str]) -> str:
    shown = [names.get(letter, letter) for letter in sorted(letters)[:_LETTERS]]
    more = f", and {len(letters) - _LETTERS:,} more" if len(letters) > _LETTERS else ""
    return "{" + ", ".join(repr(x) if x in ",{}" else _plain(x) for x in shown) + more + "}"


def _plain(text: str) -> str:
    """Quote text that is empty, or has a space or a character that cannot be printed."""
    return text if text and text.isprintable() and " " not in text else repr(text)
