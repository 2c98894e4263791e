"""Join the folders of a run's shards into one, and add up their chunks."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from binequal import InputError
from verify.runs.census_totals import CensusTotals
from verify.runs.folder import Folder
from verify.runs.job import Chunk, RunResult, RunStopped, Shard
from verify.runs.manifest import Manifest
from verify.runs.sweep_totals import SweepTotals

_Totals = SweepTotals | CensusTotals


def merge(paths: Sequence[Path], out: Path) -> RunResult:
    """Return the result: "verified" only if every chunk is in exactly one of the folders."""
    folders = [Folder.read(path) for path in paths]
    for folder in folders[1:]:
        if reason := folder.manifest.difference(folders[0].manifest):
            raise InputError(
                f"{folder.path} does not belong with {paths[0]}: it has {reason}. Merge those that "
                "belong together; the run's command without --shard then fills in the rest"
            )
    whole = replace(folders[0].manifest, shard=Shard())
    totals = _new_totals(whole)
    with Folder.claim(out, whole) as merged:
        result = _add_up(folders, totals, merged)
        merged.store_result(result)
    return result


def folder_result(path: Path) -> RunResult:
    """Return the result that a folder's sealed chunks add up to, whatever sources wrote them.

    Nothing is written, and result.json is not read.
    """
    folder = Folder.read(path)
    return _add_up([folder], _new_totals(folder.manifest), None)


def _new_totals(manifest: Manifest) -> _Totals:
    return SweepTotals(manifest) if manifest.kind == "sweep" else CensusTotals(manifest)


def _add_up(folders: list[Folder], totals: _Totals, merged: Folder | None) -> RunResult:
    repeated = []
    for chunk in totals.manifest.chunks():
        copies = [stored for folder in folders if (stored := folder.load(chunk))]
        if len(copies) > 1:
            repeated.append(chunk)
        if copies:
            # If copies differ, use one that found failures.
            stored = max(copies, key=lambda copy: copy.record["failures"])
            if merged:
                merged.store(chunk, stored)
            try:
                totals.enter(chunk, *stored)
            except RunStopped as error:
                return totals.result([str(error)])
    return totals.result([*_repeats(repeated), *_missing_shards(folders, totals)] if merged else [])


def _repeats(chunks: list[Chunk]) -> list[str]:
    names = ", ".join(chunk.name for chunk in chunks[:20]) + (", ..." if chunks[20:] else "")
    return [f"{len(chunks)} chunks are there more than once: {names}"] if chunks else []


def _missing_shards(folders: list[Folder], totals: _Totals) -> list[str]:
    given = {folder.manifest.shard for folder in folders}
    count = max(shard.of for shard in given)
    owners = {
        Shard(place % count + 1, count)
        for place, chunk in enumerate(totals.manifest.chunks())
        if chunk not in totals
    }
    return [
        f"shard {shard} {'has missing or damaged chunks' if shard in given else 'is missing'}"
        for shard in sorted(owners)
    ]
