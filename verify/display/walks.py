"""A tree of walks: its first split in plain sentences, and the size of the rest."""

from collections.abc import Iterable
from typing import Any

from binequal.certificate import RuleNode, alike_leaves
from binequal.decision.walks.rules import Rule
from verify.display.witness import Spelling, count_of, joined

_LISTED = 12


def walk_lines(
    words: list[str], names: list[str], nodes: list[Any], spell: Spelling, in_groups: bool
) -> list[str]:
    """Return why the words that a tree is about, in one group or in several, cannot be alike."""
    rule = Rule.of(nodes[0])
    c, j = rule.start
    letter = spell(words[j][c])
    agree = "those of each group agree" if in_groups else "they agree"
    lines = [
        f"Suppose that {joined(names, 'and')} are padded, and turned until {agree}. "
        "Columns count from 0."
    ]
    if rule.end:
        e, k = rule.end
        turns = ", then ".join(f"from {names[s]} to {names[t]}" for s, t in rule.steps)
        lines += [
            f"Turning {turns}, leads from the {letter} in column {c} of {names[j]} "
            f"to the {spell(words[k][e])} in column {e} of {names[k]}.",
            "A turn changes a letter only at a column where its two words differ, so one of these "
            "holds:",
        ]
    else:
        lines.append(f"No {letter} is inserted, so:")
    for number, (shifts, columns) in enumerate(rule.looks(words), 1):
        shown = joined(first_few(columns), "or")
        moved = [-sum(shifts), *shifts[1:]]
        if columns and sum(map(abs, moved)) == 2:
            upper, lower = names[moved.index(1)], names[moved.index(-1)]
            lines.append(f"  Column {c} of {upper} lies on column {shown} of {lower}.")
        elif columns:
            lines.append(f"  Turn {number} is at column {shown}.")
    cases = count_of(sum(1 for _ in rule.equations(words)), "case")
    alike = len(alike_leaves({"kind": "walks", "nodes": nodes}))
    contradictions = sum(isinstance(node, list) for node in nodes)
    rest = [
        count_of(len(nodes) - 1 - alike - contradictions, "more split"),
        f"{count_of(contradictions, 'contradiction')} to the order of the columns",
    ]
    if alike:
        rest.append(f"{count_of(alike, 'case')} in which two groups are alike")
    return [
        *lines,
        f"Counting the ways round the circle, that is {cases}, and each fails. The rest of the "
        f"proof has {joined(rest, 'and')}.",
    ]


def alike_line(names: list[str], leaves: list[RuleNode], at_root: bool, insert: str) -> str:
    """Say which two words of different groups end up alike."""
    pairs = dict.fromkeys(" and ".join(names[j] for j in leaf["words"]) for leaf in leaves)
    which = ", or ".join(first_few(pairs))
    if not insert:
        return f"{which} are rotations of each other, and no letter may be inserted."
    if at_root:
        return (
            f"{which} end up alike, whatever is inserted: each has one banned letter, the same, "
            "and every other place has the insertable letter."
        )
    return f"If an insertion makes each group alike, then {which} end up alike too."


def first_few(entries: Iterable[object]) -> list[str]:
    """Return the entries as text, with "..." in place of the end of a long list."""
    texts = list(map(str, entries))
    return texts if len(texts) <= _LISTED else [*texts[:_LISTED], "..."]
