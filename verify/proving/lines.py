"""The text output of `prove`: each theorem with its statement, or a summary of many."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from verify.display.witness import count_of
from verify.recheck.listing import LISTED
from verify.schema.proofs import Proofs

_SHOWN = 500  # characters; a longer statement is left to --json and --out


def proof_lines(record: Proofs, out: Path | None) -> Iterator[str]:
    """Yield the entries, the counts, what was not proved, and the verdict."""
    entries = record["theorems"]
    reasons = Counter(entry["reason"] for entry in entries)
    for entry in entries:
        reason = entry["reason"]
        if len(entries) > LISTED and (reason is None or reasons[reason] > LISTED):
            continue
        parts = [entry.get("where") or entry["name"], entry["status"], entry.get("claim")]
        said_below = reason == record["reason"] and reasons[reason] > 1 and entry["statement"]
        yield ": ".join(filter(None, [*parts, None if said_below else reason]))
        if (statement := entry["statement"]) and len(statement) <= _SHOWN:
            yield f"  {statement}"
            letters = (entry.get("letters") or {}).items()
            if any(name != str(number) for name, number in letters):
                legend = (f"{number} is {name!r}" for name, number in letters)
                yield f"  where {', '.join(legend)}"
    for reason, count in reasons.items():
        if reason and count > LISTED:
            yield f"{count:,} are not proved: {reason}"
    yield from _closing(record)
    if out is not None:
        yield f"The Coq files are in {out}; its README.md says how to build them."


def _closing(record: Proofs) -> Iterator[str]:
    entries = record["theorems"]
    proved = Counter(x.get("kind", "theorem") for x in entries if x["status"] == "proved")
    total = Counter(x.get("kind", "theorem") for x in entries if x.get("kind") != "document")
    counts = " and ".join(f"{proved[kind]:,} of {count_of(n, kind)}" for kind, n in total.items())
    if proved:
        again = ", and coqchk agrees" if record["coqchk"] else ""
        yield f"Coq {record['coq']} proved {counts}, with no assumption{again}."
    for others, what in (
        (record.get("lemmas"), "statements under the paper's numbers"),
        (record.get("soundness"), "soundness theorems of checkers, with no assumption"),
    ):
        if proved and others:
            left = [entry["name"] for entry in others if entry["status"] != "proved"]
            but = f", but not {', '.join(left)}" if left else ""
            yield f"It proved {len(others) - len(left)} {what}{but}."
    if proved and (cached := record.get("cached_modules")):
        again = "coqchk has checked" if record["coqchk"] else "with --coqchk, coqchk checks"
        modules = count_of(cached, "module")
        yield f"The compiled proofs of {modules} came from binequal's cache; {again} them again."
    for run in record.get("unverified", ()):
        yield f"{run['where']}: NOT VERIFIED by its own account: {run['verdict']}."
    if topics := record.get("not_proved_topics"):
        yield "Not proved:"
        yield from (f"  {topic}" for topic in topics)
    yield f"{record['verdict'].capitalize()}{': ' + record['reason'] if record['reason'] else ''}."
