"""What a report concludes from its parts: the four verdicts, and the counts of a search."""

from itertools import count

from verify.claims import constructions, impossibility, ours
from verify.claims.claim import Claim
from verify.files import digest
from verify.runs.job import Record, overall
from verify.schema.questions import COUNTEREXAMPLE

_UNSETTLED = {"failed": "A check failed", "incomplete": "Not established by this run"}


def headlines(claims: list[Record], included: list[Record]) -> list[Record]:
    """Return the four verdicts. Each is given only if all the claims that it rests on hold."""
    by_label = {entry["label"]: entry for entry in claims}

    swept = by_label.get(constructions.theorem_3.label, {}).get("bound") or 0
    runs = [x["run"] for x in included if x["run"].get("method") == "paper"]
    further = {row["n"] for run in runs if run["verdict"] == "verified" for row in run["lengths"]}
    reach = next(n for n in count(swept) if n + 1 not in further)
    more = f", and to n = {reach} in a run taken in" if reach > swept else ""

    def headline(title: str, source: str, answer: str, evidence: str, *basis: Claim) -> Record:
        entries = [by_label.get(claim.label, {"status": "incomplete"}) for claim in basis]
        status = overall(entry["status"] for entry in entries)
        if status == "verified":
            formal = any(entry["strength"] == "coq" for entry in entries)
            start = "Proved in Coq. " if formal else "Coq's proof was not re-checked. "
            evidence = start + evidence.format(*(entry["bound"] for entry in entries))
        else:
            answer = _UNSETTLED[status]
            details = (e.get("detail", "") for e in entries if e["status"] != "verified")
            evidence = "; ".join(dict.fromkeys(filter(None, details)))
        return {
            "title": title,
            "source": source,
            "status": status,
            "answer": answer,
            "evidence": evidence,
        }

    return [
        headline(
            "The Main Theorem",
            "paper",
            "Inserting 0s is enough",
            "The paper's construction was checked on all pairs of equal weight "
            f"up to n = {{}}{more}.",
            constructions.theorem_3,
        ),
        headline(
            "The {1,2} claim",
            "paper",
            "012 and 021 are not {1,2}-equalizable",
            "A checked refutation covers insertions of all lengths.",
            impossibility.two_letters_fail,
        ),
        headline(
            "Problem 1: how long?",
            "ours",
            "Inserting 0s, the worst case is a total length of ⌊n²/4⌋ + 1",
            "Computed over all pairs up to n = {}, and the lower bound certified up to n = {}.",
            ours.worst_case,
            ours.lower_bound,
            ours.upper_bound,
        ),
        headline(
            "Problem 2: can a letter be left out?",
            "ours",
            f"Not always: {' and '.join(COUNTEREXAMPLE)}",
            "Each letter has a checked refutation. By search, no ternary counterexample is "
            "shorter than {1}.",
            ours.no_letter,
            ours.fewest_letters,
            ours.larger_alphabets,
        ),
    ]


def counted(census: Record) -> Record:
    """Return the result of a search with its counterexamples only counted and hashed."""
    rows = []
    for row in census["lengths"]:
        found = [(entry["words"], entry["pairs"]) for entry in row["counterexamples"]]
        rows.append(
            {
                **{name: value for name, value in row.items() if name != "counterexamples"},
                "counterexample_classes": len(found),
                "counterexample_pairs": sum(pairs for _, pairs in found),
                "counterexample_digest": digest([words for words, _ in found]),
            }
        )
    return {**census, "lengths": rows}
