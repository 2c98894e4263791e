"""Each flaw of a report's content gives exactly its own findings."""

import pytest

from binequal import decide
from tests.verify.findings import assert_match, faults
from tests.verify.forgeries import yes
from tests.verify.report_sample import CLASSES, FILES, SIX, WORST, R, new_sample
from verify.recheck.paths import check_path
from verify.recheck.reports import length_table

sample = pytest.fixture(new_sample)

NOT_WHOLE = f"{R}: invalid: it is called verified, but some of it is missing or is not verified"
TABLE = f'{R}: invalid: "length_table" is not that of the sweeps'
SWEEP, CENSUS, NO = f"{R}.sweeps.compact", f"{R}.censuses[0]", f"{R}.impossibility[0]"
INCLUDED = f"{R}.included[0].run"
ANOTHER_FILE = f"{NO}: invalid: its file does not hold the same certificate"
ANOTHER_COUNT = f"{CENSUS}: invalid: {FILES}{CLASSES} has other counterexamples than n = 9 counts"
COQ_RUN = {"verdict": "verified", "reason": None, "coq": "", "coq_missing": False, "coqchk": False}
COQ_RUN |= {"files": [], "certificates": 1, "least": 0, "counterexamples": 0}
FLAWS = {}


def flaw(*expected):
    """Register an edit, with the faults that it must give. With none, the edit is no flaw."""
    return lambda edit: FLAWS.setdefault(edit.__name__, (edit, expected))


def differs(where, field, basis):
    return f'{where}: invalid: "{field}" is *, but by {basis} it is *'


def unbacked(index, name=""):
    said = f"'{name}*' is called verified, but its data does not show that"
    return f"{R}.parts[{index}]: invalid: {said}"


def overlap(name):
    return f"{INCLUDED}: invalid: at n = ?, its {name} differs from that of the report's own run"


@flaw()
def no_edit(s):
    s.include(s.sweep)
    s.include(s.census)


@flaw()
def no_optional_section(s):
    s.report |= {"six_cards": None, "proofs": None, "claims": s.report["claims"][:1]}
    s.drop("six_cards")
    s.drop("proofs")


@flaw(unbacked(7, "Sweep"), NOT_WHOLE)
def a_part_without_data(s):
    s.parts.append(s.parts[0] | {"key": "sweeps:compact:20"})


@flaw(NOT_WHOLE)
def data_without_a_part(s):
    s.drop("six_cards")


@flaw(NOT_WHOLE)
def no_example(s):
    s.report["example"] = None
    s.drop("example")


@flaw(NOT_WHOLE)
def a_failed_headline(s):
    s.report["headlines"][0]["status"] = "failed"


@flaw(f"{R}: invalid: 'claims' is there twice")
def a_part_twice(s):
    s.parts.append(s.parts[-1])


@flaw(f"{R}: invalid: 'censuses:3:9' is there twice")
def a_census_twice(s):
    s.report["censuses"].append(s.census)


@flaw(differs(R, "verdict", "the parts"), f"{R}: unverified: failed")
def a_failed_part(s):
    s.parts[-1]["status"] = "failed"


@flaw(f"{R}: unverified: incomplete")
def an_honest_gap(s):
    s.report |= {"example": None, "verdict": "incomplete"}
    s.parts[4]["status"] = "incomplete"


@flaw(differs(SWEEP, "method", "its place"))
def a_sweep_of_another_method(s):
    s.sweep["method"] = "paper"


@flaw(f'{SWEEP}.lengths[0]: invalid: "checksum"*')
def a_sweep_that_contradicts_itself(s):
    s.sweep["lengths"][0]["checksum"] = "0"


@flaw(f"{SWEEP}: unverified: incomplete", unbacked(0), NOT_WHOLE)
def an_unfinished_sweep(s):
    s.sweep |= {"verdict": "incomplete", "obstacles": ["stopped"]}


@flaw(f"{SWEEP}: invalid: *", f"{SWEEP}: unverified: *", TABLE, unbacked(0), NOT_WHOLE)
def an_unfinished_row(s):
    s.sweep["lengths"][0]["verdict"] = "incomplete"


@flaw(unbacked(0), NOT_WHOLE)
def no_worst_pairs(s):
    del s.files[WORST]


@flaw(f"{SWEEP}: invalid: {FILES}{WORST} does not have one pair for each length")
def too_few_worst_pairs(s):
    s.files[WORST].pop()


@flaw(*(differs(f"{FILES}{WORST}[2]", x, "the sweep") for x in ("words", "length")))
def another_worst_pair(s):
    s.files[WORST][2] = s.files[WORST][0]


@flaw(*(differs(f"{FILES}{WORST}[0]", x, "the sweep") for x in ("insert", "names", "method")))
def a_worst_pair_for_another_question(s):
    s.files[WORST][0] |= {"insert": "01", "names": {"0": "10"}}
    del s.files[WORST][0]["method"]


@flaw(f"{FILES}{WORST}[0]: invalid: the length is given as 99*")
def a_false_worst_pair(s):
    s.files[WORST][0]["length"] = 99


@flaw(f"{SWEEP}.lengths[0]: invalid: *", differs(f"{FILES}{WORST}[0]", "words", "the sweep"), TABLE)
def a_row_without_worst_pairs(s):
    s.sweep["lengths"][0]["worst_pairs"] = []


def cut_sweep(s, rows, name):
    del s.sweep["lengths"][rows:]
    s.sweep["max_length"], s.parts[0]["key"] = 3 + rows, f"sweeps:compact:{3 + rows}"
    s.files[name] = s.files.pop(WORST)[:rows]
    del s.report["length_table"][rows:]


@flaw()
def a_sweep_of_one_length(s):
    cut_sweep(s, 1, "worst-compact.json")


@flaw()
def a_sweep_of_two_lengths(s):
    cut_sweep(s, 2, WORST)


@flaw(TABLE)
def another_mean(s):
    s.report["length_table"][-1]["compact"]["mean"] += 1


@flaw(f'{CENSUS}.lengths[0]: invalid: "pairs"*')
def a_census_that_contradicts_itself(s):
    s.census["lengths"][0]["flexible"] += 1


@flaw(f"{CENSUS}: unverified: incomplete", unbacked(1), NOT_WHOLE)
def an_unfinished_census(s):
    s.census |= {"verdict": "incomplete", "obstacles": ["stopped"]}


@flaw(f"{CENSUS}: unverified: incomplete", NOT_WHOLE)
def an_unfinished_census_without_a_part(s):
    other = {"verdict": "incomplete", "obstacles": ["stopped"]}
    s.report["censuses"].insert(0, s.census | other)


@flaw(f"{INCLUDED}: unverified: incomplete", NOT_WHOLE)
def an_unfinished_separate_run_without_a_part(s):
    s.include(s.sweep | {"verdict": "incomplete", "obstacles": ["stopped"]})
    s.parts.pop()


@flaw(differs(CENSUS, "counterexample_digest", "the count at 8"))
def a_digest_of_no_counterexamples(s):
    s.census["lengths"][0]["counterexample_digest"] = "0"


@flaw(f"{CENSUS}: invalid: \"shortest\" is None, but by the rows it is {{'n': 9}}")
def shortest_left_out(s):
    s.census["shortest"] = None


@flaw('.: malformed: the field "shortest" is missing')
def shortest_missing(s):
    del s.census["shortest"]


def without_counterexamples(s):
    s.census["lengths"].pop()
    s.census["max_length"], s.parts[1]["key"] = 8, "censuses:3:8"


@flaw()
def a_census_without_counterexamples(s):
    without_counterexamples(s)
    s.census["shortest"] = None


@flaw(differs(CENSUS, "shortest", "the rows"))
def shortest_without_a_row(s):
    without_counterexamples(s)


@flaw(*(differs(CENSUS, x, "the rows") for x in ("n", "classes")))
def shortest_misstated(s):
    s.census["shortest"] |= {"n": 8, "classes": 17}


@flaw(ANOTHER_COUNT)
def counterexamples_in_another_order(s):
    s.files[CLASSES].reverse()


@flaw(ANOTHER_COUNT)
def fewer_pairs_counted(s):
    s.census["lengths"][-1]["counterexample_pairs"] -= 1


@flaw(f"{FILES}{CLASSES}[1]: invalid: it repeats entry 0*", ANOTHER_COUNT)
def a_counterexample_twice(s):
    s.files[CLASSES][1] = s.files[CLASSES][0]


@flaw(f"{FILES}{CLASSES}[0]: malformed: *", f"{CENSUS}: malformed: *")
def a_malformed_counterexample(s):
    del s.files[CLASSES][0]["pairs"]


@flaw(*(differs(f"{NO}.certificate", x, "the name 'paper-insert-1'") for x in ("insert", "words")))
def another_no(s):
    s.no["certificate"] = s.report["impossibility"][1]["certificate"]
    s.files["paper-insert-1.json"] = [s.no["certificate"]]


@flaw(differs(f"{R}.impossibility[2].certificate", "verdict", "the name 'new'"))
def a_yes_under_a_new_name(s):
    entry = {"name": "new", "certificate": yes(), "file": f"{FILES}new.json", "smt2": []}
    s.report["impossibility"].append(entry)
    s.files["new.json"] = [yes()]


@flaw(f"{R}.impossibility[2]: invalid: it is there twice")
def an_impossibility_twice(s):
    s.report["impossibility"].append(s.no)


@flaw(unbacked(2), NOT_WHOLE)
def an_impossibility_left_out(s):
    s.report["impossibility"].pop()


@flaw(f"{FILES}paper-insert-1.json: invalid: the length *", ANOTHER_FILE)
def a_false_file_of_an_impossibility(s):
    s.files["paper-insert-1.json"] = [yes(length=4)]


@flaw(
    f"{R}: invalid: the certificate file '{FILES}paper-insert-1.json' is not listed", ANOTHER_FILE
)
def no_file_of_an_impossibility(s):
    del s.files["paper-insert-1.json"]


@flaw(f"{R}.impossibility[1]: invalid: its SMT-LIB files are not listed under its name")
def the_queries_of_another_impossibility(s):
    s.report["impossibility"][1]["smt2"] = s.no["smt2"]


@flaw('.: malformed: "encoding" must be a word over A, B, X and O')
def an_encoding_with_another_letter(s):
    s.example["encoding"] += "Y"


@flaw(*(differs(f"{R}.example.certificate", x, "the example") for x in ("words", "length")))
def the_certificate_of_another_example(s):
    s.example["certificate"] = yes()


@flaw(differs(f"{FILES}example.jsonl[0]", "words", "the example"))
def the_file_of_another_example(s):
    s.files["example.jsonl"][0] = yes(method="paper")
    s.example["length_by_method"]["paper"] = 5


@flaw(differs(f"{R}.example", "length_by_method", "its file"))
def another_length_of_the_example(s):
    s.example["length_by_method"]["paper"] += 1


@flaw(differs(f"{R}.six_cards", "orders", "counting"))
def more_orders(s):
    s.report["six_cards"]["orders"] += 1


@flaw(f"{R}.six_cards: invalid: its file needs one answer per order")
def an_order_left_out(s):
    s.files[SIX].pop()


@flaw(differs(f"{FILES}{SIX}[1]", "words", "the order"))
def an_order_twice(s):
    s.files[SIX][1] = s.files[SIX][0]


BOTH, BOTH_FILE = f"{R}.both_letters", "worst-both-letters.jsonl"


def both_letters(s):
    pairs = [["0011", "0101"], ["11100", "11010"]]
    s.files[BOTH_FILE] = [decide(pair, shortest=True) for pair in pairs]
    rows = [
        {"n": 4, "pairs": 70, "longest": 5, "worst_pairs": pairs[:1]},
        {"n": 5, "pairs": 252, "longest": 7, "worst_pairs": pairs[1:]},
    ]
    s.report["both_letters"] = {"lengths": rows, "file": FILES + BOTH_FILE}
    s.parts.append(s.parts[0] | {"key": "both_letters:5", "name": "Both"})
    return rows


@flaw()
def both_letters_at_one_length(s):
    del both_letters(s)[1:], s.files[BOTH_FILE][1:]
    s.parts[-1]["key"] = "both_letters:4"


def both_letters_flaw(name, edit, *expected):
    FLAWS[name] = (lambda s: edit(both_letters(s), s.files[BOTH_FILE]), expected)


for name, edit, *expected in [
    ("as_it_is", lambda *_: None),
    ("fewer_pairs", lambda rows, _: rows[0].update(pairs=69), differs(BOTH, "pairs", "counting")),
    ("another_n", lambda rows, _: rows[0].update(n=3), differs(BOTH, "n", "counting")),
    ("longer", lambda rows, _: rows[1].update(longest=8), differs("*[1]", "length", "the table")),
    ("not_least", lambda _, x: x[0].update(least=False), differs("*[0]", "least", "the table")),
    ("more_letters", lambda _, x: x[0].update(insert="012"), differs("*", "insert", "the table")),
    ("a_pair_left_out", lambda _, x: x.pop(), f"{BOTH}: invalid: its file needs one answer *"),
    (
        "another_pair",
        lambda rows, _: rows[0]["worst_pairs"][0].reverse(),
        differs("*[0]", "words", "the table"),
    ),
    (
        "no_worst_pair",
        lambda rows, x: (rows[1]["worst_pairs"].pop(), x.pop()),
        f"{BOTH}: invalid: it needs worst pairs of length 5",
    ),
    ("a_length_left_out", lambda rows, x: (rows.pop(), x.pop()), unbacked(7, "Both"), NOT_WHOLE),
]:
    both_letters_flaw(f"both_letters_{name}", edit, *expected)


@flaw(f'{INCLUDED}.lengths[2]: invalid: "checksum"*')
def a_separate_sweep_that_contradicts_itself(s):
    s.include(s.sweep, checksum="0")


@flaw(f'{INCLUDED}.lengths[1]: invalid: "pairs"*')
def a_separate_census_that_contradicts_itself(s):
    s.include(s.census, flexible=0)


@flaw(overlap("length_sum"), overlap("longest"))
def a_separate_sweep_that_differs(s):
    row = s.sweep["lengths"][-1]
    s.include(s.sweep, length_sum=row["length_sum"] + 1, longest=row["longest"] + 1)


@flaw(overlap("counterexample_digest"))
def a_separate_census_that_differs(s):
    s.include(s.census, counterexample_digest="0")


@flaw()
def a_separate_sweep_of_another_method(s):
    s.include(s.sweep | {"method": "paper"}, length_sum=s.sweep["lengths"][-1]["length_sum"] + 1)


@flaw()
def a_separate_sweep_of_fewer_lengths(s):
    s.include(s.sweep | {"min_length": 6, "lengths": s.sweep["lengths"][2:]})


@flaw(f"{INCLUDED}: unverified: incomplete", unbacked(7, "Included"), NOT_WHOLE)
def an_unfinished_row_of_a_separate_run_is_not_compared(s):
    s.include(s.sweep | {"verdict": "incomplete"}, verdict="incomplete", length_sum=0)


@flaw(f"{SWEEP}: unverified: incomplete", unbacked(0), NOT_WHOLE)
def an_unfinished_row_of_its_own_is_not_compared(s):
    s.include(s.sweep)
    s.sweep["verdict"] = "incomplete"
    s.sweep["lengths"][-1] |= {"verdict": "incomplete", "length_sum": 0}
    s.report["length_table"].pop()


@flaw(unbacked(6, "Claims"), NOT_WHOLE)
def a_failed_claim(s):
    s.report["claims"][0] |= {"status": "failed", "strength": None}


@flaw(f"{R}.claims[2]: invalid: no run of Coq confirms it", unbacked(5), NOT_WHOLE)
def failed_proofs(s):
    s.report["proofs"]["verdict"] = "failed"


def with_proved_certificates(s, verdict):
    s.report["proved_certificates"] = COQ_RUN | {"verdict": verdict}
    s.parts.append(s.parts[0] | {"key": "proved_certificates"})


@flaw()
def proved_certificates(s):
    with_proved_certificates(s, "verified")


@flaw(unbacked(7), NOT_WHOLE)
def certificates_that_coq_rejected(s):
    with_proved_certificates(s, "failed")


@pytest.mark.parametrize("name", FLAWS)
def test_the_faults_of_an_edited_report(sample, name):
    edit, expected = FLAWS[name]
    edit(sample)
    sample.write()
    assert_match(faults(check_path(sample.folder)), expected)


def test_the_table_has_the_worst_and_the_mean_length(sample):
    row = length_table(sample.report["sweeps"])[0]
    swept = sample.sweep["lengths"][0]
    assert (row["n"], row["pairs"], row["bound"]) == (4, 70, 5)
    assert row["compact"]["mean"] == swept["length_sum"] / 70
    assert row["compact"]["longest"] == swept["longest"]
    for pairs in (0, 1):
        swept["pairs"] = pairs
        assert length_table(sample.report["sweeps"])[0]["compact"]["mean"] == swept["length_sum"]
