"""Decide a pair that the sieve cannot settle, because no letter has a flexible matching."""

from string import digits
from typing import Any

import numpy as np

from binequal import Certificate
from binequal.certificate import Case, equalizable
from binequal.decision.instance import Instance
from binequal.kernels.jit import Array
from binequal.kernels.shortest import workspace
from binequal.kernels.survey import FLEXIBLE, REFUTED, survey


class PairDecider:
    """Certificates, not yet checked, for pairs of `n` columns that use all of `letters` letters."""

    def __init__(self, letters: int, n: int) -> None:
        self._n = n
        self._alphabet = digits[:letters]
        self._cases = np.zeros((letters, n, 2 * n + 2), np.int64)
        self._witness = np.zeros((n * n + 1, 3), np.int64)
        self._scratch = workspace(n)

    def certificates(self, pair: Array) -> list[Certificate]:
        """Return a witness that leaves one letter out, or else a refutation for each letter."""
        text = (pair + ord("0")).tobytes().decode()
        words = [text[: self._n], text[self._n :]]
        for letter, cases in enumerate(self._cases):
            inserted = survey(pair, letter, *self._scratch, cases, self._witness)
            if inserted == FLEXIBLE:
                raise ArithmeticError(f"the sieve left {words}, though {letter} is flexible")
            if inserted != REFUTED:
                return [self._equalizable(words, digits[letter], inserted)]
        return [self._refuted(words, *found) for found in zip(self._alphabet, self._cases)]

    def _equalizable(self, words: list[str], banned: str, inserted: int) -> Certificate:
        (length, offset, _), *runs = self._witness[: inserted + 1].tolist()
        gaps: list[list[list[Any]]] = [[] for _ in range(self._n + 1)]
        for gap, letter, count in runs:
            gaps[gap].append([digits[letter], count])
        insert = self._alphabet.replace(banned, "")
        return equalizable(words, insert, gaps, length, [0, offset], "rigid")

    def _refuted(self, words: list[str], banned: str, table: Array) -> Certificate:
        n = self._n
        k = words[0].count(banned)
        cases: list[Case] = []
        for r, (size, *numbers) in enumerate(table[:k].tolist()):
            if size:
                cycle = numbers[1 : size + 1]
                states = numbers[0]
                cases.append({"matching": [r], "reason": "rigid", "cycle": cycle, "states": states})
            else:
                gaps = numbers[:n]
                links = [numbers[n : n + k]]
                cases.append({"matching": [r], "reason": "order", "gaps": gaps, "links": links})
        return Instance(words, self._alphabet.replace(banned, "")).refuted([0, 1], cases)
