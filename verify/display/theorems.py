"""What a certificate is about, on one line: its words, their groups and the insertable letters."""

from collections.abc import Mapping

from binequal import Certificate
from binequal.words import CLUB, HEART, shown_word
from verify.display.groups import has_labels, members, shown_label
from verify.display.witness import joined

# More than these are abbreviated.
_LETTERS = 40
_WORDS = 4
_WORDS_IN_A_GROUP = 8
_GROUPS = 8


def question(certificate: Certificate, cards: bool) -> str:
    """Return the words and the insertable letters. `cards` says if suits can be printed.

    >>> question({"words": ["012", "021"], "insert": "12"}, cards=True)
    '012 and 021, inserting {1, 2}'
    """
    names = _names(certificate, cards)
    insert = set(certificate["insert"])
    letters = set().union(*certificate["words"])
    if insert < letters and len(insert) > max(10, len(letters - insert)):
        inserting = f"any of their letters but {_letters(letters - insert, names)}"
    else:
        inserting = _letters(insert, names) if insert else "nothing"
    return f"{words_of(certificate, cards)}, inserting {inserting}"


def words_of(certificate: Certificate, cards: bool) -> str:
    """Return the words, by group if they have labels, with long ones abbreviated.

    >>> words_of({"words": ["01" * 500, "10" * 500], "insert": "0"}, cards=True)
    '0101010101010101...01010101 and 1010101010101010...10101010 (1,000 letters each)'
    >>> words_of({"words": ["01", "11", "10"], "groups": ["a", "b", "a"], "insert": ""}, True)
    'group a (01 and 10) and group b (11)'
    """
    words = certificate["words"]
    names = _names(certificate, cards)
    size = f" ({len(words[0]):,} letters each)" if len(words[0]) > _LETTERS else ""
    if not has_labels(certificate):
        return _words(words, names, _WORDS) + size
    groups = members(certificate)
    shown = [
        f"group {_label(label)} ({_words([words[j] for j in group], names, _WORDS_IN_A_GROUP)})"
        for label, group in list(groups.items())[:_GROUPS]
    ]
    if len(groups) > _GROUPS:
        shown[-1] = f"{len(groups) - _GROUPS + 1:,} more groups"
    return joined(shown, "and") + size


def _words(words: list[str], names: Mapping[str, str], most: int) -> str:
    shown = [_word(word, names) for word in words[:most]]
    if len(words) > most:
        shown[-1] = f"{len(words) - most + 1:,} more words"
    if any("," in word for word in shown):
        return " and ".join(shown)
    return joined(shown, "and")


def _label(label: str) -> str:
    return shown_label(label if len(label) <= _LETTERS else f"{label[:16]}...{label[-8:]}")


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
