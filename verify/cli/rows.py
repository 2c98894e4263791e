"""Files of words: the rows of --input, answered in one JSON line each, and the file of --words."""

import csv
import json
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from binequal import InputError
from binequal.certificate import FORMAT
from binequal.words import as_bits, check_decidable_length
from verify.cli.output import STATUS, Exit, emit
from verify.cli.question import as_read
from verify.display.terminal import warn
from verify.reading.columns import OPTIONS
from verify.reading.headers import Layout
from verify.reading.instances import InstanceLine, file_rows
from verify.reading.notation import Reading, Word, listed_letters
from verify.reading.text import name_of

Letters = tuple[str, Sequence[str]]  # "insert" or "without", and the letters that it names


def layout_of(
    header: bool | None,
    columns: list[str] | None,
    literal: bool,
    bits: bool,
    check_length: Callable[[int], object] = check_decidable_length,
) -> Layout:
    """Return what the options say about the files. --columns may be repeated."""
    names = column_names("--columns", columns or [])
    return Layout(bits, header, names, literal, check_length=check_length)


def column_names(option: str, texts: Sequence[str]) -> list[str]:
    """Return the names or the numbers of columns that a repeated option lists."""
    try:
        return [name.strip() for row in csv.reader(texts) for name in row or [""]]
    except csv.Error:
        raise InputError(f"{option} has a line break or is too long: write it as in u,v") from None


def read_rows(paths: Sequence[Path], layout: Layout) -> list[tuple[str, InstanceLine]]:
    """Return the rows of all the files, each with the name of its table, and print the notes."""
    if len(layout.columns) == 1 and not layout.transpose:
        raise InputError(
            "--columns takes two or more columns, as in u,v or 2,3; "
            "for one instance down a column, use decide --words FILE"
        )
    rows: list[tuple[str, InstanceLine]] = []
    for path in paths:
        name = name_of(path)
        notes: list[str] = []
        with _without_standard_error():
            found = list(file_rows(path, layout, notes.append))
        for note in notes:
            warn(f"{name}: {note}")
        if not found:
            raise InputError(f"{name} has no row of {'binary ' if layout.binary else ''}words")
        rows += [(f"{name}, sheet {row.sheet}" if row.sheet else name, row) for row in found]
    return rows


def read_word_file(paths: Sequence[Path], layout: Layout) -> Reading:
    """Return the one instance of --words. If any line is in doubt, refuse the whole file."""
    if len(paths) > 1 or len(layout.columns) > 1:
        raise InputError("--words takes one file, and at most one column in --columns")
    (name, row), *others = read_rows(paths, layout._replace(transpose=True))
    if isinstance(row.reading, InputError):
        raise InputError(f"{name}, line {row.line}: {row.reading}")
    if others:
        raise InputError(f"{paths[0]} has words on several sheets: save one sheet by itself")
    if any("#" in word for word in row.reading.words):
        raise InputError(f"{name}: # is a letter, but also starts a comment: use another letter")
    return row.reading


def answer_rows(
    rows: Sequence[tuple[str, InstanceLine]],
    answer: Callable[[list[Word]], Mapping[str, Any]],
    letters: Letters | None,
) -> Exit:
    """Answer the rows for a command that takes no labels. A row that has some is a bad row."""

    def without_labels(reading: Reading) -> Mapping[str, Any]:
        if reading.groups is not None:
            raise InputError('only decide keeps "groups" apart: remove them, or use decide')
        return answer(reading.words)

    return answer_readings(rows, without_labels, letters)


def answer_readings(
    rows: Sequence[tuple[str, InstanceLine]],
    answer: Callable[[Reading], Mapping[str, Any]],
    letters: Letters | None,
) -> Exit:
    """Print an answer or an error for each row. `letters` are what the command inserts or bans."""
    statuses = set()
    shown = set()
    for name, row in rows:
        try:
            if isinstance(row.reading, InputError):
                raise row.reading
            _check_fields(row.fields or {}, row.reading.words, letters)
            if row.reading.changed and name not in shown:
                warn(f"{name}: line {row.line} is read as {as_read(row.reading.words)}")
                shown.add(name)
            result = answer(row.reading)
        except InputError as error:
            warn(f"{name}, line {row.line}: {error}")
            result = {"format": FORMAT, "verdict": "bad-input", "error": str(error)}
        emit({**result, "line": row.line}, [], as_json=True)
        statuses.add(Exit.UNKNOWN if result.get("undecided") else STATUS[result["verdict"]])
    return next((s for s in (Exit.BAD_INPUT, Exit.UNKNOWN, Exit.NO) if s in statuses), Exit.YES)


def _check_fields(fields: Mapping[str, Any], words: list[Word], letters: Letters | None) -> None:
    """Refuse a JSON row that asks another question than the command does."""
    used: set[str] = set().union(*words)

    def insertable(option: str, named: Sequence[str]) -> set[str]:
        bits = set(map(as_bits, named))
        return set(map(as_bits, used)) - bits if option == "without" else bits

    if isinstance(fields.get("names"), dict):
        raise InputError('its "names" are not read: write each word as a list of names')
    for key, value in fields.items():
        if key.lower() in OPTIONS and value is not None:
            text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
            theirs = insertable(key.lower(), listed_letters(text, used))
            if letters is None or theirs != insertable(*letters):
                raise InputError(
                    f'its "{key}" is not what the command inserts: remove it, or use '
                    f"decide --insert '{','.join(sorted(theirs))}'"
                )


@contextmanager
def _without_standard_error() -> Iterator[None]:
    """Drop what the workbook library prints when it panics. The exception gives the cause."""
    with Path(os.devnull).open("wb") as nowhere:
        saved = os.dup(2)
        try:
            os.dup2(nowhere.fileno(), 2)
            yield
        finally:
            os.dup2(saved, 2)
            os.close(saved)
