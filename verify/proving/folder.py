"""The folder that `prove --out` leaves for a referee."""

import json
from pathlib import Path

from verify.proving.batches import batches, file_text
from verify.proving.coq import LOAD_PATH, QUIET, VERSIONS
from verify.proving.goals import Goal
from verify.proving.sources import Sources, needed
from verify.schema.proofs import TheoremEntry
from verify.storage.files import own_files, replace_files

_README = f"""\
# Proofs in Coq

Written by `binequal prove`. They need one of {VERSIONS} with its standard library,
and nothing else. Run this in their folder. It stops, with a status other than 0, at any error.

```sh
sh -e <<'END'
command -v coqc > /dev/null || coqc() {{ rocq compile "$@"; }}
files=$(grep -o '^[A-Za-z0-9_]*[.]v' _CoqProject)
for file in $files; do coqc {" ".join(QUIET + LOAD_PATH)} "$file"; done
END
```

Spec.v has the definitions. Each of the files below ends in `Print Assumptions` on all its theorems,
which must answer `Closed under the global context`.
"""


def check_folder(folder: Path, sources: Sources) -> dict[str, str]:
    """Return the files of an earlier run. Refuse a folder in which others are in the way."""
    generated = ["Proved[0-9]*.v", "Unfinished[0-9]*.v", "README.md", "_CoqProject"]
    ours = own_files(folder, [*generated, *_with_suffix(sources)])
    folder.mkdir(parents=True, exist_ok=True)
    return ours


def write_folder(folder: Path, sources: Sources, goals: list[Goal], whole: bool) -> None:
    """Write the sources and the theorems. Those that Coq did not finish have files of their own."""
    ours = check_folder(folder, sources)
    generated = {}
    readme = [_README]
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
    replace_files(folder, ours, files)


def _described(entry: TheoremEntry) -> str:
    line = f"- `{entry['name']}`: {entry.get('claim') or entry['type']}."
    letters = entry.get("letters")
    if letters and any(name != str(number) for name, number in letters.items()):
        line += f" The letters are numbered {json.dumps(letters)}."
    return line + "\n"


def _with_suffix(modules: Sources) -> dict[str, str]:
    return {f"{module}.v": text for module, text in modules.items()}
