"""The profiles of the report: how long the words of each part are."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Profile:
    """The greatest word length of each part."""

    name: str
    sweeps: dict[str, int]  # by method
    censuses: dict[int, int]  # by the number of letters
    claims: int
    thorough: bool = False  # whether coqchk runs, and Coq proves certificates as well


PROFILES = {
    "quick": Profile("quick", {"paper": 15, "compact": 14, "shortest": 14}, {3: 11, 4: 10}, 16),
    "full": Profile(
        "full", {"paper": 18, "compact": 16, "shortest": 16}, {3: 15, 4: 13, 5: 12}, 24, True
    ),
}
