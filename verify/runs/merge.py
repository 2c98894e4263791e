"""Join the folders of a run's shards into one, and add up their chunks."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from binequal import InputError
from verify.runs.census_totals import CensusTotals
from verify.runs.folder import Folder, Stored
from verify.runs.job import Chunk, RunResult, RunStopped, Shard
from verify.runs.manifest import Manifest
from verify.runs.sources import function_hashes, is_this_binequal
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
    for folder in folders:
        _require_its_failures(folder)
    whole = replace(folders[0].manifest, shard=Shard())
    # All is read once before anything is written, so an unreadable file leaves `out` as it was.
    made_by = [_sources(folder, whole) for folder in folders]
    holders = {
        chunk: [x for x, sources in zip(folders, made_by) if chunk in sources]
        for chunk in whole.chunks()
    }
    _require_one_function(made_by, f"the chunks of {', '.join(map(str, paths))}")
    shards = {folder.manifest.shard for folder in folders}
    count = max(shard.of for shard in shards)
    repeated = []
    differing = []
    lacking = set()
    with Folder.locked(out, whole) as merged:
        _require_one_function(
            [*made_by, _sources(merged, whole)], f"these chunks and those of {out}"
        )
        _require_its_failures(merged)
        merged.begin()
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
        result = _add_up(merged, obstacles)
        merged.store_result(result)
    return result


def folder_result(path: Path) -> RunResult:
    """Return the result that a folder's sealed chunks add up to. Nothing is written."""
    folder = Folder.read(path)
    _require_its_failures(folder)
    return _add_up(folder, [])


def _require_its_failures(folder: Folder) -> None:
    if folder.forgot_a_failure():
        raise InputError(
            f"the last run in {folder.path} failed, which its chunks do not show: "
            "repeat the run's command with --recompute"
        )


def _sources(folder: Folder, whole: Manifest) -> dict[Chunk, str]:
    """Return the sources of each sound chunk of a folder."""
    return {chunk: stored.sources for chunk in whole.chunks() if (stored := folder.load(chunk))}


def _require_one_function(made_by: list[dict[Chunk, str]], which: str) -> None:
    if len(function_hashes(x for sources in made_by for x in sources.values())) > 1:
        raise InputError(
            f"{which} were made by different versions of the function's file: repeat the command "
            "of each older shard with --recompute, and merge into a new folder"
        )


def _add_up(folder: Folder, obstacles: list[str]) -> RunResult:
    manifest = folder.manifest
    totals = SweepTotals(manifest) if manifest.kind == "sweep" else CensusTotals(manifest)
    others = 0
    try:
        for chunk in manifest.chunks():
            if stored := folder.load(chunk):
                totals.enter(chunk, *stored)
                others += not is_this_binequal(stored.sources)
    except RunStopped as error:
        obstacles = [str(error), *obstacles]
    versions = Counter(name for name, _ in totals.imports)
    if mixed := sorted(name for name, count in versions.items() if count > 1):
        obstacles = [*obstacles, f"the chunks imported different versions of {', '.join(mixed)}"]
    if others:
        totals.other_sources = {"chunks": others, "run_again": 0, "failed": 0}
    return totals.result(obstacles)


def _counts_differ(first: Stored, second: Stored) -> bool:
    """Compare the counts that both have: another release may add some, or give other proofs."""
    return any(type(x) is int and second.record.get(key, x) != x for key, x in first.record.items())


def _listed(chunks: list[Chunk], what: str) -> list[str]:
    names = ", ".join(chunk.name for chunk in chunks[:20]) + (", ..." if chunks[20:] else "")
    return [f"{len(chunks)} chunks {what}: {names}"] if chunks else []
