"""Our results on three words. docs/mathematics/walks.md describes them."""

from itertools import combinations

from verify.claims import definitions
from verify.claims.claim import Evidence, Scope, our, require
from verify.claims.impossibility import REFUTED
from verify.schema.questions import SMALLEST_TRIPLE, THREE_WORDS


@our(
    "3.1",
    "Three words",
    f"The Main Theorem does not extend to three words: 0s fail for {', '.join(THREE_WORDS)}.",
    "Shinagawa and Nuida (arXiv:2507.04916) show that 0s fail for some triple. We know that at "
    "second hand, from public notes.",
)
def three_words(scope: Scope) -> Evidence:
    require(not scope.equalizable(THREE_WORDS, "0"), THREE_WORDS)
    return Evidence("all-lengths", detail=REFUTED)


@our(
    "3.2",
    "The five-card trick",
    "One inserted 1 equalizes 1001, 1010 and 0101 and keeps 0110 apart. That is den Boer's "
    "protocol for AND.",
)
def five_card_trick(scope: Scope) -> Evidence:
    words = ["1001", "1010", "0101", "0110"]
    answer = scope.decided(words, "1", shortest=True, groups=["0", "0", "0", "1"])
    require(answer.get("length") == len(words[0]) + 1, words)
    return Evidence("instance")


@our(
    "3.3",
    "The smallest triple",
    f"No insertion equalizes {', '.join(SMALLEST_TRIPLE)}, and no binary triple of equal weight "
    "with that property is shorter.",
    "The result is also in A. Balaji, The shortest obstructions to simultaneous cyclic "
    "equalizability of three binary words, with a proof in Lean.",
)
def smallest_triple(scope: Scope) -> Evidence:
    require(not scope.equalizable(SMALLEST_TRIPLE, "01"), SMALLEST_TRIPLE)
    for words in combinations(definitions.words("01", len(SMALLEST_TRIPLE[0]) - 1), 3):
        if sorted(words[0]) == sorted(words[1]) == sorted(words[2]):
            require(scope.equalizable(list(words), "01"), words)
    return Evidence("all-lengths", detail=REFUTED)
