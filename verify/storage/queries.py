"""The SMT-LIB files by which any solver can confirm a "no"."""

import json
import os
from collections.abc import Iterator
from pathlib import Path

from binequal import Certificate
from binequal.decision.smtlib import refutation_queries
from verify.display.terminal import warn
from verify.storage.files import digest, not_ours, write_atomically


def query_files(answer: Certificate, prefix: str) -> Iterator[tuple[str, str]]:
    """Yield the name and the text of each query that confirms a "no"."""
    key = [
        f"; The letter {json.dumps(letter)} stands for {json.dumps(name)}."
        for letter, name in answer.get("names", {}).items()
    ]
    for case, lines in refutation_queries(answer):
        short = case if len(case) < 100 else f"matching-{digest(case)[:12]}"
        yield f"{prefix}-{short}.smt2", "\n".join([*key, *lines]) + "\n"


def export_queries(answer: Certificate, folder: Path) -> None:
    """Write the queries of a "no", named by a hash of the question: a folder can hold many.

    No file is replaced. If one with another content has the name, the query gets a longer name.
    """
    folder.mkdir(parents=True, exist_ok=True)
    question = [answer["words"], answer["insert"], *filter(None, [answer.get("names")])]
    for name, text in query_files(answer, digest(question)[:12]):
        first = folder / name
        for path in (first, first.with_stem(f"{first.stem}-{digest(text)[:8]}")):
            if not os.path.lexists(path):
                write_atomically(path, text)
            if path.is_file() and path.read_bytes() == text.encode():
                break
        else:
            raise not_ours(path)
        if path != first:
            warn(f"{first} holds something else and is kept, so the query is in {path.name}")
