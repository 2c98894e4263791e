"""A report: its verdict follows from its parts, and each part from its data and its files."""

from collections.abc import Callable, Generator
from pathlib import Path

from binequal.binary.compact import length_bound
from binequal.paper.encoding import STEP, decode
from verify.checker.reading import Malformed, field, items
from verify.files import digest
from verify.results.answers import check_certificate
from verify.results.attachments import Files
from verify.results.fields import account
from verify.results.findings import (
    Finding,
    Findings,
    NotChecked,
    Record,
    agree,
    brief,
    guarded,
    require,
)
from verify.results.runs import check_classes, check_search, check_sweep, check_verdict, letters_of
from verify.runs.job import overall
from verify.schema.questions import ALWAYS_REFUTED, IMPOSSIBLE, six_card_orders

# A section yields its findings, and returns the names of the parts that its data bears out.
Section = Generator[Finding, None, list[str]]


def check_report(
    report: Record, where: str, folder: Path | None, check_any: Callable[[object, str], Findings]
) -> Findings:
    """Check a report, with its files if its folder is given."""
    yield from account(report, "report")
    yield from agree(report, where, "its place", kind="report")
    files = Files(report, where, folder)
    borne = {part for part, name in _IN_COQ.items() if _coq_verified(report, name)}
    for section in _SECTIONS.values():
        borne.update((yield from section(report, where, files)))
    statuses = []
    for index, part in enumerate(items(report, "parts", dict)):
        yield from account(part, "part")
        name, status = field(part, "name", str), field(part, "status", str)
        statuses.append(status)
        if status == "verified" and name.startswith((*_SECTIONS, *_IN_COQ)):
            backed = name in borne or (name.startswith("Claims") and "Claims" in borne)
            reason = f"{brief(name)} is called verified, but the report does not bear that out"
            yield from require(backed, f"{where}.parts[{index}]", reason)
    yield from check_verdict(report, where, "the parts", statuses)
    headlines = items(report, "headlines", dict)
    for headline in headlines:
        yield from account(headline, "headline")
    if report["verdict"] == "verified":
        runs = [*report["sweeps"].values(), *report["censuses"]]
        verdicts = [x["verdict"] for x in runs] + [field(x, "status", str) for x in headlines]
        whole = all(any(name.startswith(start) for name in borne) for start in _REQUIRED)
        reason = "it is called verified, but some of it is missing or is not verified"
        yield from require(whole and overall(verdicts) == "verified", where, reason)
    yield from files.rest(check_any)


def check_audit(audit: Record, where: str) -> Findings:
    """Check the result of `claims`."""
    yield from account(audit, "audit")
    statuses = yield from _statuses(audit, where)
    if "proofs" in audit and not field(audit["proofs"], "coq_missing", bool):
        statuses.append(field(audit["proofs"], "verdict", str))
    yield from check_verdict(audit, where, "the claims", statuses)


def length_table(sweeps: dict[str, Record]) -> list[Record]:
    """Return, for each n, the worst and the mean length under each method that was verified."""
    table: dict[int, Record] = {}
    for method, result in sweeps.items():
        for row in result["lengths"]:
            if row["verdict"] == "verified":
                n = row["n"]
                entry = table.setdefault(
                    n, {"n": n, "pairs": row["pairs"], "bound": length_bound(n)}
                )
                kept = ("longest", "longest_count", "worst_pairs", "histogram", "longest_by_weight")
                entry[method] = {name: row[name] for name in kept if name in row}
                entry[method]["mean"] = row["length_sum"] / max(row["pairs"], 1)
    return [table[n] for n in sorted(table)]


def _sweeps(report: Record, where: str, files: Files) -> Section:
    sweeps, borne = field(report, "sweeps", dict), []
    for method in sweeps:
        sweep, at = field(sweeps, method, dict), f"{where}.sweeps.{method[:40]}"
        yield from check_sweep(sweep, at)
        yield from agree(sweep, at, "its place", method=method)
        rows = sweep["lengths"]
        name = f"certificates/worst-{method}.json{'l' * (len(rows) > 1)}"
        if all(x["verdict"] == "verified" for x in [sweep, *rows]) and name in files.digests:
            borne.append(f"Sweep, method {method}, to n = {sweep['max_length']}")
            if (found := (yield from files.take(name))) is not None:
                yield from require(len(found) == len(rows), at, f"{name} is not one a length")
                for row, (place, answer) in zip(rows, found):
                    words = next(iter(row["worst_pairs"]), None)
                    stated = {"words": words, "length": row["longest"], "method": method}
                    yield from _answers(answer, place, "the sweep", "equalizable", "0", **stated)
    same = field(report, "length_table", list) == length_table(sweeps)
    yield from require(same, where, '"length_table" is not that of the sweeps')
    return borne


def _searches(report: Record, where: str, files: Files) -> Section:
    searches, borne = items(report, "censuses", dict), []
    for index, search in enumerate(searches):
        at = f"{where}.censuses[{index}]"
        yield from require(searches.index(search) == index, at, "it is there twice")
        yield from check_search(search, at, "search in a report")
        if search["verdict"] == "verified":
            borne.append(f"Search, {search['letters']} letters, to n = {search['max_length']}")
        for row in search["lengths"]:
            if not row["counterexample_classes"]:
                yield from agree(
                    row, at, f"the count at {row['n']}", counterexample_digest=digest([])
                )
        first = next((row for row in search["lengths"] if row["counterexample_classes"]), None)
        if first is None or search.get("shortest") is None:
            yield from agree(search, at, "the rows", shortest=first and {"n": first["n"]})
        else:
            yield from guarded(_shortest(search, first, at, files), at)
    return borne


def _shortest(search: Record, row: Record, at: str, files: Files) -> Findings:
    shortest, n = search["shortest"], row["n"]
    yield from account(shortest, "shortest")
    yield from agree(shortest, at, "the rows", n=n, classes=row["counterexample_classes"])
    name = field(shortest, "file", str)
    if (found := (yield from files.take(name))) is not None:
        entries = [entry for _, entry in found]
        yield from check_classes(entries, str(files.present[name]), letters_of(search), n)
        counted = {
            "counterexample_classes": len(entries),
            "counterexample_pairs": sum(field(entry, "pairs", int) for entry in entries),
            "counterexample_digest": digest([entry.get("words") for entry in entries]),
        }
        yield from agree(row, at, name, **counted)


def _impossibility(report: Record, where: str, files: Files) -> Section:
    names = set()
    for index, entry in enumerate(items(report, "impossibility", dict)):
        at, name = f"{where}.impossibility[{index}]", field(entry, "name", str)
        yield from account(entry, "impossibility")
        answer = field(entry, "certificate", dict)
        words, insert = IMPOSSIBLE.get(name, (answer.get("words"), answer.get("insert")))
        if name not in IMPOSSIBLE:
            yield NotChecked("that a certificate is the one that its name suggests", name)
        yield from require(name not in names, at, "it is there twice")
        names.add(name)
        basis = f"the name {brief(name)}"
        yield from _answers(
            answer, f"{at}.certificate", basis, "not-equalizable", insert, words=words
        )
        file = field(entry, "file", str)
        for place, attached in (yield from files.take(file)) or []:
            yield from check_certificate(attached, place)
        yield from require(files.digests.get(file) == digest([answer]), at, "its file differs")
        own = {query for query in files.queries if query.startswith(f"smt2/{name}-")}
        queries = set(items(entry, "smt2", str))
        yield from require(queries <= own, at, "its SMT-LIB files are not listed under its name")
    return ["Impossibility proofs"] * (names >= ALWAYS_REFUTED.keys())


def _example(report: Record, where: str, files: Files) -> Section:
    if report.get("example") is None:
        return []
    example, at = report["example"], f"{where}.example"
    yield from account(example, "example")
    encoding, answer = field(example, "encoding", str), field(example, "certificate", dict)
    if not set(encoding) <= STEP.keys():
        raise Malformed('"encoding" must be a word over A, B, X and O')
    words, lengths = list(decode(encoding)), field(example, "length_by_method", dict)
    stated = {"words": words, "length": lengths.get("shortest")}
    yield from _answers(answer, f"{at}.certificate", "the example", "equalizable", "0", **stated)
    if (found := (yield from files.take(field(example, "file", str)))) is not None:
        for place, attached in found:
            yield from _answers(attached, place, "the example", "equalizable", "0", words=words)
        attached_lengths = {field(x, "method", str): x.get("length") for _, x in found}
        yield from agree(example, at, "its file", length_by_method=attached_lengths)
    else:
        yield NotChecked("the lengths of the example, without its file", "length_by_method")
    return ["Worked example"]


def _six_cards(report: Record, where: str, files: Files) -> Section:
    if report.get("six_cards") is None:
        return []
    entry, at, orders = report["six_cards"], f"{where}.six_cards", list(six_card_orders())
    yield from account(entry, "six cards")
    yield from agree(entry, at, "counting", orders=len(orders))
    if (found := (yield from files.take(field(entry, "file", str)))) is not None:
        yield from require(len(found) == len(orders), at, "its file is not one for each order")
        for words, (place, answer) in zip(orders, found):
            yield from _answers(answer, place, "the order", "not-equalizable", "01", words=words)
    return ["Six cards in every order"]


def _included(report: Record, where: str, _: Files) -> Section:
    borne, titles = [], []
    for index, entry in enumerate(items(report, "included", dict) if "included" in report else []):
        yield from account(entry, "run taken in")
        run, at = field(entry, "run", dict), f"{where}.included[{index}].run"
        if run.get("kind") == "sweep":
            yield from check_sweep(run, at)
            field(run, "method", str)
        else:
            yield from check_search(run, at, "search in a report")
        titles.append(included_title(run))
        yield from require(titles.count(titles[-1]) == 1, at, "it is there twice")
        borne += titles[-1:] * (run["verdict"] == "verified")
    return borne


def included_title(run: Record) -> str:
    """Return the name of the part that takes a run in."""
    what = f"method {run['method']}" if run["kind"] == "sweep" else f"{run['letters']} letters"
    return f"Run taken in, {what}, n = {run['min_length']} to {run['max_length']}"


def _coq_verified(document: Record, name: str) -> bool:
    return isinstance(record := document.get(name), dict) and record.get("verdict") == "verified"


def _claims(report: Record, where: str, _: Files) -> Section:
    statuses = yield from _statuses(report, where)
    return ["Claims"] * (overall(statuses) == "verified")


def _statuses(document: Record, where: str) -> Section:
    claims = items(document, "claims", dict)
    for index, claim in enumerate(claims):
        yield from account(claim, "claim")
        shown = (field(claim, "status", str) == "verified") == bool(claim.get("strength"))
        yield from require(shown, f"{where}.claims[{index}]", "its status and strength disagree")
        if claim.get("strength") == "coq":
            run = _coq_verified(document, "proofs")
            yield from require(run, f"{where}.claims[{index}]", "no run of Coq bears it out")
    return [claim["status"] for claim in claims]


def _answers(
    answer: object, where: str, basis: str, verdict: str, insert: object, **stated: object
) -> Findings:
    """Check a certificate, and that it is the answer for which the report shows it."""
    checked = yield from check_certificate(answer, where)
    if checked.result:
        found = {**dict.fromkeys(stated), "names": None, **checked.certificate}
        yield from agree(found, where, basis, verdict=verdict, insert=insert, names=None, **stated)


# By the start of the names of their parts. A verified report has each of the first table.
_REQUIRED: dict[str, Callable[[Record, str, Files], Section]] = {
    "Sweep, method": _sweeps,
    "Search,": _searches,
    "Impossibility proofs": _impossibility,
    "Worked example": _example,
    "Claims": _claims,
}
_SECTIONS = {**_REQUIRED, "Six cards": _six_cards, "Run taken in": _included}
_IN_COQ = {"Theorems in Coq": "proofs", "Certificates in Coq": "proved_certificates"}
