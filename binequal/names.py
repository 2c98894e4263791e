"""Letters with longer names, such as 10 or A♠. Each is stored as one code point."""

import operator
import re
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import count
from typing import Any, SupportsIndex, TypeGuard

from binequal import limits
from binequal.words import InputError, is_letter, spelled

Letter = str | SupportsIndex
Word = str | Iterable[Letter]
Letters = Letter | Iterable[Letter]

_FIRST_STAND_IN = 0x4E00  # a long run of printable code points that normalization leaves alone
_LONGEST_NAME = 100


def named_words(given: Iterable[Word]) -> list[Sequence[str]]:
    """Return each word as the names of its letters. A string is its own sequence of names.

    >>> named_words(["01", [10, "a"]])
    ['01', ['10', 'a']]
    """
    if isinstance(given, str) or not _is_collection(given):
        kind = "one string" if isinstance(given, str) else type(given).__name__
        raise InputError(f"give the words as a list of strings or of sequences, not as {kind}")
    return [_named_word(word) for word in given]


def named_letters(given: Letters, words: Sequence[Sequence[str]]) -> list[str]:
    """Return the names in a set of letters. If the words are strings, each character is one.

    >>> named_letters(["12", 10], ["012", "021"]), named_letters(["12"], [["1", "12"]])
    (['1', '2', '10'], ['12'])
    """
    literal = all(isinstance(word, str) for word in words)
    if isinstance(given, str):
        text, used = spelled(given), set() if literal else set().union(*words)
        if len(text) < 2 or text not in used:
            return list(text)
        if set(text) <= used:
            raise InputError(
                f"{text!r} could be one letter or {len(text)}: give {[text]} or {list(text)}"
            )
        return [text]
    names: list[str] = []
    for letter in given if _is_collection(given) else [given]:
        names += spelled(letter) if literal and isinstance(letter, str) else [_name(letter)]
    return names


def stand_ins(words: Sequence[Sequence[str]], letters: Sequence[str] = ()) -> dict[str, str]:
    """Return the "names" of a certificate: a free code point for each longer name, in order.

    >>> list(stand_ins([["100", "2", "11"]], ["10"]).values())
    ['11', '100', '10']
    """
    used: set[str] = set().union(*words)
    ordered = [*sorted(used, key=by_number), *sorted(set(letters) - used, key=by_number)]
    longer = [name for name in ordered if len(name) > 1]
    if len(longer) > 2 * limits.ALPHABET:
        raise InputError(f"there are {len(ordered):,} letters; the limit is {limits.ALPHABET}")
    used.update(letters)
    return dict(zip((c for c in map(chr, count(_FIRST_STAND_IN)) if c not in used), longer))


def stored(word: Sequence[str], names: Mapping[str, str]) -> str:
    """Return a word with one code point for each letter."""
    if isinstance(word, str):
        return word
    letters = {name: letter for letter, name in names.items()}
    return "".join(letters.get(name, name) for name in word)


def by_number(name: str) -> list[tuple[int, str]]:
    """Return the key that sorts 9 before 10."""
    return [(len(part) if part.isdigit() else 0, part) for part in re.split(r"(\d+)", name)]


def _named_word(word: Word) -> Sequence[str]:
    if isinstance(word, str):
        return spelled(str(word))
    if not _is_collection(word) or isinstance(word, Set | Mapping):
        kind = type(word).__name__
        raise InputError(f"words must be strings or sequences of letters, not {kind}")
    return [_name(letter) for letter in word]


def _name(letter: Any) -> str:
    if getattr(letter, "shape", None) == ():  # a NumPy scalar
        letter = letter.item()
    try:
        name = spelled(letter) if isinstance(letter, str) else f"{operator.index(letter):d}"
    except TypeError:
        raise InputError(
            f"letters must be strings or integers, not {type(letter).__name__}"
        ) from None
    except ValueError:  # too many digits to print
        name = ""
    if not 0 < len(name) <= _LONGEST_NAME:
        raise InputError(f"the name of a letter has 1 to {_LONGEST_NAME} characters")
    if not all(map(is_letter, name)):
        raise InputError(f"{name!r} is not a letter: it has a space or an invisible character")
    return name


def _is_collection(value: object) -> TypeGuard[Iterable[Any]]:
    """Bytes are refused: b"01" would be the letters 48 and 49."""
    scalar = getattr(value, "shape", None) == () or isinstance(value, bytes | bytearray)
    return not scalar and isinstance(value, Iterable)
