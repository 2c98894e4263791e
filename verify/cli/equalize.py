"""binequal equalize"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import binequal
from binequal import Certificate, InputError
from binequal.methods import method_for
from binequal.words import as_cards, spelled
from verify.answers import checked
from verify.cli.options import Header, Input, Json
from verify.cli.output import STATUS, Exit, answer_lines, emit, warn
from verify.cli.rows import answer_rows
from verify.display.explanation import MOST_COLUMNS, stages
from verify.display.pictures import arc_picture
from verify.files import write_atomically


def equalize(
    words: Annotated[list[str] | None, Argument(metavar="U V", help="Bits or cards.")] = None,
    method: Annotated[str, Option(help="auto, paper, compact or shortest.")] = "auto",
    explain: Annotated[bool, Option("--explain", help="Show each stage.")] = False,
    svg: Annotated[Path | None, Option(metavar="FILE", help="Draw the arcs.")] = None,
    source: Input = None,
    header: Header = None,
    as_json: Json = False,
) -> Exit:
    """Insert 0s at the same places in two binary words to make them rotations of each other."""
    method_for(method, 0)

    def answer(pair: list[str]) -> Certificate:
        if len(pair) != 2:
            raise InputError(f"equalize takes two words, not {len(pair)}")
        if (explain or svg) and len(spelled(pair[0])) > MOST_COLUMNS:
            raise InputError(f"--explain and --svg take words of at most {MOST_COLUMNS} letters")
        result = checked(binequal.equalize(pair[0], pair[1], method))
        if explain and result["verdict"] == "equalizable":
            result["stages"] = dict(stages(result))
        return result

    if source:
        if words or svg:
            raise InputError("--input goes with neither words nor --svg")
        return answer_rows(source, answer, binary=True, header=header)
    result = answer(words or [])
    if svg and result["verdict"] == "equalizable":
        write_atomically(svg, arc_picture(result, as_cards if "notation" in result else str) + "\n")
    elif svg:
        warn(f"there is no insertion to draw, so {svg} was not written")
    steps = [
        "\n  ".join([name, *details]) + "\n" for name, details in result.get("stages", {}).items()
    ]
    emit(result, [*steps, *answer_lines(result)], as_json)
    return STATUS[result["verdict"]]
