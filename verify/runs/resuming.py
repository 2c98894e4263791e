"""Which stored chunks a run may use, and which it must run again first.

A chunk of other code says nothing about the code that is here now. It is kept, so that an upgrade
costs no long run, but some such chunks are run again and compared. A chunk of a user's function is
outdated once a file that it imported has changed, and then it is run again in any case.
"""

import random
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from typing import Any

from binequal import InputError
from verify.runs.folder import Folder, Stored
from verify.runs.job import Chunk, ChunkRecord, Job
from verify.runs.sources import function_hashes, imports_of

IN_FULL_MICROSECONDS = 5_000_000  # of estimated work, for the shortest lengths
SAMPLE = 2  # chunks of each longer length

_REMEDY = "give --recompute to run its chunks again and replace them, or use another folder"


@dataclass
class Resumption:
    """What a run does with the chunks of its folder."""

    current: list[Chunk] = field(default_factory=list)  # made by this very code
    other: list[Chunk] = field(default_factory=list)  # made by other code, and kept
    to_compare: list[Chunk] = field(default_factory=list)  # those of `other` that are run again
    outdated: set[Chunk] = field(default_factory=set)  # in `other` only if they are compared
    changed_files: set[str] = field(default_factory=set)  # which outdate them


def resumption(job: Job, folder: Folder, recompute: bool) -> Resumption:
    """Sort the stored chunks. Refuse those of another file of the job's function.

    No chunk of a user's function counts as current, as the function may import other code.
    """
    found = Resumption()
    failed = set()
    sources = job.sources()
    function = function_hashes([sources])
    code = job.users_code()
    present_hash = cache(code.present_hash) if code else lambda name: None
    for chunk in folder.manifest.chunks():
        if not (stored := folder.load(chunk)):
            continue
        if stored.sources == sources and not function and not folder.has_later_failure(chunk):
            found.current.append(chunk)
        elif not recompute:
            if function_hashes([stored.sources]) != function:
                cause = "was made by another version of the function's file"
                raise InputError(f"{folder.path} {cause}: {_REMEDY}")
            found.other.append(chunk)
            if stored.record["failures"]:
                failed.add(chunk)
            if changed := {x for x, old in imports_of(stored.record) if present_hash(x) != old}:
                found.outdated.add(chunk)
                found.changed_files |= changed
    chosen = {*to_compare(job, found.other, failed), *filter(folder.has_later_failure, failed)}
    if found.other and folder.forgot_a_failure():
        chosen.update(found.other)
    found.to_compare = sorted(chosen)
    found.other = [chunk for chunk in found.other if chunk in chosen or chunk not in found.outdated]
    return found


def to_compare(job: Job, chunks: Iterable[Chunk], failed: set[Chunk]) -> list[Chunk]:
    """Choose all the chunks of the shortest lengths, and a sample of each longer one.

    The choice depends on the seed and the sources, and not on the clock, so the next try makes the
    same. A chunk that failed comes first, as it is not this code's failure unless it recurs.
    """
    chosen = []
    work = 0.0
    for n, group in groupby(sorted(chunks), lambda chunk: chunk.n):
        of_length = list(group)
        work += sum(map(job.microseconds, of_length))
        if work > IN_FULL_MICROSECONDS:
            rng = random.Random(f"{job.parameters()['seed']} {job.sources()} {n}")
            # Each is drawn with a chance in proportion to its size.
            of_length.sort(key=lambda x: (x not in failed, rng.expovariate(job.size(x))))
            del of_length[SAMPLE:]
        chosen += of_length
    return chosen


def differences(stored: ChunkRecord, fresh: ChunkRecord) -> list[str]:
    """Name the fields in which two records differ. Another release may have more or fewer."""
    old, new = _comparable(stored), _comparable(fresh)
    return [name for name in old if name in new and old[name] != new[name]]


def to_agree_with(folder: Folder, chunk: Chunk, sources: str, outdated: bool) -> Stored | None:
    """Return what a chunk that now passes must equal, or None if it simply replaces that.

    A failure stands as long as the code is the same, so that trying again cannot lose a rare one.
    """
    stored = folder.reload(chunk)
    if not stored.record["failures"] or (stored.sources == sources and not outdated):
        return stored
    earlier = folder.before_failure(chunk)
    if outdated and earlier and earlier.record["failures"]:
        return None
    return earlier


def differing_chunk(folder: Folder, chunk: Chunk, names: list[str]) -> InputError:
    """Return the refusal of a folder whose chunk came out otherwise when it was run again."""
    return InputError(
        f"{folder.path} was made by code that gives other results: its chunk {chunk.name} was run "
        f"again, and differs in {', '.join(names)}; {_REMEDY}"
    )


def _comparable(record: Mapping[str, Any]) -> dict[str, Any]:
    """Leave out the imports, and the proofs of the counterexamples, as others are as good."""
    found = sorted((entry["words"], entry["pairs"]) for entry in record.get("counterexamples", []))
    return {**record, "counterexamples": found, "imports": None}
