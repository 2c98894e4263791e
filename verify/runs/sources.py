"""The sources of a chunk: a hash of the code that made it.

That is `chunk_sources_hash`. If the chunk ran a user's function, a plus sign and the
hash of the function's file follow. The record then has the hashes of the user's other files.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from verify.storage.provenance import chunk_sources_hash


def current_sources(function_hash: str = "") -> str:
    """Return the sources of a chunk that is run now."""
    ours = chunk_sources_hash()
    return f"{ours}+{function_hash}" if function_hash else ours


def is_this_binequal(sources: str) -> bool:
    """Say whether the chunk sources are those that are installed."""
    return sources.partition("+")[0] == chunk_sources_hash()


def function_hashes(sources: Iterable[str]) -> set[str]:
    """Return the hashes of the files of users' functions among these sources.

    >>> sorted(function_hashes(["a1", "a1+f2", "b3+f2"]))
    ['f2']
    """
    return {x.partition("+")[2] for x in sources} - {""}


def imports_of(record: Mapping[str, Any]) -> frozenset[tuple[str, str]]:
    """Return the name and the hash of each file that a user's function imported for a chunk."""
    return frozenset(record.get("imports", {}).items())
