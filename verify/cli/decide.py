"""binequal decide"""

import warnings
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import binequal
from binequal import Certificate, InputError, limits
from binequal.decision import read_question
from binequal.decision.instance import Instance
from binequal.decision.labels import LabelWarning
from verify.cli.labels import labels_of, option_labels
from verify.cli.options import Columns, Header, Input, Json, Literal, Timeout
from verify.cli.output import STATUS, Exit, answer_lines, emit
from verify.cli.question import QUOTE, option_letters, read_arguments, reading_lines
from verify.display.terminal import warn
from verify.reading.notation import Reading, look_like_letters
from verify.recheck.own_answers import checked


def decide(
    words: Annotated[
        list[str] | None,
        Argument(
            metavar="WORD WORD...",
            help="Two or more words of one length, such as 0110, abca or 9,10,11.",
        ),
    ] = None,
    insert: Annotated[
        list[str] | None,
        Option(metavar="LETTERS", help="Insert only these letters, as in 12 or 1,2."),
    ] = None,
    without: Annotated[
        list[str] | None,
        Option(metavar="LETTERS", help="Insert any letter of the words but these."),
    ] = None,
    groups: Annotated[
        list[str] | None,
        Option(
            metavar="LABELS",
            help="A label for each word, as in 0,0,0,1. Words must become alike exactly when "
            "their labels are equal.",
        ),
    ] = None,
    group_by: Annotated[
        list[str] | None,
        Option(metavar="COLUMN", help="With --words, take the labels from this column."),
    ] = None,
    shortest: Annotated[
        bool, Option("--shortest", help="Insert the fewest letters, and prove it.")
    ] = False,
    verdict_only: Annotated[
        bool,
        Option("--verdict-only", help="Give the first proof found: do not shorten it, or ask Z3."),
    ] = False,
    smt2: Annotated[
        Path | None, Option(metavar="DIR", help='Write queries by which a solver confirms a "no".')
    ] = None,
    equation: Annotated[
        Path | None,
        Option(metavar="FILE", help="Write the question as a word equation, for a string solver."),
    ] = None,
    timeout: Timeout = limits.DEFAULT_TIMEOUT,
    source: Input = None,
    word_file: Annotated[
        list[Path] | None,
        Option("--words", metavar="FILE", help="Read one instance, with a word on each line."),
    ] = None,
    header: Header = None,
    columns: Columns = None,
    literal: Literal = False,
    as_json: Json = False,
) -> Exit:
    """Decide whether inserting letters can make any words rotations of each other.

    The same letters go at the same places in all the words. Every letter of the words may be
    inserted, unless --insert or --without is given. A "yes" and a "no" both have a checked proof.

    For a protocol, give all its rows, with their outputs as --groups or --group-by. One insertion
    must then make the rows of each output alike, and keep those of different outputs apart.

    Examples:
      binequal decide 012 021
      binequal decide 1001 1010 0101 0110 --groups 0,0,0,1 --insert 1 --shortest
    """
    from verify.storage.queries import export_queries

    if insert and without:
        raise InputError("give --insert or --without, not both")

    if shortest and verdict_only:
        raise InputError("give --shortest or --verdict-only, not both")

    option, texts = ("--insert", insert) if insert else ("--without", without or [])

    given_labels = option_labels(groups) if groups else None
    label_count = len(given_labels or [])

    def answer(letters: list[str], reading: Reading) -> Certificate:
        instance = reading.words
        labels = labels_of(reading, given_labels)
        given = [list(word) for word in instance] if any(len(x) > 1 for x in letters) else instance
        allowed, banned = (set(letters), None) if insert else (None, set(letters))
        with warnings.catch_warnings(action="ignore", category=LabelWarning):  # already shown
            if equation:
                _write_equation(*read_question(given, allowed, banned, labels), equation)
            found = binequal.decide(
                given,
                allowed,
                without=banned,
                shortest=shortest,
                timeout=timeout,
                groups=labels,
                verdict_only=verdict_only,
            )
        result = checked(found)
        if smt2 and result["verdict"] == "not-equalizable":
            export_queries(result, smt2, alone=not source)
        elif smt2:
            warn(f'the answer is not a "no", so no query was written to {smt2}')
        return result

    if sum(map(bool, (words, source, word_file))) > 1:
        raise InputError("give only one of words, --input and --words")
    if source and equation:
        raise InputError("--equation writes one question: give words or --words, and not --input")
    if groups and group_by:
        raise InputError("give --groups or --group-by, not both")
    if group_by and not (word_file and columns):
        raise InputError(
            "--group-by names a column of a table with a word on each line: give it with "
            "--words FILE --columns NAME, or give the labels with --groups"
        )
    if source or word_file:
        from verify.cli.rows import (
            answer_readings,
            column_names,
            layout_of,
            read_rows,
            read_word_file,
        )

        layout = layout_of(header, columns, literal, bits=False)._replace(
            group_by=column_names("--group-by", group_by or []), label_count=label_count
        )
    elif columns:
        raise InputError("--columns goes with --input or --words")
    if source:
        rows = read_rows(source, layout)
        instances = (row.reading.words for _, row in rows if isinstance(row.reading, Reading))
        letters = option_letters(option, texts, instances, literal=literal)
        return answer_readings(rows, partial(answer, letters), (option.lstrip("-"), letters))
    if word_file:
        reading = read_word_file(word_file, layout)
    else:
        reading = read_arguments(words or [], literal=literal)
    if words and not literal and look_like_letters(reading.words, label_count):
        warn(f"these are read as {len(reading.words)} words; {QUOTE}")
    result = answer(option_letters(option, texts, [reading.words], literal=literal), reading)
    emit(result, [*reading_lines(reading, as_json), *answer_lines(result)], as_json)
    return STATUS[result["verdict"]]


def _write_equation(instance: Instance, names: dict[str, str], cards: bool, path: Path) -> None:
    from verify.storage.queries import export_equation

    if len(instance.members) > 1:
        raise InputError(
            "--equation states that all the words become alike, and cannot keep groups apart: "
            "give the words of one group, or use --smt2"
        )
    export_equation(instance, names, cards, path)
