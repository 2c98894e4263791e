"""`prove` takes certificates with groups, and Coq's checkers agree with the one in Python."""

import json
import random
from itertools import islice

from binequal import decide
from binequal.certificate import alike_leaves
from tests.binequal.protocols import group_question
from tests.coq import require_coq
from tests.support import COUNTEREXAMPLE, cli
from tests.verify.certificates import FIVE_CARD_TRICK, JOINTLY, MATCHINGS, SEVERAL, WALKS, YES
from tests.verify.forgeries import PAIR, alike, end_up_alike, labelled, no
from tests.verify.separating import least_length, separating_gaps, witness
from tests.verify.test_coq_checkers import accepted, damaged, theorem_of
from verify import check
from verify.proving import prove_certificates

COUNTS = no(["00", "01", "11"], "0", "counts", letter="1", counts=[0, 1, 2])


def said_least(words, labels, insert, count):
    gaps = next(separating_gaps(words, labels, insert, count))
    return witness(words, labels, insert, gaps) | {"least": True}


def test_each_line_names_the_groups_and_states_them(tmp_path):
    require_coq()
    file = tmp_path / "answers.json"
    file.write_text(json.dumps([FIVE_CARD_TRICK, labelled(COUNTS, "bab")]))
    result = cli("prove", file)
    yes, yes_stated, no, no_stated, *_ = result.stdout.splitlines()
    assert result.exit_code == 0
    assert yes.endswith(
        "proved: group 0 (1001, 1010 and 0101) and group 1 (0110), inserting {0, 1}: "
        "equalizable with the groups kept apart at length 5, and at no smaller length"
    )
    groups = "[[[1; 0; 0; 1]; [1; 0; 1; 0]; [0; 1; 0; 1]]; [[0; 1; 1; 0]]]"
    separates = f"separates (fun c => In c [0; 1]) gaps {groups}"
    length = "Z.of_nat (length (pad gaps [1; 0; 0; 1]%nat))"
    assert yes_stated == (
        f"  (exists gaps, {separates} /\\ {length} = 5%Z) /\\ "
        f"(forall gaps, {separates} -> (5 <= {length})%Z)"
    )
    assert "proved: group b (00 and 11) and group a (01), inserting {0}: not equalizable with" in no
    assert no_stated == (
        "  ~ (exists gaps, separates (fun c => In c [0]) gaps [[[0; 0]; [1; 1]]; [[0; 1]]])"
    )


def test_one_label_throughout_gets_the_statement_without_groups():
    require_coq()
    plain = [YES, COUNTS, MATCHINGS, WALKS]
    record = prove_certificates([*plain, *(labelled(x, "a" * len(x["words"])) for x in plain)])
    stated = [entry["statement"] for entry in record["theorems"]]
    assert record["verdict"] == "verified" and stated[:4] == stated[4:]
    assert [entry.get("groups") for entry in record["theorems"][3:5]] == [None, ["a", "a"]]


def test_a_pair_that_no_letter_keeps_apart_is_no_counterexample():
    require_coq()
    record = prove_certificates([decide(["01", "10"], x, groups=[0, 1]) for x in "01"])
    assert [entry["kind"] for entry in record["theorems"]] == ["certificate"] * 2
    assert record["verdict"] == "verified"


def test_a_pair_under_one_label_is_still_a_counterexample():
    require_coq()
    answers = [labelled(decide(COUNTEREXAMPLE, without=letter), "aa") for letter in "012"]
    record = prove_certificates(answers)
    assert (record["verdict"], record["theorems"][-1]["kind"]) == ("verified", "counterexample")


def test_groups_that_only_fail_together_are_refuted_by_walks_across_them():
    require_coq()
    rows = JOINTLY["words"]
    assert {decide(group, "01")["verdict"] for group in (rows[:2], rows[2:])} == {"equalizable"}
    answer = decide(rows, "01", groups=JOINTLY["groups"])
    assert answer["refutation"]["kind"] == "walks"
    assert prove_certificates([answer])["verdict"] == "verified"


def relabelled(certificate, rng):
    """Add a word, shuffle the words, and give them labels at random."""
    words, refutation = certificate["words"], dict(certificate["refutation"])
    more = [*words, "3" * len(words[0])]
    rng.shuffle(more)
    if refutation["kind"] == "counts":
        refutation["counts"] = [word.count(refutation["letter"]) for word in more]
    else:
        refutation["among"] = [more.index(words[j]) for j in refutation["among"]]
    label = dict(zip(words, certificate.get("groups", "a" * len(words))))
    labels = [label[w] if w in label and rng.random() < 0.8 else rng.choice("abc") for w in more]
    return certificate | {"words": more, "groups": labels, "refutation": refutation}


def random_witness(rng):
    n = rng.randint(1, 4)
    words = ["".join(rng.choices("01", k=n)) for _ in range(rng.randint(2, 4))]
    label = {word: rng.choice("abc") for word in words}
    gaps = ["".join(rng.choices("01", k=rng.choice([0, 0, 0, 1, 2]))) for _ in range(n + 1)]
    return witness(words, [label[word] for word in words], "01", gaps)


def test_the_checkers_agree_whatever_the_labels(tmp_path):
    require_coq()
    rng = random.Random(0)
    refutations = (COUNTS, MATCHINGS, SEVERAL, WALKS, JOINTLY)
    kinds = [[relabelled(x, rng) for _ in range(16)] for x in refutations]
    kinds.append([random_witness(rng) for _ in range(60)])
    given = [certificate for kind in kinds for certificate in kind]
    theorems = [theorem_of(f"case_{i}", x) for i, x in enumerate(given)]
    assert accepted(theorems, tmp_path) == [bool(check(x)) for x in given]
    for kind in kinds[1:]:
        assert {check(x).status for x in kind} == {"valid", "invalid"}


def test_a_least_length_counts_only_insertions_that_keep_the_groups_apart():
    require_coq()
    # Each group is alike as it stands. A 0 leaves all the rows alike, wherever it goes.
    rows = ["100", "010", "001"]
    assert least_length(rows, "aab", "0", 3) is None
    questions = [(rows, "aab", "01"), (["01", "10"], "ab", "01"), (["01", "10"], "ab", "02")]
    counts = [least_length(*question, 3) - len(question[0][0]) for question in questions]
    true = [said_least(*question, count) for question, count in zip(questions, counts)]
    false = [said_least(*question, count + 1) for question, count in zip(questions, counts)]
    entries = prove_certificates([*true, *false])["theorems"]
    assert min(counts) > 0
    assert [(x["status"], x["least"]) for x in entries[:3]] == [("proved", True)] * 3
    assert [(x["status"], x["reason"]) for x in entries[3:]] == [
        ("failed", f'"least" is false: Coq finds an insertion of length {x["length"]}')
        for x in true
    ]


def test_the_checkers_agree_on_groups_that_end_up_alike(tmp_path):
    require_coq()
    rng = random.Random(0)
    answers = (
        decide(w, x, groups=g, verdict_only=True) for w, x, g in map(group_question, range(999))
    )
    true = list(islice((x for x in answers if alike_leaves(x.get("refutation", {}))), 25))
    assert max(len(x["refutation"]["nodes"]) for x in true) > 5
    wider = [x | {"insert": (x["insert"] or "y") + "z"} for x in true]
    unscaled = end_up_alike(PAIR, "ab", "0", alike([0, 1], 0, [], scale=0))
    changed = [damaged(x, rng) for x in true for _ in range(4)]
    given = [*true, *wider, unscaled, *(x for x in changed if check(x).status != "malformed")]
    verdicts = accepted([theorem_of(f"case_{i}", x) for i, x in enumerate(given)], tmp_path)
    assert verdicts == [bool(check(x)) for x in given]
    assert verdicts[:51] == [True] * 25 + [False] * 26


def test_groups_that_end_up_alike_get_the_statement_of_any_no():
    require_coq()
    (entry,) = prove_certificates([decide(["01", "10"], "0", groups=["a", "b"])])["theorems"]
    stated = "~ (exists gaps, separates (fun c => In c [0]) gaps [[[0; 1]]; [[1; 0]]])"
    assert (entry["status"], entry["statement"]) == ("proved", stated)
