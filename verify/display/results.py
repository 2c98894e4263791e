"""The result of a sweep or a census, as a table and a verdict."""

from collections.abc import Sequence

from binequal.binary.compact import length_bound
from verify.schema.census import CensusResult
from verify.schema.sweep import SweepResult, names_a_function

_LISTED = 20  # the most counterexamples that are shown for one length


def table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> list[str]:
    """Return right-aligned columns."""
    cells = [[f"{c:,}" if isinstance(c, int) else str(c) for c in row] for row in [header, *rows]]
    widths = [max(map(len, column)) for column in zip(*cells)]
    return ["  ".join(cell.rjust(width) for cell, width in zip(row, widths)) for row in cells]


def result_lines(result: SweepResult | CensusResult, saved: bool, advice: str) -> list[str]:
    """Return the table, any problems, and a last line that says what was shown."""
    lines, shown = _sweep(result) if result["kind"] == "sweep" else _census(result)
    lines.append("")
    for row in result["lengths"]:
        lines += [f"n = {row['n']}: {problem}" for problem in row["problems"]]
        for failure in row["failed"]:
            lines.append(f"  {' '.join(failure['words'])}: {failure['reason']}")
            lines.append(f"    reproduce: {failure['reproduce']}")
            if readable := failure.get("readable"):
                lines.append(f"    compare:   {readable}")
    lines += [f"{obstacle[0].upper()}{obstacle[1:]}." for obstacle in result["obstacles"]]
    lines += _other_sources(result)
    missing = result["missing"]
    if result["verdict"] == "verified":
        lengths = f"{result['min_length']} to {result['max_length']}"
        other = result.get("other_sources")
        if other and other["run_again"] < other["chunks"]:
            not_run = other["chunks"] - other["run_again"]
            shown += f" Only other code has run {not_run:,} of the chunks."
        return [*lines, f"Verified for n = {lengths}: {shown}"]
    if result["verdict"] == "failed":
        return [*lines, "FAILED."]
    if result.get("shard_finished"):
        advice = "merge it with the others" if saved else "without --out, it was not saved"
        return [*lines, f"Incomplete: shard {result['shard']} is finished; {advice}."]
    if missing["chunks"]:
        more = ", ..." if missing["chunks"] > len(missing["first"]) else ""
        lines.append(
            f"Missing chunks ({missing['chunks']:,}): {', '.join(missing['first'])}{more}."
        )
    if not advice and any(row.get("undecided") for row in result["lengths"]):
        advice = "Raise --timeout. With --out, only the unfinished chunks are run again."
    advice = advice or "With --out, the same command goes on from where it stopped."
    return [*lines, f"Incomplete. {advice}"]


def _other_sources(result: SweepResult | CensusResult) -> list[str]:
    """Say how many stored chunks are of other code, and what running some of them again showed."""
    if not (other := result.get("other_sources")):
        return []
    chunks = other["chunks"]
    again = other["run_again"]
    failed = other["failed"]
    if result["kind"] == "sweep" and names_a_function(result["method"]) and again:
        origin = "by the same file of the function, but what it imports may have changed"
    else:
        origin = "by other sources of binequal"
    outcome = f"{failed:,} of those failed" if failed else "they agree"
    lines = [
        f"{chunks:,} stored chunks were made {origin}.",
        f"{again:,} of them were run again, and {outcome}." if again else "None was run again.",
    ]
    if failed:
        lines[-1] += " No stored chunk was replaced."
    elif again < chunks:
        lines[-1] += f" The run's command with --recompute runs all {chunks:,} again."
    return lines


def _sweep(result: SweepResult) -> tuple[list[str], str]:
    rows = [
        (
            row["n"],
            row["pairs"],
            row["failures"],
            f"{row['length_sum'] / max(row['pairs'], 1):.2f}",
            row["longest"],
            " ".join(row["worst_pairs"][0]) if row["worst_pairs"] else "",
            row["verdict"],
        )
        for row in result["lengths"]
    ]
    header = ("n", "pairs", "failures", "mean", "longest", "a worst pair", "verdict")
    how = "one pair of every symmetry class" if result["by_classes"] else "every pair"
    total = sum(row["pairs"] for row in result["lengths"])
    shown = f"method {result['method']} equalizes {how} of equal weight ({total:,} pairs)."
    letters = "0s and 1s" if "insert" in result else "0s"
    if "insert" in result:
        shown = f"inserting {letters}, {shown}"
    lines = [
        *table(header, rows),
        "",
        f"mean, longest: the total length after inserting {letters}.",
    ]
    if result["method"] == "paper":
        n = result["max_length"]
        lines[-1] += (
            " The paper's construction inserts more than is needed:\n"
            f"with --method compact or shortest, no length at n = {n} is above {length_bound(n)}."
        )
    if hashes := {x.partition("+")[2][:12] for x in result["sources"].split()} - {""}:
        lines.append(f"The function's file had the SHA-256 {' and '.join(sorted(hashes))}...")
    if turned := sum(row.get("turned", 0) for row in result["lengths"]):
        lines.append(f"For {turned:,} pairs, both padded words came turned by the same amount.")
    for row in result["lengths"]:
        if undecided := row.get("undecided"):
            examples = "".join(f", such as {u} {v}" for u, v in row.get("undecided_pairs", [])[:1])
            lines.append(f"n = {row['n']}: {undecided:,} pairs were not finished{examples}.")
    return lines, shown


def _census(result: CensusResult) -> tuple[list[str], str]:
    header = ("n", "pairs", "flexible", "decided singly", "undecided", "counterexamples", "verdict")
    rows = [
        (
            *(row[name] for name in ("n", "pairs", "flexible", "decided_singly", "undecided")),
            len(row["counterexamples"]),
            row["verdict"],
        )
        for row in result["lengths"]
    ]
    lines = table(header, rows)
    lines += [
        "",
        "flexible: pairs settled in bulk, as one letter's columns show that it can be left out.",
        "decided singly: the other pairs, each with a checked witness or checked refutations.",
    ]
    for row in result["lengths"]:
        lines += [f"Undecided: {u} {v}" for u, v in row["undecided_classes"][:_LISTED]]
        if found := row["counterexamples"]:
            lines += ["", f"Counterexamples of length {row['n']}, up to symmetry:"]
            lines += [f"  {' '.join(entry['words'])}" for entry in found[:_LISTED]]
            if len(found) > _LISTED:
                lines.append(f"  ... and {len(found) - _LISTED:,} more; --json gives them all.")
            if "confirmed_by_z3" in row:
                asked = row["confirmed_by_z3"]
                share = f"all {asked:,}" if asked == len(found) else f"a seeded sample of {asked:,}"
                lines.append(f"Each has checked refutations, and Z3 confirmed {share}.")
    total = sum(len(row["counterexamples"]) for row in result["lengths"])
    return lines, (
        f"every pair over {result['letters']} letters is accounted for, "
        f"with {total:,} counterexamples up to symmetry."
    )
