"""The Coq sources of the package, and their build.

Each run builds in a temporary folder of its own. The cache holds compiled files, each under a hash
of Coq's version, its source and the compiled files that it loads, and sealed against damage. So
runs need no lock, an edit rebuilds only what depends on it, and a cache that fails costs only time.
"""

import hashlib
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_dir

from verify.files import PARTIAL, digest
from verify.proving.coq import INSTALL, SERIES, Coq, ProofIncomplete, ProofRejected

PROOFS = Path(__file__).parent.parent / "proofs"

# Every theorem means what Spec.v says. So a change to that file has to be repeated here.
SPEC_SHA256 = "9abaac0f37a051a1e97370913a6767f2201bfc91ec5af2090ec728dfe94b8c78"

Sources = dict[str, str]  # the text of each module, after those that it requires

_UNPROVED = re.compile(r"\b(Admitted|admit|Axioms?|Parameters?|Conjectures?|native_compute)\b")


def read_sources() -> Sources:
    """Return the modules that _CoqProject lists. None of its options is taken over."""
    project = (PROOFS / "_CoqProject").read_text("utf-8", "replace")
    paths = (PROOFS / name for name in re.findall(r"^\w+\.v$", project, re.MULTILINE))
    return {path.stem: path.read_text("utf-8", "replace") for path in paths}


def check_spec(sources: Sources) -> None:
    """Refuse other definitions than those that the results are announced for."""
    if hashlib.sha256(sources.get("Spec", "").encode()).hexdigest() != SPEC_SHA256:
        raise ProofRejected("Spec.v has been changed, so its theorems may mean something else")


def check_wording(sources: Sources) -> None:
    """Refuse an axiom or an unfinished proof, even one on which no theorem depends."""
    for module, text in sources.items():
        if word := _UNPROVED.search(text):
            raise ProofRejected(f"{module}.v contains `{word[0]}`")


def statements(sources: Sources) -> dict[str, str]:
    """Return the propositions that Spec.v defines, by name."""
    found = re.findall(r"Definition (\w+) : Prop :=(.*?)\.\n", sources.get("Spec", ""), re.DOTALL)
    return {name: " ".join(text.split()) for name, text in found}


def needed(sources: Sources, modules: Iterable[str]) -> Sources:
    """Return these modules and all that they require."""
    wanted = set(modules)
    for module in reversed(sources):
        if module in wanted:
            wanted.update(*map(_names, re.findall(r"Require\b.*?\.\s", sources[module], re.DOTALL)))
    return {module: text for module, text in sources.items() if module in wanted}


def build(coq: Coq, sources: Sources) -> None:
    """Put the compiled modules into Coq's folder."""
    cache, hashes = Path(user_cache_dir("binequal"), "proofs"), dict[str, str]()
    for module, text in sources.items():
        loaded = [hashes[other] for other in needed(sources, [module]) if other != module]
        entry = cache / f"{module}-{digest([coq.identity, text, loaded])[:32]}"
        target = coq.folder / f"{module}.vo"
        if compiled := _fetch(entry):
            target.write_bytes(compiled)
        else:
            _compile(coq, module, text)
            _store(entry, compiled := target.read_bytes())
        hashes[module] = hashlib.sha256(compiled).hexdigest()


def _names(sentence: str) -> list[str]:
    return re.findall(r"\w+", sentence)


def _compile(coq: Coq, module: str, text: str) -> None:
    (coq.folder / f"{module}.v").write_text(text, encoding="utf-8")
    try:
        coq.compile(module)
    except ProofRejected as error:
        reason = f"Coq {coq.version} does not accept {module}.v: {error}"
        if module == "Spec" or not coq.version.startswith(SERIES):  # the fault is not the proof's
            raise ProofIncomplete(f"{reason}. {INSTALL}") from None
        raise ProofRejected(reason) from None
    if not (coq.folder / f"{module}.vo").is_file():
        raise ProofIncomplete(f"coqc did not write {module}.vo")


def _seal(entry: Path, compiled: bytes) -> bytes:
    return hashlib.sha256(entry.name.encode() + compiled).digest()


def _fetch(entry: Path) -> bytes | None:
    with suppress(OSError):
        stored = entry.read_bytes()
        if stored[:32] == _seal(entry, stored[32:]):
            return stored[32:]
    return None


def _store(entry: Path, compiled: bytes) -> None:
    partial = entry.with_name(f"{entry.name}.{os.getpid()}{PARTIAL}")
    with suppress(OSError):
        entry.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(_seal(entry, compiled) + compiled)
            partial.replace(entry)
        finally:
            partial.unlink(missing_ok=True)
