"""A bare verdict is the first certificate that is found."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from binequal import InputError, decide
from binequal.decision import procedure
from tests.support import cli, cli_json, permuted
from verify import check


@given(permuted("012", longest=7), st.sampled_from(["0", "12", "012"]))
def test_the_verdict_is_that_of_the_full_answer(words, insert):
    bare = decide(words, insert, verdict_only=True)
    full = decide(words, insert)
    assert check(bare) and bare["verdict"] == full["verdict"]
    assert bare.get("length", 0) >= full.get("length", 0)
    assert not bare.keys() & {"confirmed", "confirmed_from", "least"}


def test_nothing_is_shortened_or_confirmed(monkeypatch):
    for step in ("confirm", "with_fewer_words"):
        monkeypatch.delattr(procedure, step)
    monkeypatch.delattr(procedure.Decision, "shorten")
    assert cli_json("decide", "012", "021", "--insert", "0", "--verdict-only")["length"] >= 4
    result = cli("decide", "012", "021", "--without", "0", "--verdict-only")
    assert result.exit_code == 1 and result.stdout.endswith("Z3 was not asked.\n")


def test_the_command_still_checks_it(monkeypatch):
    wrong = decide(["012", "021"], "0") | {"offsets": [0, 0]}
    monkeypatch.setattr("binequal.decide", lambda *_, **__: wrong)
    assert cli("decide", "012", "021", "--insert", "0", "--verdict-only").exit_code == 4


def test_it_does_not_go_with_the_least_length():
    with pytest.raises(InputError, match="not both"):
        decide(["01", "10"], shortest=True, verdict_only=True)
    result = cli("decide", "01", "10", "--shortest", "--verdict-only")
    assert result.exit_code == 2 and "--shortest or --verdict-only" in result.stderr
