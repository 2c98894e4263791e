"""The sources of a chunk: a hash of the code that made it.

That is the hash of binequal's kernel sources. If the chunk ran a user's function, a plus sign and
the hash of the function's file follow.
"""

from collections.abc import Iterable

from verify.storage.provenance import kernel_hash


def current_sources(function_hash: str = "") -> str:
    """Return the sources of a chunk that is run now."""
    return f"{kernel_hash()}+{function_hash}" if function_hash else kernel_hash()


def is_this_binequal(sources: str) -> bool:
    """Say whether the kernel sources are those that are installed."""
    return sources.partition("+")[0] == kernel_hash()


def function_hashes(sources: Iterable[str]) -> set[str]:
    """Return the hashes of the files of users' functions among these sources.

    >>> sorted(function_hashes(["a1", "a1+f2", "b3+f2"]))
    ['f2']
    """
    return {x.partition("+")[2] for x in sources} - {""}
