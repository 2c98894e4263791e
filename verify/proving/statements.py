"""State what a certificate claims in Spec.v's terms, and hand its evidence to a checker in Coq.

Only numbers reach the text. A statement depends on the words, the insertable letters and the length
alone. The rest is evidence: if it is garbled here, Coq rejects it.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from operator import index
from typing import Any

from binequal.certificate import Certificate, Refutation
from verify.proving.batches import COMPUTE, Theorem
from verify.proving.coq import ProofIncomplete

LONGEST_WORDS = 50_000  # letters in all the words of a statement
LONGEST_WITNESS = 10_000_000  # letters in all the padded words, which Coq spells out
LARGEST_LETTERS = 2_000_000  # the sum of the letters of a statement, which Spec.v has in unary

Legend = dict[str, int]

_ROW = 200  # entries of one list in the text; Coq's parser recurses on them
_FREQUENT = 4
_DIGITS = "0123456789"


def legend(certificate: Certificate) -> Legend:
    """Number the letters in their order, unless all are digits, which stand for themselves.

    >>> legend({"words": ["ca", "ac"], "insert": "b"}), legend({"words": ["7", "7"], "insert": ""})
    ({'a': 0, 'b': 1, 'c': 2}, {'7': 7})
    """
    letters = sorted(set(certificate["insert"]).union(*certificate["words"]))
    if set(letters) <= set(_DIGITS):
        return {letter: int(letter) for letter in letters}
    return {letter: number for number, letter in enumerate(letters)}


def afford(certificate: Certificate) -> None:
    """Refuse a certificate that would take Coq too much memory."""
    words, numbers = certificate["words"], legend(certificate)
    letters = "".join([*words, *set(certificate["insert"])])
    padded = certificate["length"] * len(words) if certificate["verdict"] == "equalizable" else 0
    unary = sum(numbers[letter] * count for letter, count in Counter(letters).items())
    for size, limit, excess in (
        (padded, LONGEST_WITNESS, "the witness is too long for Coq: its padded lengths make"),
        (len(letters), LONGEST_WORDS, "the words are too long for Coq: their lengths make"),
        (unary, LARGEST_LETTERS, "the alphabet is too large for Coq: the letters' numbers make"),
    ):
        if size > limit:
            raise ProofIncomplete(f"{excess} {size:,} in all, past the limit of {limit:,}")


def witness(name: str, certificate: Certificate) -> Theorem:
    """State that some gaps equalize at this length; given potentials, also that none do below."""
    numbers, length = legend(certificate), index(certificate["length"])
    insertable, words = _question(certificate)
    equalizes = f"equalizes {insertable} gaps\n    {words}"
    padded = f"Z.of_nat (length (pad gaps {_word(certificate['words'][0], numbers)}%nat))"
    runs = (
        _list(f"Witnesses.Run {numbers[letter]} {_integer(count)}%N" for letter, count in gap)
        for gap in certificate["gaps"]
    )
    data = _definition(f"{name}_runs", "list Witnesses.run", runs)
    statement = f"exists gaps, {equalizes} /\\\n    {padded} = {_integer(length)}%Z"
    offsets = _integers(certificate["offsets"])
    sound = f"apply (Witnesses.sound {name}_runs {offsets}%Z)"
    if "potentials" not in certificate:
        return Theorem(name, statement, f"{sound}; {COMPUTE}", ("Witnesses",), data)
    rows = (f"{_integers(row)}%Z" for row in certificate["potentials"])
    least = f"forall gaps, {equalizes} ->\n    ({_integer(length)} <= {padded})%Z"
    return Theorem(
        name,
        f"({statement}) /\\\n  ({least})",
        f"split; [{sound} | apply (Potentials.sound {name}_rows)];\n  {COMPUTE}",
        ("Witnesses", "Potentials"),
        data + _definition(f"{name}_rows", "list Z", rows),
    )


def refutation(name: str, certificate: Certificate, evidence: Refutation) -> Theorem:
    """State that the words are not equalizable. The evidence is letter counts or a walk tree."""
    statement = "~ equalizable {}\n    {}".format(*_question(certificate))
    if evidence["kind"] == "counts":
        letter = legend(certificate)[evidence["letter"]]
        return Theorem(name, statement, f"apply (Counts.sound {letter}); {COMPUTE}", ("Counts",))
    among = _integers(evidence["among"])
    proof = f"apply (Refutations.sound {among}%N {name}_nodes); {COMPUTE}"
    data = _definition(f"{name}_nodes", "Walks.node", map(_node, evidence["nodes"]))
    return Theorem(name, statement, proof, ("Refutations",), data)


def counterexample(name: str, certificate: Certificate, trees: dict[str, list[Any]]) -> Theorem:
    """State that no letter of a pair can be left out, given a walk tree for each letter."""
    numbers = legend(certificate)
    u, v = (_word(word, numbers) for word in certificate["words"])
    names = {numbers[letter]: f"{name}_without_{numbers[letter]}" for letter in trees}
    forest = _list(names.get(number, "[]") for number in range(max(names) + 1))
    return Theorem(
        name,
        f"let u := {u} in\n  let v := {v} in\n"
        "  Permutation u v /\\ forall c, In c u -> ~ equalizable (fun a => a <> c) [u; v]",
        f"apply (Refutations.letters_sound {forest}); {COMPUTE}",
        ("Refutations",),
        "".join(
            _definition(names[numbers[letter]], "Walks.node", map(_node, nodes))
            for letter, nodes in trees.items()
        ),
    )


def _question(certificate: Certificate) -> tuple[str, str]:
    numbers, insert = legend(certificate), sorted(set(certificate["insert"]))
    words = _list(_word(word, numbers) for word in certificate["words"])
    return f"(fun c => In c {_word(insert, numbers)})", words


def _node(node: Any) -> str:
    if isinstance(node, list):
        return f"Walks.Leaf {_integers(node)}%Z"
    start = "{}%N {}".format(*map(_integer, node["from"]))
    if node["rule"] == "ban":
        return f"Walks.Ban {start} {_integer(node['word'])}"
    steps = _list(f"Walks.Step {_integer(s)} {_integer(t)}" for s, t in node["steps"])
    end = "{}%N {} {}%Z".format(*map(_integer, [*node["to"], node["scale"]]))
    return f"Walks.Walk {start} {steps} {end} {_integers(node['multipliers'])}%Z"


def _definition(name: str, kind: str, entries: Iterable[str]) -> str:
    """Define a list. Coq's time goes into reading it, so frequent entries are written once."""
    entries = list(entries)
    frequent = (entry for entry, count in Counter(entries).items() if count >= _FREQUENT)
    shared = {entry: f"{name}_{number}" for number, entry in enumerate(frequent)}
    lines = [f"Definition {short} : {kind} := {entry}.\n" for entry, short in shared.items()]
    rows = _rows([shared.get(entry, entry) for entry in entries], _ROW // 4) or [[]]
    parts = [f"{name}_part_{number}" for number in range(len(rows))] if rows[1:] else [name]
    for part, row in zip(parts, rows):
        body = _list(row, ";\n   ")
        lines.append(f"Definition {part} : list ({kind}) :=\n  {body}.\n")
    if rows[1:]:
        lines.append(f"Definition {name} := concat {_list(parts)}.\n")
    return "".join(lines)


def _word(letters: Iterable[str], numbers: Legend) -> str:
    return _list(str(numbers[letter]) for letter in letters)


def _integers(values: Iterable[int]) -> str:
    return _list(map(_integer, values))


def _integer(value: int) -> str:
    return str(index(value)) if value >= 0 else f"({index(value)})"


def _list(entries: Iterable[str], separator: str = "; ") -> str:
    """Write a list, as a concatenation of rows if it is long."""
    entries = list(entries)
    if len(entries) <= _ROW:
        return f"[{separator.join(entries)}]"
    rows = _list(map(_list, _rows(entries, _ROW)), ";\n    ")
    return f"(concat {rows})"


def _rows(entries: Sequence[str], size: int) -> list[Sequence[str]]:
    return [entries[start : start + size] for start in range(0, len(entries), size)]
