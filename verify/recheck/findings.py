"""What checking a document yields."""

from collections.abc import Generator, Mapping
from reprlib import Repr
from typing import NamedTuple

from binequal.certificate import Certificate, T
from verify.checker import Result
from verify.checker.reading import Malformed
from verify.schema.shapes import UNKNOWN, unchecked_fields, validated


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


class KnownField(NotChecked):
    """A declared field that was not checked. Its topic says enough, so only JSON names it."""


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
Checking = Generator[Finding, None, T]  # a check that also returns what it has read
Findings = Checking[None]

_SHORT_REPR = Repr()
_SHORT_REPR.maxstring = 70
_SHORT_REPR.maxlevel = 2


def quoted(value: object) -> str:
    """Quote an untrusted value on one short line."""
    return _SHORT_REPR.repr(value)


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
            reason = f'"{key}" is {quoted(document[key])}, but by {basis} it is {quoted(value)}'
            yield invalid(where, reason)


def not_checked(document: object, shape: type) -> Findings:
    """Name the fields of a document that no check covers."""
    for topic, name in unchecked_fields(document, shape):
        yield (NotChecked if topic.startswith(UNKNOWN) else KnownField)(topic, name)


def declared(document: object, shape: type[T]) -> Checking[T]:
    """Require the declared shape, and name the fields that no check covers."""
    shaped = validated(document, shape)
    yield from not_checked(shaped, shape)
    return shaped


def guarded(findings: Checking[T], where: str) -> Checking[T | None]:
    """Turn a wrong shape into a finding, so that what comes after it is still checked."""
    try:
        return (yield from findings)
    except Malformed as error:
        yield Fault(where, Result("malformed", str(error)))
        return None
