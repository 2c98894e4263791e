"""With a Z3 that does not finish the word equation, that claim is left out, with a note."""

import json
from xml.etree import ElementTree

import pytest

from tests.support import PUBLISHED, cli
from verify.claims import impossibility
from verify.report import pages
from verify.report.summary import headlines
from verify.schema.report import upgraded

LABEL = impossibility.as_a_word_equation.label
NOTE = "was left out: Z3 4.15.4"


@pytest.fixture
def report():
    report = upgraded(json.loads((PUBLISHED / "report.json").read_bytes()))
    report["claims"] = [claim for claim in report["claims"] if claim["label"] != LABEL]
    report["dependencies"]["z3-solver"] = "4.15.4.0"
    return report


def test_the_other_claims_are_verified(monkeypatch):
    kept = [impossibility.two_letters_fail, impossibility.as_a_word_equation]
    monkeypatch.setattr("verify.claims.all_claims", lambda: kept)
    monkeypatch.setattr("z3.get_version_string", lambda: "4.15.4")
    monkeypatch.setenv("PATH", "")  # no Coq
    result = cli("claims")
    assert result.exit_code == 0 and NOTE in result.stdout and "1 of 1 claims" in result.stdout
    assert NOTE in cli("claims", "--json").stderr


def test_each_page_has_the_note(report, monkeypatch):
    for chart in ("length_chart", "distribution_chart"):
        monkeypatch.setattr(f"verify.report.render.{chart}", lambda _: "")
    texts = dict(pages(report))
    assert all(NOTE in text and "From the definition alone" not in text for text in texts.values())
    assert all("python -m verify.checker" in texts[name] for name in ("report.md", "index.html"))
    skipped = ElementTree.fromstring(texts["junit.xml"]).findall(".//testcase[skipped]")
    assert [case.get("name") for case in skipped] == [LABEL]


def test_the_headline_stands_on_the_refutation_alone(report):
    (headline,) = (x for x in headlines(report["claims"], []) if "{1,2}" in x["title"])
    assert headline["status"] == "verified" and "equation" not in headline["evidence"]
