"""The table of Boolean functions follows from its certificates."""

from collections.abc import Sequence
from itertools import groupby

from binequal.certificate import Certificate, inserted_letters
from binequal.words import as_cards
from verify.recheck.answers import check_answer
from verify.recheck.attachments import Files
from verify.recheck.findings import Checking, Findings, KnownField, agree, invalid, require
from verify.schema.functions import (
    COLOURS,
    FEWEST_BITS,
    MOST_BITS,
    FunctionRow,
    FunctionTable,
    Protocol,
    Question,
    questions,
)
from verify.schema.report import Report, part_key

Found = list[tuple[str, object]]  # the documents of a file, each with its place

_BITS = "xyz"


def check_functions(report: Report, where: str, files: Files) -> Checking[list[str]]:
    """Check the table of a report, and return the key of its part."""
    if not (table := report.get("functions")):
        return []
    at = f"{where}.functions"
    if not FEWEST_BITS <= table["bits"] <= MOST_BITS:
        yield invalid(at, f"it must be for {FEWEST_BITS} to {MOST_BITS} bits")
        return []
    answers = yield from files.take(table["file"])
    outputs = yield from files.take(table["outputs_file"])
    if answers is None or outputs is None:
        yield KnownField("the table of functions, without its files", "functions")
    else:
        yield from _check_table(table, at, answers, outputs)
    return [part_key("functions", table["bits"])]


def _check_table(table: FunctionTable, at: str, answers: Found, outputs: Found) -> Findings:
    asked = questions(table["bits"])
    yield from require(len(answers) == len(asked), at, "its file needs one answer per order")
    right: list[Certificate] = []
    for question, (place, answer) in zip(asked, answers):
        stated: dict[str, object] = {"words": question.words(), "groups": list(question.values)}
        verdict = "not-equalizable"
        if isinstance(answer, dict) and answer.get("verdict") == "equalizable":
            verdict = "equalizable"
            stated["least"] = True
        checked = yield from check_answer(answer, place, "the order", verdict, COLOURS, **stated)
        if checked:
            right.append(checked)
    if len(right) < len(asked):
        return
    yield from agree(table, at, "its certificates", rows=function_rows(asked, right))
    joint = [question for question, answer in zip(asked, right) if is_joint(answer)]
    alone = [words for question in joint for words in outputs_alone(question)]
    reason = "it needs two answers for each joint refutation"
    yield from require(len(outputs) == len(alone), at, reason)
    for words, (place, answer) in zip(alone, outputs):
        yield from check_answer(answer, place, "the order", "equalizable", COLOURS, words=words)


def is_joint(answer: Certificate) -> bool:
    """Say whether an answer is a "no" that needs the rows of both outputs."""
    among = answer["refutation"].get("among", []) if "refutation" in answer else []
    return len({answer["groups"][j] for j in among}) > 1


def outputs_alone(question: Question) -> list[list[str]]:
    """Return the rows of the output 0, and those of the output 1."""
    rows = list(zip(question.words(), question.values))
    return [[word for word, value in rows if value == output] for output in "01"]


def function_rows(asked: Sequence[Question], answers: Sequence[Certificate]) -> list[FunctionRow]:
    """Return a row for each function, from a "yes" or a "no" for each question."""
    rows: list[FunctionRow] = []
    for values, group in groupby(zip(asked, answers), lambda entry: entry[0].values):
        entries = list(group)
        protocols = [_protocol(question, x) for question, x in entries if "gaps" in x]
        jointly = sum(is_joint(answer) for _, answer in entries)
        rows.append(
            {
                "values": values,
                "orders": len(entries),
                "alone": len(entries) - jointly - len(protocols),
                "jointly": jointly,
                "protocols": protocols,
            }
        )
    return rows


def _protocol(question: Question, answer: Certificate) -> Protocol:
    gaps = inserted_letters(answer)

    def padded(cards: Sequence[str]) -> list[str]:
        cells = list(gaps[0])
        for card, gap in zip(cards, gaps[1:]):
            cells += [card, *gap]
        return [as_cards(cell) for cell in cells]

    names = ["¬" * (card % 2) + _BITS[card // 2] for card in question.order]
    firsts = {str(value): words[0] for value, words in enumerate(outputs_alone(question)) if words}
    return {"cards": padded(names), "rows": {k: "".join(padded(x)) for k, x in firsts.items()}}
