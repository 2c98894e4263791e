"""`prove` shows a length least without potentials, by a search in Coq."""

import json
import random
from itertools import combinations, product

import pytest

from tests.coq import require_coq, stand_in
from tests.support import LONGER, cli_json
from tests.verify.certificates import PLAIN, YES
from verify.proving import prove_certificates, sources, statements
from verify.proving.batches import Theorem, evaluate, header, prove
from verify.proving.coq import Coq
from verify.recheck.answers import LEAST

FIVE_CARDS = ["1001", "1010", "0101"]


def padded(word, gaps):
    return "".join(gap + letter for gap, letter in zip(gaps, [*word, ""]))


def insertions(words, insert, count):
    """Yield by brute force the gaps with so many letters, and none at the end, that equalize."""
    n = len(words[0])
    for places, letters in product(
        combinations(range(n + count - 1), count), product(insert, repeat=count)
    ):
        gaps = [""] * (n + 1)
        for i, (place, letter) in enumerate(zip(places, letters)):
            gaps[place - i] += letter
        if all(padded(word, gaps) in padded(words[0], gaps) * 2 for word in words):
            yield gaps


def said_least(words, insert, gaps):
    """Return a certificate that says that these gaps are the fewest."""
    first = padded(words[0], gaps)
    return PLAIN | {
        "words": words,
        "insert": insert,
        "gaps": [[[letter, 1] for letter in gap] for gap in gaps],
        "length": len(first),
        "offsets": [(padded(word, gaps) * 2).index(first) for word in words],
    }


def with_insertions(words, insert, count):
    return said_least(words, insert, next(insertions(words, insert, count)))


@pytest.fixture
def coq(tmp_path):
    require_coq()
    coq = Coq(tmp_path, 600)
    sources.build(coq, sources.needed(sources.read_sources(), ["Fewest"]))
    return coq


def test_the_search_agrees_with_brute_force(coq):
    rng, expected = random.Random(0), {}
    for _ in range(1500 if LONGER else 200):
        word = rng.choices(rng.choice(["01", "012"]), k=rng.randint(1, 6))
        words = ["".join(rng.sample(word, len(word))) for _ in range(rng.choice([2, 2, 3, 4]))]
        insert = "".join(rng.sample("012", rng.randint(0, 3)))
        fewest = next((m for m in range(4) if any(insertions(words, insert, m))), 4)
        for count in {fewest, 4}:
            term = statements.search(
                {"words": words, "insert": insert, "length": len(word) + count}
            )
            shorter = f"Fewest.Shorter {len(word) + fewest}"
            expected[term] = "Fewest.Least" if count == fewest else shorter
    values = evaluate(coq, header([Theorem("", "", "", ("Fewest",))]), list(expected))
    assert dict(zip(expected, values)) == expected and len(set(values)) > 8


def test_the_proof_itself_fails_on_a_false_least_and_past_the_limit(coq, monkeypatch):
    false = statements.witness("false_one", with_insertions(FIVE_CARDS, "01", 3), by_search=True)
    monkeypatch.setattr(statements, "SEARCH_STEPS", 3)
    stopped = statements.witness("stopped", PLAIN, by_search=True)
    _, errors = prove(coq, [false, stopped])
    assert [str(x) for x in errors.values()] == ["Coq rejects it: its check computes to false"] * 2


def test_it_gets_the_statement_that_potentials_get():
    require_coq()
    others = [
        with_insertions(FIVE_CARDS, "01", 1),
        with_insertions(["1100", "1100", "0011"], "", 0),
        with_insertions(["abc", "acb"], "abz", 1),
        said_least(["", ""], "0", [""]),
    ]
    record = prove_certificates([YES, PLAIN, *others, PLAIN | {"least": False}])
    assert (record["verdict"], record["not_proved"]) == ("verified", [])
    assert [entry["least"] for entry in record["theorems"]] == [True] * 6 + [False]
    by_potentials, by_search, *_ = record["theorems"]
    for key in ("statement", "claim"):
        assert by_search[key] == by_potentials[key]


def test_a_false_least_is_failed_and_left_out_of_the_folder(tmp_path):
    require_coq()
    false = [with_insertions(FIVE_CARDS, "01", 3), said_least(["0", "0"], "0", ["0", ""])]
    (file := tmp_path / "input.json").write_text(json.dumps([*false, PLAIN]))
    record = cli_json("prove", file, "--out", tmp_path / "out", status=1)
    assert [(x["status"], x["least"], x["reason"]) for x in record["theorems"]] == [
        ("failed", False, '"least" is false: Coq finds an insertion of length 5'),
        ("failed", False, '"least" is false: Coq finds an insertion of length 1'),
        ("proved", True, None),
    ]
    assert (tmp_path / "out" / "Proved1.v").read_text().count("Theorem ") == 1
    assert (tmp_path / "out" / "Fewest.v").exists()


def test_past_the_limit_the_length_is_not_proved_least(tmp_path, monkeypatch):
    require_coq()
    monkeypatch.setattr(statements, "SEARCH_STEPS", 20)
    false = with_insertions(FIVE_CARDS, "01", 3)
    trivial = with_insertions(["01", "10"], "01", 0)
    (file := tmp_path / "input.json").write_text(json.dumps([false, trivial]))
    record = cli_json("prove", file)
    assert record["not_proved"] == [f"{LEAST}: least"]
    assert [entry["least"] for entry in record["theorems"]] == [False, True]
    assert "forall" not in record["theorems"][0]["statement"]
    assert "gave up" in record["theorems"][0]["claim"]


def test_a_search_that_breaks_down_proves_and_fails_nothing(tmp_path, monkeypatch):
    script = """for file; do :; done; echo x > "$file"o
        [ "$file" = Values.v ] && printf '  = Fewest.Least\\n  : Fewest.outcome\\n' && kill -KILL $$
        echo Closed under the global context"""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("PATH", stand_in(tmp_path, "coqc", script))
    record = prove_certificates([PLAIN, PLAIN])
    assert (record["verdict"], record["not_proved"]) == ("verified", [f"{LEAST}: least"])
    assert [entry["least"] for entry in record["theorems"]] == [True, False]
