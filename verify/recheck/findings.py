"""What checking a document yields."""

from collections.abc import Generator, Iterator, Mapping
from reprlib import Repr
from typing import NamedTuple, TypeVar

from binequal import Certificate
from verify.checker import Result
from verify.checker.reading import Malformed
from verify.schema.shapes import unchecked_fields, validated

T = TypeVar("T")


class CheckedCertificate(NamedTuple):
    """A certificate and the checker's result. It is `{}` if it was not even an object."""

    where: str
    result: Result
    certificate: Certificate


class Fault(NamedTuple):
    """A document is malformed, or contradicts itself, its certificates or its files."""

    where: str
    result: Result


class ConfirmedCounterexample(NamedTuple):
    """A pair that is confirmed to refute Problem 2, with one of its certificates."""

    where: str
    certificate: Certificate


class NotChecked(NamedTuple):
    """A field or a file that was not checked, and the topic under which it is listed."""

    topic: str
    name: str


class Unverified(NamedTuple):
    """A run or a report whose own verdict is that it failed or is unfinished."""

    where: str
    verdict: str


class Consistent(NamedTuple):
    """A result with no certificate and no contradiction. `what` says what was compared."""

    where: str
    what: str


Finding = (
    CheckedCertificate | Fault | Consistent | ConfirmedCounterexample | NotChecked | Unverified
)
Findings = Iterator[Finding]

_BRIEF = Repr()
_BRIEF.maxstring, _BRIEF.maxlevel = 70, 2


def brief(value: object) -> str:
    """Quote an untrusted value on one short line."""
    return _BRIEF.repr(value)


def invalid(where: str, reason: str) -> Fault:
    """Return a contradiction."""
    return Fault(where, Result("invalid", reason))


def require(condition: object, where: str, reason: str) -> Findings:
    """Call the document invalid unless the condition holds."""
    if not condition:
        yield invalid(where, reason)


def agree(document: Mapping[str, object], where: str, basis: str, **expected: object) -> Findings:
    """Compare fields with the values that follow from `basis`."""
    for key, value in expected.items():
        if key not in document:
            raise Malformed(f'the field "{key}" is missing')
        if document[key] != value:
            reason = f'"{key}" is {brief(document[key])}, but by {basis} it is {brief(value)}'
            yield invalid(where, reason)


def declared(document: object, shape: type[T]) -> Generator[Finding, None, T]:
    """Require the declared shape, and name the fields that no check covers."""
    shaped = validated(document, shape)
    yield from map(NotChecked._make, unchecked_fields(shaped, shape))
    return shaped


def guarded(findings: Findings, where: str) -> Findings:
    """Turn a wrong shape into a finding, so that what comes after it is still checked."""
    try:
        yield from findings
    except Malformed as error:
        yield Fault(where, Result("malformed", str(error)))
