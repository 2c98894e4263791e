"""File patterns that no shell expanded."""

from pathlib import Path

from tests.support import cli, cli_json
from verify.cli.patterns import expand_patterns


def test_patterns_are_expanded_in_order_and_brackets_stand_for_themselves(tmp_path):
    for name in ("b[1].json", "a[1].json", "a1.json", "c?.json", "cc.json"):
        (tmp_path / name).touch()
    patterns = [tmp_path / "?[1].*", Path("missing[1]"), tmp_path / "c?.json"]
    assert [path.name for path in expand_patterns(patterns)] == [
        *("a[1].json", "b[1].json", "missing[1]", "c?.json")
    ]


def test_check_reads_every_match_and_refuses_a_pattern_with_none(tmp_path):
    for name in ("one", "two"):
        (tmp_path / f"{name}.json").write_text(cli("equalize", "01", "10", "--json").stdout)
    assert len(cli_json("check", tmp_path / "*.json")["results"]) == 2
    refused = cli("check", tmp_path / "one.json", tmp_path / "*.jsonl", "--json")
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert "no file or folder matches" in refused.stderr


def test_prove_expands_patterns_too(tmp_path):
    refused = cli("prove", tmp_path / "*.json")
    assert refused.exit_code == 2 and "no file or folder matches" in refused.stderr
