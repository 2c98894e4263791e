"""Join the folders of a run's shards into one, and add up their chunks."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from binequal import InputError
from verify.runs.census_totals import CensusLedger
from verify.runs.folder import Folder
from verify.runs.job import Chunk, RunResult, Shard, Stopped
from verify.runs.manifest import Manifest
from verify.runs.sweep_totals import SweepLedger

_Ledger = SweepLedger | CensusLedger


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
    ledger = _new_ledger(whole)
    with Folder.claim(out, whole) as merged:
        result = _add_up(folders, ledger, merged)
        merged.store_result(result)
    return result


def folder_result(path: Path) -> RunResult:
    """Return the result that a folder's sealed chunks add up to, whatever sources wrote them.

    Nothing is written, and result.json is not read.
    """
    folder = Folder.read(path)
    return _add_up([folder], _new_ledger(folder.manifest), None)


def _new_ledger(manifest: Manifest) -> _Ledger:
    return SweepLedger(manifest) if manifest.kind == "sweep" else CensusLedger(manifest)


def _add_up(folders: list[Folder], ledger: _Ledger, merged: Folder | None) -> RunResult:
    repeated = []
    for chunk in ledger.manifest.chunks():
        copies = [stored for folder in folders if (stored := folder.load(chunk))]
        if len(copies) > 1:
            repeated.append(chunk)
        if copies:
            # If copies differ, use one that found failures.
            stored = max(copies, key=lambda copy: copy.record["failures"])
            if merged:
                merged.store(chunk, stored)
            try:
                ledger.enter(chunk, *stored)
            except Stopped as error:
                return ledger.result([str(error)])
    return ledger.result([*_repeats(repeated), *_missing_shards(folders, ledger)] if merged else [])


def _repeats(chunks: list[Chunk]) -> list[str]:
    names = ", ".join(chunk.name for chunk in chunks[:20]) + (", ..." if chunks[20:] else "")
    return [f"{len(chunks)} chunks are there more than once: {names}"] if chunks else []


def _missing_shards(folders: list[Folder], ledger: _Ledger) -> list[str]:
    given = {folder.manifest.shard for folder in folders}
    count = max(shard.of for shard in given)
    owners = {
        Shard(place % count + 1, count)
        for place, chunk in enumerate(ledger.manifest.chunks())
        if chunk not in ledger
    }
    return [
        f"shard {shard} {'has missing or damaged chunks' if shard in given else 'is missing'}"
        for shard in sorted(owners)
    ]
