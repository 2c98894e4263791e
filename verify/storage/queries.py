"""The SMT-LIB files by which a solver can confirm an answer."""

import json
import os
from collections.abc import Iterator
from pathlib import Path

from binequal import Certificate
from binequal.decision.equation import word_equation
from binequal.decision.instance import Instance
from binequal.decision.smtlib import refutation_queries
from verify.display.terminal import warn
from verify.storage.files import digest, not_ours, write_atomically, write_named_file

_MARK = "; Written by binequal. Hash of the lines below: "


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
    if "groups" in answer:
        question.append(answer["groups"])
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


def export_equation(instance: Instance, names: dict[str, str], cards: bool, path: Path) -> None:
    """Write the word equation. It replaces an earlier one only if that is unchanged."""

    def marked(text: str) -> str:
        return f"{_MARK}{digest(text)[:16]}\n{text}"

    def is_ours(start: bytes) -> bool:
        old = path.read_text("utf-8", "replace") if start.startswith(_MARK.encode()) else ""
        return old == marked(old.partition("\n")[2])

    lines = word_equation(instance, {"0": "club", "1": "heart", **names} if cards else names)
    write_named_file(path, marked("\n".join(lines) + "\n"), is_ours)
