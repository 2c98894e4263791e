"""The sizes that the library accepts. docs/limits.md gives the reasons."""

WORD_LENGTH = {"paper": 2_000, "shortest": 5_000, "compact": 5_000_000, "decide": 1_000}
ALPHABET = 500
WORDS = 100
RIGID_WORK = 25_000_000  # for all the rigid matchings of a pair; half of what the checker takes
WITNESS_LENGTH = 3_000_000
DEFAULT_TIMEOUT = 60.0
