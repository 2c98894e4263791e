"""Join the folders of a run's shards into one, and add up their chunks."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from binequal import InputError
from verify.runs.census_totals import CensusTotals
from verify.runs.folder import Folder, Stored
from verify.runs.job import Chunk, RunResult, RunStopped, Shard
from verify.runs.sweep_totals import SweepTotals


def merge(paths: Sequence[Path], out: Path) -> RunResult:
    """Copy the chunks of the folders into `out`, and return the result of all that it then holds.

    A chunk that `out` lacks must be in exactly one of the folders, or the result is not "verified".
    """
    folders = [Folder.read(path) for path in paths]
    for folder in folders[1:]:
        if reason := folder.manifest.difference(folders[0].manifest):
            raise InputError(
                f"{folder.path} does not belong with {paths[0]}: it has {reason}. Merge those that "
                "belong together; the run's command without --shard then fills in the rest"
            )
    whole = replace(folders[0].manifest, shard=Shard())
    # All is read once before anything is written, so an unreadable file leaves `out` as it was.
    holders = {chunk: [x for x in folders if x.load(chunk)] for chunk in whole.chunks()}
    shards = {folder.manifest.shard for folder in folders}
    count = max(shard.of for shard in shards)
    repeated, differing, lacking = [], [], set()
    with Folder.claim(out, whole) as merged:
        for place, (chunk, given) in enumerate(holders.items()):
            kept = merged.load(chunk)
            if not (copies := [x for x in (kept, *(x.load(chunk) for x in given)) if x]):
                lacking.add(Shard(place % count + 1, count))
                continue
            if any(_counts_differ(copies[0], copy) for copy in copies):
                differing.append(chunk)
            elif len(copies) > 1 and not kept:
                repeated.append(chunk)
            # A copy that found failures must not be hidden by one that found none.
            if (chosen := max(copies, key=lambda copy: copy.record["failures"])) is not kept:
                merged.store(chunk, chosen)
        obstacles = _listed(differing, "have copies with different counts")
        obstacles += _listed(repeated, "are there more than once")
        for shard in sorted(lacking):
            cause = "has missing or damaged chunks" if shard in shards else "is missing"
            obstacles.append(f"shard {shard} {cause}")
        merged.store_result(result := _add_up(merged, obstacles))
    return result


def folder_result(path: Path) -> RunResult:
    """Return the result that a folder's sealed chunks add up to. Nothing is written."""
    return _add_up(Folder.read(path), [])


def _add_up(folder: Folder, obstacles: list[str]) -> RunResult:
    manifest = folder.manifest
    totals = SweepTotals(manifest) if manifest.kind == "sweep" else CensusTotals(manifest)
    try:
        for chunk in manifest.chunks():
            if stored := folder.load(chunk):
                totals.enter(chunk, *stored)
    except RunStopped as error:
        return totals.result([str(error), *obstacles])
    return totals.result(obstacles)


def _counts_differ(first: Stored, second: Stored) -> bool:
    """Compare the counts that both have: another release may add some, or give other proofs."""
    return any(type(x) is int and second.record.get(key, x) != x for key, x in first.record.items())


def _listed(chunks: list[Chunk], what: str) -> list[str]:
    names = ", ".join(chunk.name for chunk in chunks[:20]) + (", ..." if chunks[20:] else "")
    return [f"{len(chunks)} chunks {what}: {names}"] if chunks else []
