"""binequal decide"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import binequal
from binequal import Certificate, InputError, limits
from verify.answers import checked, export_queries
from verify.cli.options import Header, Input, Json, Timeout
from verify.cli.output import STATUS, Exit, answer_lines, emit, warn
from verify.cli.rows import answer_rows


def decide(
    words: Annotated[list[str] | None, Argument(metavar="WORD WORD...")] = None,
    insert: Annotated[str | None, Option(metavar="LETTERS", help="The insertable letters.")] = None,
    without: Annotated[
        str | None, Option(metavar="LETTERS", help="Insert any letter of the words but these.")
    ] = None,
    shortest: Annotated[bool, Option("--shortest", help="Prove the length least.")] = False,
    smt2: Annotated[
        Path | None, Option(metavar="DIR", help='Write the queries that confirm a "no".')
    ] = None,
    timeout: Timeout = limits.DEFAULT_TIMEOUT,
    source: Input = None,
    header: Header = None,
    as_json: Json = False,
) -> Exit:
    """Decide equalizability for any words and insertable letters, with a proof either way."""
    if (insert is None) == (without is None):
        raise InputError("give exactly one of --insert and --without")

    def answer(instance: list[str]) -> Certificate:
        result = checked(
            binequal.decide(instance, insert, without=without, shortest=shortest, timeout=timeout)
        )
        if smt2 and result["verdict"] == "not-equalizable":
            export_queries(result, smt2)
        elif smt2:
            warn(f'the answer is not a "no", so no query was written to {smt2}')
        return result

    if source:
        if words:
            raise InputError("give words or --input, not both")
        return answer_rows(source, answer, binary=False, header=header)
    result = answer(words or [])
    emit(result, answer_lines(result), as_json)
    return STATUS[result["verdict"]]
