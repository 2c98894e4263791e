"""Words as users write them: letters, cards, and what makes them bad input."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from binequal import limits

CLUB, HEART = "♣", "♥"
# Hollow suits and the emoji heart are the filled suits; emoji selectors are not letters.
_SPELLINGS = str.maketrans({"♧": CLUB, "♡": HEART, "❤": HEART, "\ufe0e": None, "\ufe0f": None})
_BITS = str.maketrans(CLUB + HEART, "01")
_CARDS = str.maketrans("01", CLUB + HEART)


class InputError(ValueError):
    """The input is not a question that can be answered; the message names the cause."""


def spelled(text: str) -> str:
    """Return the text with each letter in its one standard spelling."""
    return unicodedata.normalize("NFC", text).translate(_SPELLINGS)


def alphabet(words: Iterable[str]) -> str:
    """Return the letters that occur in the words, in order.

    >>> alphabet(["120", "301"])
    '0123'
    """
    return "".join(sorted(set().union(*words)))


def as_bits(text: str) -> str:
    """Write clubs as 0 and hearts as 1."""
    return text.translate(_BITS)


def as_cards(text: str) -> str:
    """Write 0 as a club and 1 as a heart."""
    return text.translate(_CARDS)


def shown_word(word: str, names: Mapping[str, str]) -> str:
    """Write a stored word with the names of its letters, so that it can be typed again.

    >>> shown_word("012", {}), shown_word("a12", {"a": "10"}), shown_word("a", {"a": "10"})
    ('012', '10,1,2', '[10,]')
    """
    letters = [names.get(letter, letter) for letter in word]
    if all(len(name) == 1 for name in names.values()):
        return "".join(letters)
    if len(letters) > 1 and not any(set(name) & set(",;()[]{}'\"") for name in letters):
        return ",".join(letters)
    quoted = ",".join(name if name.isalnum() else repr(name) for name in letters)
    return f"[{quoted},]" if len(letters) == 1 else f"[{quoted}]"


def read_words(
    given: Iterable[str], *, binary: bool = False, names: Mapping[str, str] | None = None
) -> tuple[list[str], bool]:
    """Return the stored words of an instance, and whether they were written as cards.

    >>> read_words(["♣♥", "♡♧"])
    (['01', '10'], True)
    """
    words = [spelled(word) for word in given]
    if not 2 <= len(words) <= limits.WORDS:
        raise InputError(f"an instance has 2 to {limits.WORDS} words, not {len(words)}")
    letters = set(alphabet(words))
    strangers = letters - {"0", "1", CLUB, HEART}
    if binary and strangers:
        place = _first(strangers, words, names or {})
        raise InputError(f"{place} is not binary: use 0 and 1, or {CLUB} and {HEART}")
    if invisible := {letter for letter in letters if not is_letter(letter)}:
        raise InputError(f"{_first(invisible, words, {})} is a space or an invisible character")
    if len(letters) > limits.ALPHABET:
        raise InputError(f"the words use {len(letters)} letters; the limit is {limits.ALPHABET}")
    for number, word in enumerate(words, 1):
        if len(word) != len(words[0]):
            raise InputError(
                f"unequal lengths: word 1 has {len(words[0])} letters "
                f"and word {number} has {len(word)}"
            )
    cards = not strangers and bool(letters & {CLUB, HEART})
    return [as_bits(word) for word in words] if cards else words, cards


def check_decidable_length(n: int) -> None:
    """Refuse words that are too long for `decide`."""
    if n > limits.WORD_LENGTH["decide"]:
        raise InputError(
            f"the words have {n:,} letters, and decide takes at most "
            f"{limits.WORD_LENGTH['decide']:,}; equalize takes longer binary words"
        )


def read_letters(text: str, words: Sequence[str]) -> str:
    """Return a set of letters in order, with cards read as bits where the words are binary."""
    if set(alphabet(words)) <= {"0", "1"}:
        text = as_bits(text)
    letters = alphabet([text])
    for letter in letters:
        if not is_letter(letter):
            raise InputError(f"{letter!r} is not a letter: write the letters together, as in 12")
    if len(letters) > limits.ALPHABET:
        raise InputError(f"{len(letters)} letters are named; the limit is {limits.ALPHABET}")
    return letters


def is_letter(character: str) -> bool:
    """Tell whether a character can be a letter, or part of a letter's name."""
    return character.isprintable() and not character.isspace()


def _first(letters: set[str], words: Sequence[str], names: Mapping[str, str]) -> str:
    """Say where one of the letters first occurs."""
    return next(
        f"the letter {names.get(letter, letter)!r} at index {index} (from 0) of word {number}"
        for number, word in enumerate(words, 1)
        for index, letter in enumerate(word)
        if letter in letters
    )
