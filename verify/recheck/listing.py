"""The findings of `check` for a person: a line for each theorem, or a summary of many."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from binequal import Certificate
from verify.display.groups import APART
from verify.display.theorems import question, words_of
from verify.display.witness import count_of
from verify.recheck.findings import (
    CheckedCertificate,
    ConfirmedCounterexample,
    Consistent,
    Fault,
    Finding,
    KnownField,
    NotChecked,
    Unverified,
)

LISTED = 20  # above this many certificates, the valid ones are summed up
_NAMED = 100  # fields or files under one topic
_SAYS = {"equalizable": "equalizable", "not-equalizable": "not equalizable"}
_WORST_FIRST = ("malformed", "invalid", "failed", "unknown", "incomplete")
_OWN = {"failed": "a check failed", "error": "a part crashed", "incomplete": "it is unfinished"}


def subject(finding: CheckedCertificate) -> dict[str, Any]:
    """Return the words and the insertable letters of a certificate, or {} if they are malformed."""
    words = finding.certificate.get("words")
    insert = finding.certificate.get("insert")
    shaped = isinstance(words, list) and len(words) > 1 and all(type(w) is str for w in words)
    return {"words": words, "insert": insert} if shaped and isinstance(insert, str) else {}


class Listing:
    """Takes findings one by one, and keeps no more of them than its closing lines need."""

    def __init__(self, cards: bool) -> None:
        self.cards = cards
        self.certificates: Counter[str] = Counter()
        self.faults: Counter[str] = Counter()
        self.unverified: list[Unverified] = []
        self.consistent: list[Consistent] = []
        self.counterexamples = 0
        self._held: list[tuple[bool, str]] = []  # each line, and whether a summary can replace it
        self._summed: Counter[str] = Counter()
        self._examples: dict[str, tuple[int, str]] = {}
        self._topics: dict[str, dict[str, None]] = {}
        self._to_name: set[str] = set()  # the topics of files and of unknown fields

    def add(self, finding: Finding) -> Iterator[str]:
        """Take a finding, and yield the lines that can be printed now."""
        match finding:
            case CheckedCertificate(where, result, certificate):
                self.certificates[result.status] += 1
                if result:
                    least = ", at the least length" if result.least else ""
                    several = len(set(certificate.get("groups", ()))) > 1
                    apart = APART if several else ""
                    says = _SAYS[certificate["verdict"]] + apart + least
                    self._count(says, certificate, question)
                if result.status != "malformed" and not (result and self._long):
                    self._held.append((bool(result), self._line(finding)))
            case Fault(where, result):
                self.faults[result.status] += 1
                if result.status != "malformed":
                    self._held.append((False, f"{where}: {result.status}: {result.reason}"))
            case ConfirmedCounterexample(where, certificate):
                self.counterexamples += 1
                u = certificate["words"][0]
                size = f"over {len(set(u))} letters, of length {len(u):,}"
                heading = f"confirmed as a counterexample to Problem 2 {size}"
                self._count(heading, certificate, words_of)
                if not self._long:
                    words = words_of(certificate, self.cards)
                    said = "are a counterexample to Problem 2: no letter can be left out"
                    self._held.append((True, f"{where}: confirmed: {words} {said}"))
            case NotChecked(topic, name):
                names = self._topics.setdefault(topic, {})
                if len(names) <= _NAMED:
                    names[name[:80]] = None
                if not isinstance(finding, KnownField):
                    self._to_name.add(topic)
            case Consistent(where, what):
                self.consistent.append(finding)
                said = f"{what}. It holds no certificate, and nothing was computed again."
                self._held.append((False, f"{where}: consistent: {said}"))
            case Unverified():
                self.unverified.append(finding)
        if self._long or len(self._held) > 10 * LISTED:
            yield from self._release()

    def verdict(self) -> str:
        """Return the worst finding. A result that says it failed or is unfinished is not valid."""
        own = ("failed" if x.verdict == "failed" else "incomplete" for x in self.unverified)
        found = {*self.certificates, *self.faults, *own}
        return next((status for status in _WORST_FIRST if status in found), "valid")

    def not_checked(self) -> list[str]:
        """Return what the input asserts beyond what was checked, with its fields or files."""
        return [
            f"{topic}: {', '.join(map(_name, list(names)[:_NAMED]))}"
            + (", and more" if len(names) > _NAMED else "")
            for topic, names in self._topics.items()
        ]

    def topics(self) -> list[str]:
        """Return the same for a person, without the names of the fields that a topic describes."""
        lines = zip(self._topics, self.not_checked())
        return [line if topic in self._to_name else topic for topic, line in lines]

    def close(self) -> Iterator[str]:
        """Yield the remaining lines, the counts, and last what was not checked."""
        yield from self._release()
        if (total := self.certificates.total()) > 1:
            yield f"{self.certificates['valid']:,} of {count_of(total, 'certificate')} valid."
        if self._long:
            for heading in sorted(self._summed, key=lambda x: x.startswith("confirmed")):
                yield f"  {self._summed[heading]:,} {heading}, such as {self._examples[heading][1]}"
        if self.faults["invalid"]:
            yield f"Invalid: the input has {count_of(self.faults['invalid'], 'contradiction')}."
        for where, verdict in self.unverified:
            yield f"{where}: NOT VERIFIED by its own account: {_OWN[verdict]}."
        if topics := self.topics():
            yield "Not checked:"
            yield from (f"  {topic}" for topic in topics)

    @property
    def _long(self) -> bool:
        return self.certificates.total() > LISTED

    def _release(self) -> Iterator[str]:
        held = self._held
        self._held = []
        yield from (line for summed, line in held if not (summed and self._long))

    def _count(
        self, heading: str, certificate: Certificate, show: Callable[[Certificate, bool], str]
    ) -> None:
        """Keep the first of the longest words as the example for that line of the summary."""
        if (n := len(certificate["words"][0])) > self._examples.get(heading, (-1, ""))[0]:
            self._examples[heading] = n, show(certificate, self.cards)
        self._summed[heading] += 1

    def _line(self, finding: CheckedCertificate) -> str:
        where, result, certificate = finding
        parts = [where, result.status]
        if subject(finding):
            parts.append(question(certificate, self.cards))
        if not result and (says := _SAYS.get(str(certificate.get("verdict")))):
            parts.append(f"not proved {says}")
        return ": ".join([*parts, result.reason])


def _name(name: str) -> str:
    return name if name and name.isprintable() else repr(name)
