"""The findings of a check as lines, for tests that require exactly these and no others."""

from fnmatch import fnmatchcase

from verify.recheck.findings import (
    CheckedCertificate,
    ConfirmedCounterexample,
    Consistent,
    Fault,
    NotChecked,
    Unverified,
)


def line(finding):
    match finding:
        case CheckedCertificate(where, result) | Fault(where, result):
            return f"{where}: {result.status}" + ("" if result else f": {result.reason}")
        case ConfirmedCounterexample(where, certificate):
            return f"{where}: confirmed: {certificate['words']} with {certificate['insert']}"
        case Consistent(where, what):
            return f"{where}: consistent: {what}"
        case Unverified(where, verdict):
            return f"{where}: unverified: {verdict}"
        case NotChecked(topic, name):
            return f"not checked: {topic}: {name}"
    raise TypeError(finding)


def faults(findings):
    """Return the lines of all that keeps a result from being valid."""
    good = (": valid", ": confirmed", ": consistent", "not checked: ")
    return [x for x in map(line, findings) if not any(word in x for word in good)]


def assert_match(lines, patterns):
    """Require one line for each pattern, in order. A star stands for any text."""
    lines = list(lines)
    assert len(lines) == len(patterns), lines
    for text, pattern in zip(lines, patterns):
        assert fnmatchcase(text, pattern.replace("[", "[[]")), (text, pattern)
