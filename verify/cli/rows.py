"""Answer the rows of --input, one JSON line each."""

from collections.abc import Callable
from pathlib import Path

from binequal import Certificate, InputError
from binequal.certificate import FORMAT
from verify.cli.output import STATUS, Exit, emit, warn
from verify.reading.instances import read_instances
from verify.reading.text import name_of, read_text


def answer_rows(
    path: Path, answer: Callable[[list[str]], Certificate], *, binary: bool, header: bool | None
) -> Exit:
    """A bad row is reported, and the others are still answered."""
    table = read_instances(read_text(path), binary=binary, header=header)
    for note in table.notes:
        warn(f"{name_of(path)}: {note}")
    if not table.rows:
        raise InputError(f"{name_of(path)} has no row of {'binary ' * binary}words")
    statuses = set()
    for row in table.rows:
        try:
            if row.error:
                raise InputError(row.error)
            result = answer(row.words)
        except InputError as error:
            warn(f"{name_of(path)}, line {row.line}: {error}")
            result = {
                "format": FORMAT,
                "verdict": "bad-input",
                "line": row.line,
                "error": str(error),
            }
        emit(result, [], as_json=True)
        statuses.add(STATUS[result["verdict"]])
    return next((s for s in (Exit.BAD_INPUT, Exit.UNKNOWN, Exit.NO) if s in statuses), Exit.YES)
