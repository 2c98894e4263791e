"""Every field that `check` knows, by the kind of object that has it. docs/checking.md explains.

A field is checked, or is information only, or asserts something that no certificate backs: then it
stands under the topic by which `check` names it. A field that is not here is named as unknown.
"""

from verify.checker.reading import Malformed, field, typed
from verify.results.findings import Findings, NotChecked

CHECKED, INFORMATION = "checked", "information only"
LEAST = 'that a length is least, where no "potentials" prove it'
SWEEPS = "the totals of sweeps"
SEARCHES = "the totals of searches, and that their lists leave no counterexample out"
RUNS = "how runs were made, and how far they got"
CLAIMS = "the claims, which binequal claims checks again"
COQ = "what Coq proved, which binequal prove checks again"
CONCLUSIONS = "what a report concludes from its runs and claims"
QUERIES = "what the SMT-LIB files say, and that they are unsatisfiable"
LONGER = "the counterexamples that a report counts but does not attach"

_QUESTION = "format verdict words insert names"
_RUN = "format kind verdict min_length max_length lengths"
_PROGRESS = "missing obstacles shard shard_finished"
_ROW = "n verdict expected_pairs"
_SEARCHED = "pairs flexible decided_singly undecided classes_decided undecided_classes"
_SEARCHED += " confirmed_by_z3"
_TRIED = "sampled failures failed problems"

_TABLE = {
    "yes": {
        CHECKED: f"{_QUESTION} gaps length offsets least potentials",
        INFORMATION: "method notation stages reason line",
    },
    "no": {CHECKED: f"{_QUESTION} refutation", INFORMATION: "notation confirmed line"},
    "counts refutation": {CHECKED: "kind letter counts"},
    "matchings refutation": {CHECKED: "kind among cases"},
    "walks refutation": {CHECKED: "kind among nodes"},
    "letters case": {CHECKED: "matching reason column"},
    "rigid case": {CHECKED: "matching reason cycle states"},
    "order case": {CHECKED: "matching reason gaps links"},
    "ban node": {CHECKED: "rule from word"},
    "walk node": {CHECKED: "rule from steps to scale multipliers"},
    "pair": {
        CHECKED: "format verdict words names discardable undecided certificates",
        INFORMATION: "line",
    },
    "counterexample": {CHECKED: "words pairs certificates"},
    "sweep": {
        CHECKED: _RUN,
        RUNS: f"method by_classes {_PROGRESS}",
        INFORMATION: "seed sources",
    },
    "row of a sweep": {
        CHECKED: _ROW,
        SWEEPS: f"pairs solved {_TRIED} length_sum longest longest_count worst_pairs histogram "
        "longest_by_weight checksum expected_checksum",
    },
    "search": {CHECKED: f"{_RUN} letters", RUNS: _PROGRESS, INFORMATION: "seed sources"},
    "row of a search": {CHECKED: _ROW, SEARCHES: f"{_SEARCHED} {_TRIED} counterexamples"},
    "excerpt": {CHECKED: "counterexamples"},
    "audit": {CHECKED: "format verdict", CLAIMS: "max_length claims", COQ: "proofs"},
    "claim": {CLAIMS: "label source statement note status strength bound detail scope"},
    "report": {
        CHECKED: "format kind verdict length_table sweeps censuses impossibility example "
        "six_cards included certificate_files smt2_files",
        COQ: "proofs proved_certificates",
        CLAIMS: "claims",
        CONCLUSIONS: "headlines parts",
        INFORMATION: "profile command date version source_hash commit dependencies machine",
    },
    "part": {CONCLUSIONS: "name status detail", INFORMATION: "seconds"},
    "headline": {CONCLUSIONS: "title source status answer evidence"},
    "shortest": {CHECKED: "n classes file"},
    "impossibility": {CHECKED: "name certificate file", QUERIES: "smt2"},
    "example": {CHECKED: "encoding length_by_method certificate file"},
    "six cards": {CHECKED: "orders file"},
    "run taken in": {CHECKED: "run", RUNS: "command same_sources"},
}
# A report attaches the shortest counterexamples of a search, and only counts the others.
_TABLE["search in a report"] = {**_TABLE["search"], CHECKED: f"{_RUN} letters shortest"}
_TABLE["row of a search in a report"] = {
    CHECKED: _ROW,
    SEARCHES: f"{_SEARCHED} {_TRIED}",
    LONGER: "counterexample_classes counterexample_pairs counterexample_digest",
}

FIELDS = {
    kind: {name: role for role, names in roles.items() for name in names.split()}
    for kind, roles in _TABLE.items()
}


def account(document: object, kind: str) -> Findings:
    """Name each field of an object that is neither checked nor information only."""
    roles = FIELDS.get(kind, {})
    fields = typed(document, dict, f'each "{kind}"')
    if "format" in roles and field(fields, "format", str) != "binequal/1":
        raise Malformed('"format" must be "binequal/1"')
    for name in fields:
        role = roles.get(name) or f'unknown fields of a "{kind}"'
        if role not in (CHECKED, INFORMATION):
            yield NotChecked(role, name)
