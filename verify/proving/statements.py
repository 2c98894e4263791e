"""State what a certificate claims in Spec.v's terms, and hand its evidence to a checker in Coq.

Only numbers are copied from a certificate into Coq. A statement depends on the words, their
groups, the insertable letters and the length alone. The rest is evidence, which Coq rejects if it
is wrong. The checkers speak of groups, and OneGroup.v carries that over to words in one group.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, takewhile
from operator import index, not_
from typing import Any

from binequal.certificate import Case, Certificate, Refutation, T
from verify.proving.batches import COMPUTE, Theorem
from verify.proving.coq import ProofIncomplete

LONGEST_WORDS = 50_000  # letters in all the words of a statement
LONGEST_WITNESS = 10_000_000  # letters in all the padded words, which Coq spells out
LARGEST_LETTERS = 2_000_000  # the sum of the letters of a statement, which Spec.v has in unary
SEARCH_STEPS = 10_000_000  # of the search for a shorter insertion, which take about 4 s

Legend = dict[str, int]

_ROW = 200  # entries of one list in the text; Coq's parser recurses on them
_FREQUENT = 4  # an entry that occurs this often gets a definition of its own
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


def check_size(certificate: Certificate) -> None:
    """Refuse a certificate that would take Coq too much memory."""
    words = certificate["words"]
    numbers = legend(certificate)
    letters = "".join([*words, *set(certificate["insert"])])
    padded = certificate["length"] * len(words) if certificate["verdict"] == "equalizable" else 0
    unary = sum(numbers[letter] * count for letter, count in Counter(letters).items())
    for size, limit, excess in (
        (padded, LONGEST_WITNESS, f"the witness is too long for Coq ({padded:,} letters in all)"),
        (len(letters), LONGEST_WORDS, f"the words are too long for Coq ({len(letters):,} letters)"),
        (unary, LARGEST_LETTERS, f"the alphabet is too large for Coq (letters sum to {unary:,})"),
    ):
        if size > limit:
            raise ProofIncomplete(f"{excess}; the limit is {limit:,}")


def witness(name: str, certificate: Certificate, by_search: bool = False) -> Theorem:
    """State that some gaps equalize the words, or separate their groups, at this length.

    Given potentials, or `by_search`, also state that none do at a smaller length.
    """
    numbers = legend(certificate)
    length = index(certificate["length"])
    works = _works(certificate)
    padded = f"Z.of_nat (length (pad gaps {_word(certificate['words'][0], numbers)}%nat))"
    runs = (
        _list(f"Witnesses.Run {numbers[letter]} {_integer(count)}%N" for letter, count in gap)
        for gap in certificate["gaps"]
    )
    data = _definition(f"{name}_runs", "list Witnesses.run", runs)
    statement = f"exists gaps, {works} /\\\n    {padded} = {_integer(length)}%Z"
    offsets = _list(map(_integers, _by_group(certificate, certificate["offsets"])))
    sound = _apply(certificate, "witness", f"Witnesses.sound {name}_runs {offsets}%Z")
    modules = ("OneGroup", "Witnesses")
    if by_search:
        checker = "Fewest"
        bound = _apply(certificate, "bound", f"Fewest.sound {SEARCH_STEPS}%N")
    elif "potentials" in certificate:
        checker = "Potentials"
        bound = f"apply (Potentials.sound {name}_rows)"
        rows = (f"{_integers(row)}%Z" for row in certificate["potentials"])
        data += _definition(f"{name}_rows", "list Z", rows)
    else:
        return Theorem(name, statement, f"{sound}; {COMPUTE}", modules, data)
    least = f"forall gaps, {works} ->\n    ({_integer(length)} <= {padded})%Z"
    proof = f"split; [{sound} | {bound}];\n  {COMPUTE}"
    return Theorem(name, f"({statement}) /\\\n  ({least})", proof, (*modules, checker), data)


def search(certificate: Certificate) -> str:
    """Return a term that searches for a shorter insertion. Its value is a `Fewest.outcome`."""
    groups = _list(_groups(certificate))
    length = _integer(certificate["length"])
    return f"Fewest.decide {SEARCH_STEPS}%N {_insert(certificate)} {groups} {length}%Z"


def refutation(name: str, certificate: Certificate) -> Theorem:
    """State that the words are not equalizable, or that no gaps separate their groups."""
    if has_several_groups(certificate):
        statement = f"~ (exists gaps, {_works(certificate)})"
    else:
        statement = f"~ equalizable {_insertable(certificate)}\n    {_groups(certificate)[0]}"
    evidence = certificate["refutation"]
    if evidence["kind"] == "counts":
        letter = legend(certificate)[evidence["letter"]]
        sound = _apply(certificate, "refutation", f"Counts.sound {letter}")
        return Theorem(name, statement, f"{sound}; {COMPUTE}", ("OneGroup", "Counts"))
    term, data = _evidence(f"{name}_evidence", evidence)
    indices = _by_group(certificate, range(len(certificate["words"])))
    choices = {
        j: f"Refutations.Word {g} {i}"
        for g, group in enumerate(indices)
        for i, j in enumerate(group)
    }
    among = _list(choices[j] for j in evidence["among"])
    sound = _apply(certificate, "refutation", f"Refutations.sound {among}%N ({term})")
    return Theorem(name, statement, f"{sound}; {COMPUTE}", ("OneGroup", "Refutations"), data)


def counterexample(name: str, certificate: Certificate, without: dict[str, Refutation]) -> Theorem:
    """State that no letter of a pair can be left out, given a refutation without each letter."""
    numbers = legend(certificate)
    u, v = (_word(word, numbers) for word in certificate["words"])
    given = {numbers[x]: _evidence(f"{name}_without_{numbers[x]}", without[x]) for x in without}
    terms = (given[i][0] if i in given else "Refutations.ByWalks []" for i in range(max(given) + 1))
    return Theorem(
        name,
        f"let u := {u} in\n  let v := {v} in\n"
        "  Permutation u v /\\ forall c, In c u -> ~ equalizable (fun a => a <> c) [u; v]",
        f"apply (Refutations.letters_sound {_list(terms)}); {COMPUTE}",
        ("Refutations",),
        "".join(data for _, data in given.values()),
    )


def _evidence(name: str, evidence: Refutation) -> tuple[str, str]:
    """Return a term of the type `Refutations.evidence`, and the definition that it uses."""
    if evidence["kind"] == "walks":
        nodes = map(_node, evidence["nodes"])
        return f"Refutations.ByWalks {name}", _definition(name, "Walks.node", nodes)
    cases = _cases(evidence["cases"])
    return f"Refutations.ByMatchings {name}", _definition(name, "Matchings.case", cases)


def _cases(cases: list[Case]) -> Iterator[str]:
    """Yield the cases as a tree in preorder, whose inner nodes split on the next word's matching.

    A case is the first leaf of one split for each 0 at the end of its matching.
    """
    for case in sorted(cases, key=lambda case: case["matching"]):
        yield from ("Matchings.Split" for _ in takewhile(not_, reversed(case["matching"])))
        if case["reason"] == "letters":
            yield f"Matchings.Letters {_integer(case['column'])}%N"
        elif case["reason"] == "rigid":
            yield f"Matchings.Rigid {_integers(case['cycle'])}%N"
        else:
            yield f"Matchings.Order {_integers(chain(*case['links']))}%Z"


def _works(certificate: Certificate) -> str:
    """Say that `gaps` does what the question asks."""
    groups = _groups(certificate)
    if has_several_groups(certificate):
        return f"separates {_insertable(certificate)} gaps\n    {_list(groups)}"
    return f"equalizes {_insertable(certificate)} gaps\n    {groups[0]}"


def _apply(certificate: Certificate, lemma: str, theorem: str) -> str:
    """Apply a checker's theorem, by way of this lemma of OneGroup.v if there is one group."""
    if has_several_groups(certificate):
        return f"apply ({theorem})"
    return f"apply OneGroup.{lemma}, ({theorem})"


def has_several_groups(certificate: Certificate) -> bool:
    """Say whether any words must stay apart. With one label throughout, none must."""
    return len(set(certificate.get("groups", ()))) > 1


def _groups(certificate: Certificate) -> list[str]:
    """Write the list of the words of each group."""
    numbers = legend(certificate)
    words = (_word(word, numbers) for word in certificate["words"])
    return list(map(_list, _by_group(certificate, words)))


def _by_group(certificate: Certificate, values: Iterable[T]) -> list[list[T]]:
    """Sort a value for each word into the groups, in the order of their first words.

    >>> _by_group({"groups": ["b", "a", "b"]}, range(3)), _by_group({}, range(3))
    ([[0, 2], [1]], [[0, 1, 2]])
    """
    if "groups" not in certificate:
        return [list(values)]
    groups: dict[str, list[T]] = {}
    for label, value in zip(certificate["groups"], values, strict=True):
        groups.setdefault(label, []).append(value)
    return list(groups.values())


def _insertable(certificate: Certificate) -> str:
    return f"(fun c => In c {_insert(certificate)})"


def _insert(certificate: Certificate) -> str:
    return _word(sorted(set(certificate["insert"])), legend(certificate))


def _node(node: Any) -> str:
    if isinstance(node, list):
        return f"Walks.Leaf {_integers(node)}%Z"
    if node["rule"] == "alike":
        words = " ".join(map(_integer, node["words"]))
        matching = f"{_integer(node['matching'])}%N {_integer(node['scale'])}%Z"
        return f"Walks.Alike {words} {matching} {_list(map(_integers, node['links']))}%Z"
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
