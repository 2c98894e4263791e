"""Potentials, which prove that an insertion of one letter into two words is a shortest one.

Under a matching, the lengths of the links between columns are a circulation on the stretches
between banned letters. The potentials are the dual of the least one.
docs/mathematics/length.md has the proof.
"""

from collections.abc import Callable
from itertools import accumulate
from typing import Any

from binequal.certificate import Certificate
from binequal.kernels.flow import ascend
from binequal.kernels.loading import if_it_loads

# Up to this length, plain Python has finished before Numba has loaded.
COMPILED_ABOVE = 100


def certified(
    witness: Certificate,
    between: Callable[[], object] = lambda: None,
    loader: Callable[[Callable[[], Any]], Any] = if_it_loads,
) -> Certificate:
    """Return a shortest "yes" with the proof that it is one.

    `between` is called for each matching. `loader` loads the kernel for long words, or declines.

    >>> from binequal import equalize
    >>> certified(equalize("0110", "1010"))["potentials"]
    [[0, 1], [0, 1]]
    """
    words = witness["words"]
    insert = witness["insert"]
    length = witness["length"]
    u, v = ([letter for letter in word if letter not in insert] for word in words)
    a, b = ([seen - 1 for seen in accumulate(c not in insert for c in word)] for word in words)
    k = len(u)
    kernel = loader(load_kernel) if len(a) > COMPILED_ABOVE else None
    solve = kernel or ascend
    potentials: list[list[int]] = []
    for r in range(k):
        between()
        if u != v[r:] + v[:r]:
            potentials.append([])
            continue
        h, least = solve(k, [(j - r) % k for j in b], [i % k for i in a], length)
        if least < length:
            raise ArithmeticError(
                f"matching {r} of {words} needs only {least} letters, not {length}"
            )
        potentials.append(h)
    return {**witness, "least": True, "potentials": potentials}


def load_kernel() -> Any:
    """Return the compiled `ascend`, which takes lists too."""
    import numpy as np

    from binequal.kernels.jit import jit

    kernel: Any = jit(ascend)
    kernel(1, np.array([0]), np.array([0]), 1)
    return lambda k, tails, heads, target: kernel(k, np.array(tails), np.array(heads), target)
