"""The folder that `prove --out` leaves for a referee.

A file is replaced or removed only if an earlier run wrote it, and it has not changed since.
"""

import hashlib
import json
import re
from pathlib import Path

from binequal import InputError
from verify.files import write_atomically
from verify.proving.batches import batches, file_text
from verify.proving.coq import LOAD_PATH, QUIET, VERSIONS
from verify.proving.goals import Goal
from verify.proving.sources import Sources, needed

MANIFEST = "binequal.sha256"

_LINE = re.compile(r"([0-9a-f]{64})  (\w+(?:\.v|\.md)?)")
_README = f"""\
# Proofs in Coq

Written by `binequal prove`. They need one of {VERSIONS} with its standard library,
and nothing else. Run this in their folder. It stops, with a status other than 0, at any error.

```sh
sh -e <<'END'
command -v coqc > /dev/null || coqc() {{ rocq compile "$@"; }}
files=$(grep '[.]v$' _CoqProject)
for file in $files; do coqc {" ".join(QUIET + LOAD_PATH)} "$file"; done
END
```

Spec.v has the definitions. Each of the files below ends in `Print Assumptions` on all its theorems,
which must answer `Closed under the global context`.
"""


def check_folder(folder: Path, sources: Sources) -> None:
    """Refuse a folder that cannot take the files, before the work is done."""
    folder.mkdir(parents=True, exist_ok=True)
    _make_room(folder, {"README.md": "", "_CoqProject": "", **_with_suffix(sources)})


def write_folder(folder: Path, sources: Sources, goals: list[Goal], whole: bool) -> None:
    """Write the sources and the theorems. Those that Coq did not finish have files of their own."""
    generated, readme = {}, [_README]
    for status, stem in (("proved", "Proved"), ("incomplete", "Unfinished")):
        chosen = {x.theorem: x.entry for x in goals if x.theorem and x.entry["status"] == status}
        for number, batch in enumerate(batches(chosen), 1):
            generated[f"{stem}{number}"] = file_text(batch)
            readme.append(f"## {stem}{number}.v\n")
            if status != "proved":
                readme.append("Coq has not confirmed these.\n")
            readme.append("".join(_described(chosen[theorem]) for theorem in batch))
    if not whole:
        used = (module for goal in goals if goal.theorem for module in goal.theorem.modules)
        sources = needed(sources, ["Spec", *used])
    files = _with_suffix(sources | generated)
    project = " ".join(LOAD_PATH) + "\n\n" + "".join(f"{name}\n" for name in files)
    files |= {"_CoqProject": project, "README.md": "\n".join(readme)}
    ours = _make_room(folder, files)
    hashes = {name: _sha256(text.encode()) for name, text in files.items()}
    _write_manifest(folder, [*ours.items(), *hashes.items()])  # true wherever a failure strikes
    for name, text in files.items():
        write_atomically(folder / name, text)
    for name in ours.keys() - files.keys():
        (folder / name).unlink()
    _write_manifest(folder, list(hashes.items()))


def _described(entry: dict[str, object]) -> str:
    line = f"- `{entry['name']}`: {entry.get('claim') or entry['type']}."
    letters = entry.get("letters")
    if isinstance(letters, dict) and any(name != str(number) for name, number in letters.items()):
        line += f" The letters are numbered {json.dumps(letters)}."
    return line + "\n"


def _with_suffix(modules: Sources) -> dict[str, str]:
    return {f"{module}.v": text for module, text in modules.items()}


def _make_room(folder: Path, files: dict[str, str]) -> dict[str, str]:
    """Return the hashes of an earlier run's files, or raise if any other file is in the way."""
    manifest, ours, foreign = folder / MANIFEST, {}, []
    lines = manifest.read_text("utf-8", "replace").splitlines() if manifest.exists() else []
    for listed in map(_LINE.fullmatch, lines):
        if not listed:
            foreign.append(MANIFEST)
        elif _has(folder / listed[2], listed[1]):
            ours[listed[2]] = listed[1]
    for name, text in files.items():
        there = (path := folder / name).exists() or path.is_symlink()
        if there and name not in ours and not _has(path, _sha256(text.encode())):
            foreign.append(name)
    if foreign:
        raise InputError(
            f"{folder / foreign[0]} would be overwritten, and is not as `prove` wrote it: "
            "move it, or give --out another folder"
        )
    return ours


def _has(path: Path, sha256: str) -> bool:
    return path.is_file() and _sha256(path.read_bytes()) == sha256


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _write_manifest(folder: Path, hashes: list[tuple[str, str]]) -> None:
    write_atomically(folder / MANIFEST, "".join(f"{sha256}  {name}\n" for name, sha256 in hashes))
