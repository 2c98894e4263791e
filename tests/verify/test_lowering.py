"""A greatest length that was raised by mistake can be lowered again."""

from tests.support import cli, cli_json
from tests.verify.samples import released, snapshot


def test_lowering_past_an_unfinished_length_gives_the_result_back(tmp_path):
    command = ["sweep", "--jobs", 1, "--out", tmp_path, "--max-length"]
    verified = cli_json(*command, 5)
    cli_json(*command, 6)
    refused = cli(*command, 5)
    assert refused.exit_code == 2 and "n = 6 is finished" in refused.stderr
    (tmp_path / "chunks/6-0.json").unlink()
    before = snapshot(tmp_path / "chunks")
    assert cli_json(*command, 5) == verified and snapshot(tmp_path / "chunks") == before
    assert "past its greatest length" in cli_json("check", tmp_path)["not_checked"][-1]


def test_chunks_of_an_earlier_release_are_not_lost_by_lowering(tmp_path):
    folder = released("0.2.0", tmp_path) / "sweep-unfinished"
    before, refused = snapshot(folder), cli("sweep", "--max-length", 6, "--out", folder)
    assert refused.exit_code == 2 and "an earlier release" in refused.stderr
    assert snapshot(folder) == before
