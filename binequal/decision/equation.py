"""The question itself as a word equation, in SMT-LIB's theory of strings, with no reduction."""

import json
from collections.abc import Iterator, Mapping

from binequal.decision.instance import Instance
from binequal.words import alphabet


def word_equation(instance: Instance, names: Mapping[str, str]) -> Iterator[str]:
    """Yield the lines of a query that is `sat` exactly if the words are equalizable.

    >>> print(*list(word_equation(Instance(["01", "10"], "0"), {}))[-3:], sep="\\n")
    (assert (= (str.++ "0" g0 "1" g1 "") (str.++ a1 b1)))
    (assert (= (str.++ "1" g0 "0" g1 "") (str.++ b1 a1)))
    (check-sat)
    """
    words = instance.words
    gaps = [f"g{i}" for i in range(len(instance.words[0]))]
    # Letters beyond a-z, A-Z and 0-9 are renumbered, as the theory ends at the code point 2FFFF.
    letters = alphabet([*words, instance.insert])
    others = [c for c in letters if not (c.isascii() and c.isalnum())]
    literal = {c: f'"{c}"' for c in letters}
    literal |= {c: f'"\\u{{{0x100 + k:x}}}"' for k, c in enumerate(others)}

    def padded(word: str) -> str:
        parts = [f"{literal[letter]} {gap}" for letter, gap in zip(word, gaps)] or ['""']
        return f'(str.++ {" ".join(parts)} "")'

    yield "; Can these words be equalized? This is the question itself, as a word equation."
    yield "; The unknown word gi is inserted after letter i of every word, from i = 0. Nothing need"
    yield "; go before letter 0, as the words are cyclic. The padded words 0 and j are rotations of"
    yield "; each other if they are aj bj and bj aj. So sat means equalizable, and unsat means not."
    for letter in (c for c in letters if c in others or c in names):
        yield f"; {literal[letter]} stands for the letter {json.dumps(names.get(letter, letter))}."
    yield "(set-logic QF_S)"
    choices = "".join(f" (str.to_re {literal[c]})" for c in instance.insert)
    for gap in gaps:
        yield f"(declare-const {gap} String)"
        yield f"(assert (str.in_re {gap} (re.* (re.union re.none{choices or ' re.none'}))))"
    for j, word in enumerate(words[1:], 1):
        yield f"(declare-const a{j} String) (declare-const b{j} String)"
        yield f"(assert (= {padded(words[0])} (str.++ a{j} b{j})))"
        yield f"(assert (= {padded(word)} (str.++ b{j} a{j})))"
    yield "(check-sat)"
