"""A "no", in plain sentences. Columns count from 0."""

from collections.abc import Iterable
from math import gcd

from binequal import Certificate
from binequal.certificate import Case, alike_leaves, confirmed_from
from binequal.decision.rigid import rows
from binequal.matchings import Matching, named_matchings
from binequal.words import alphabet
from verify.display.groups import APART, labels_among, unequal_group
from verify.display.walks import alike_line, first_few, walk_lines
from verify.display.witness import Spelling, by_name, count_of, joined, word_names

_Z3_CONFIRMS = {"definition": "it from the definition", "cases": "each of its cases"}


def confirmation_line(answer: Certificate) -> str:
    """Say who has checked a "no" that the checker accepts, and what Z3 was asked."""
    accepted = "The checker accepts this proof"
    if answer["refutation"]["kind"] == "counts":
        return f"{accepted}."
    if source := confirmed_from(answer):
        return f"{accepted}, and Z3 confirms {_Z3_CONFIRMS[source]}."
    if "confirmed" not in answer or alike_leaves(answer["refutation"]):
        return f"{accepted}. Z3 was not asked."
    return f"{accepted}. Z3 did not confirm it in the time allowed."


def refutation_lines(answer: Certificate, spell: Spelling | None = None) -> list[str]:
    """Return the verdict and its reason."""
    spell = spell or by_name(answer)
    refutation = answer["refutation"]
    names = word_names(len(answer["words"]))
    if refutation["kind"] == "counts":
        return [_counts_sentence(answer, spell)]
    words = [answer["words"][j] for j in refutation["among"]]
    insert = answer["insert"]
    names = [names[j] for j in refutation["among"]]
    labels = labels_among(answer, refutation["among"])
    letters = "{" + ", ".join(map(spell, insert)) + "}"
    apart = f"{APART}," if labels else ""
    verdict = [f"Not equalizable{apart} by inserting {letters}, at any length."]
    if leaves := alike_leaves(refutation):
        named = [
            f"{name} (group {labels_among(answer, [j])[0]})"
            for name, j in zip(names, refutation["among"])
        ]
        verdict.append(alike_line(named, leaves, len(refutation["nodes"]) == 1, insert))
        if len(refutation["nodes"]) == 1:
            return verdict
    elif len(labels) == 1:
        verdict.append(f"Even by itself, group {labels[0]} cannot be made alike.")
    elif labels:
        verdict.append(
            f"No one insertion makes each of the groups {joined(first_few(labels), 'and')} alike, "
            "even if they need not stay apart."
        )
    if refutation["kind"] == "walks":
        return [*verdict, *walk_lines(words, names, refutation["nodes"], spell, len(labels) > 1)]
    banned = ", ".join(spell(letter) for letter in alphabet(words) if letter not in insert)
    places = [
        f"{_listed(i for i, letter in enumerate(word) if letter not in insert)} in {name}"
        for word, name in zip(words, names)
    ]
    lines = [
        *verdict,
        f"The banned letters ({banned}), which may not be inserted, are at columns "
        f"{' and '.join(places)}. Columns count from 0.",
        f"A shift keeps their cyclic order. Matching r takes banned letter number 0 of {names[0]} "
        f"to number r of {names[1] if len(names) == 2 else 'another word'}.",
        "Each matching fails (i->j takes column i to column j):",
    ]
    for case in refutation["cases"]:
        label = ", ".join(
            f"{r} for {name}" if len(names) > 2 else str(r)
            for r, name in zip(case["matching"], names[1:])
        )
        lines.append(f"  Matching {label}: {case_sentence(words, names, insert, case, spell)}")
    return lines


def case_sentence(
    words: list[str], names: list[str], insert: str, case: Case, spell: Spelling = str
) -> str:
    """Say what a matching does, and why it fails."""
    chosen = named_matchings(words, insert, case["matching"])
    u = words[0]
    v = words[len(chosen)]
    matching = chosen[-1]
    u_name, v_name = names[0], names[len(chosen)]

    def clash(i: int, j: int) -> str:
        return f"{u_name}[{i}] = {spell(u[i])} and {v_name}[{j}] = {spell(v[j])}"

    maps = _listed(f"{i}->{j}" for i, j, _ in matching.links)
    maps = f"it maps {maps}" + (f" in {v_name}" if len(words) > 2 else "")
    if case["reason"] == "letters":
        target = next(j for i, j, _ in matching.links if i == case["column"])
        return f"{maps}, but {clash(case['column'], target)}."
    if case["reason"] == "order":
        return f"{maps}. {_order_sentence(case, chosen)}"
    cycle = case["cycle"]
    size = len(cycle)
    if size == 1:
        j = next(j for j in range(len(u)) if u[j] != v[j])
        return f"{maps}. Column {cycle[0]} stays put, so the shift is 0, but {clash(j, j)}."
    rigid = f"{maps}. Columns {_listed(cycle)} form a cycle, so {size} shifts bring everything back"
    for columns, _ in matching.chains:
        first, last = columns[0], columns[-1]
        if len(columns) == size and u[last] != v[first]:
            return f"{rigid}. Then column {last} maps to {first}, but {clash(last, first)}."
    stretches = _listed(
        f"{spell(''.join(u[j] for j in row))}/{spell(''.join(v[j] for j in row))}" if row else "-"
        for row in rows(len(u), cycle)
    )
    return (
        f"{rigid}. The stretches between them, {stretches} as {u_name}/{v_name}, must then be "
        f"padded so that each one's {u_name} is the next one's {v_name}, and a complete search "
        f"({count_of(case['states'], 'state')}) finds no way."
    )


def _counts_sentence(answer: Certificate, spell: Spelling) -> str:
    """Compare the counts within one group: those of different groups may differ."""
    refutation = answer["refutation"]
    group = unequal_group(answer)
    counts = " and ".join(str(refutation["counts"][j]) for j in group)
    start = "Not equalizable:"
    if labels := labels_among(answer, group):
        start = f"Not equalizable{APART}: in group {labels[0]},"
    if set(alphabet(answer["words"])) <= {"0", "1"} and refutation["letter"] == "1":
        return f"{start} the weights are {counts}, and no insertion evens them out."
    occurs = f"{spell(refutation['letter'])} occurs {counts} times"
    return f"{start} {occurs}, and no insertion evens that out."


def _order_sentence(case: Case, chosen: list[Matching]) -> str:
    n = chosen[0].n
    gaps = {j: multiplier for j, multiplier in enumerate(case["gaps"]) if multiplier}
    unit = gcd(*gaps.values())
    terms = [
        (f"{multiplier // unit}*" if multiplier > unit else "") + f"({j} to {(j + 1) % n})"
        for j, multiplier in gaps.items()
    ]
    shown = " + ".join(first_few(terms))
    return (
        f"Each shift moves all its letters equally far, which forces the distance {shown} "
        "to be 0, but neighbouring columns are at least 1 apart."
    )


def _listed(entries: Iterable[object]) -> str:
    return f"({', '.join(first_few(entries))})"
