"""binequal check"""

from pathlib import Path
from typing import Annotated

from typer import Argument

from binequal.certificate import FORMAT
from verify.cli.options import Json
from verify.cli.output import STATUS, Exit, emit, warn
from verify.display.witness import count_of
from verify.reading.certificates import check_path

_LISTED = 20  # above this many, the valid certificates are only counted


def check(
    paths: Annotated[
        list[Path],
        Argument(metavar="FILE...", help="Certificates, search results or report folders."),
    ],
    as_json: Json = False,
) -> Exit:
    """Check certificates from the definitions, with no solver."""
    found = [entry for path in paths for entry in check_path(path)]
    statuses = {result.status for _, result in found}
    verdict = next(s for s in ("malformed", "invalid", "unknown", "valid") if s in statuses)
    lines = []
    for where, result in found:
        if result.status == "malformed":
            warn(f"{where}: malformed: {result.reason}" if where else result.reason)
        elif not result or len(found) <= _LISTED:
            lines.append(f"{where}: {result.status}: {result.reason}")
    if len(found) > 1:
        valid = sum(bool(result) for _, result in found)
        lines.append(f"{valid:,} of {count_of(len(found), 'certificate')} valid.")
    results = [{"where": where, **vars(result)} for where, result in found]
    if lines or as_json:
        emit({"format": FORMAT, "verdict": verdict, "results": results}, lines, as_json)
    return STATUS[verdict]
