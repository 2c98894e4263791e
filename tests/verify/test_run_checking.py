"""`check` of a run: each thing that it compares, given a false result that nothing else stops."""

import json
import shutil
from copy import deepcopy

import pytest

from tests.support import cli, cli_json
from tests.verify.folders import edit_result, files, sweep
from tests.verify.samples import load, reseal, unpacked

ALL_AGREE = "the parameters, sealed chunks, totals and verdict of this run agree"
BARE = "a result whose chunks are not in its folder"


@pytest.fixture
def run(tmp_path):
    sweep(folder := tmp_path / "run", 5)
    return folder


@pytest.fixture
def census(tmp_path):
    """Three letters up to n = 9, which has 16 counterexamples."""
    return unpacked("census-run", tmp_path)


def first_line(folder, status=0):
    outcome = cli("check", folder)
    assert outcome.exit_code == status, outcome.output
    return outcome.stdout.partition("\n")[0]


def faults(folder, status=1):
    found = cli_json("check", folder, status=status)
    assert not found["consistent"]
    assert all(x["where"].startswith(str(folder)) for x in found["results"] if status == 1)
    return " ".join(x["reason"] for x in found["results"] if x["status"] != "valid")


def last_row(change):
    return lambda result: change(result["lengths"][-1])


def with_counterexamples(census):
    return [x for x in sorted(census.glob("chunks/*")) if load(x)["record"]["counterexamples"]]


def test_the_first_line_says_what_was_compared(run):
    assert ALL_AGREE in first_line(run)
    (run / "result.json").rename(aside := run.parent / "result.json")
    assert "no result.json was there to compare; 22 sealed chunks" in first_line(run, 3)
    aside.rename(run / "result.json")
    shutil.rmtree(run / "chunks")
    said = first_line(run)
    assert said.startswith(f"{run}: consistent: no chunk was") and "sealed chunks" not in said
    assert cli_json("check", run)["not_checked"][-1] == f"{BARE}: result.json"


def test_a_run_of_no_chunks_is_compared(tmp_path):
    cli_json("discard", "--letters", 3, "--min-length", 2, "--max-length", 2, "--out", tmp_path)
    assert ALL_AGREE in first_line(tmp_path)


def move_two_pairs_apart(row):
    """Change the histogram, and keep its number of pairs, its sum and its greatest length."""
    histogram = row["histogram"]
    histogram |= {"4": 1, "5": histogram["5"] - 2, "6": histogram["6"] + 1}


PLAUSIBLE = {
    "worst_pairs": lambda row: row.update(worst_pairs=[["00011", "00011"]]),
    "histogram": move_two_pairs_apart,
    "longest_by_weight": lambda row: row["longest_by_weight"].update({"0": 6}),
    "solved": lambda row: row.update(solved=row["solved"] + 1),
    "sampled": lambda row: row.update(sampled=1),
    "checksum": lambda row: row.update(checksum="0" * 16, expected_checksum="0" * 16),
}


@pytest.mark.parametrize("name", PLAUSIBLE)
def test_a_plausible_total_is_held_against_the_chunks(run, name):
    edit_result(run, last_row(PLAUSIBLE[name]))
    assert cli("check", run / "result.json").exit_code == 0
    assert f'"{name}"' in faults(run) and "by the chunks of n = 5" in faults(run)


def test_every_total_of_a_shard_is_held_against_the_chunks(tmp_path):
    sweep(tmp_path, 4, "--shard", "1/2")
    assert ALL_AGREE in first_line(tmp_path, 3)
    text, others = files(tmp_path)["result.json"], {int: 77, str: "0" * 16, dict: {"1": 1}}
    row = json.loads(text)["lengths"][-1]
    for name in row.keys() & load(tmp_path / "chunks/4-1.json")["record"].keys() - {"failed"}:
        (tmp_path / "result.json").write_bytes(text)
        value = others.get(type(row[name]), [])
        edit_result(tmp_path, last_row(lambda x, change={name: value}: x.update(change)))
        assert f'"{name}" is' in faults(tmp_path)


def test_a_table_is_neither_dropped_nor_invented(run):
    text = files(run)["result.json"]
    edit_result(run, last_row(lambda row: row.pop("histogram")))
    assert '"histogram"' in faults(run)
    (run / "result.json").write_bytes(text)
    reseal(run / "chunks/5-0.json", lambda data: data["record"].pop("histogram"))
    assert '"histogram"' in faults(run)


def test_an_unfinished_length_with_other_chunks_is_named_as_not_compared(run):
    (run / "chunks/5-0.json").unlink()
    cli_json("merge", run, "--out", merged := run.parent / "all", status=3)
    (merged / "chunks/5-1.json").unlink()
    assert "only the verified lengths could be compared" in first_line(merged, 3)
    assert "unfinished lengths" in cli("check", merged).stdout
    reseal(merged / "chunks/4-0.json", lambda data: data["record"].update(sampled=99))
    assert '"sampled"' in faults(merged)
    reseal(merged / "chunks/5-2.json", lambda data: data["record"].update(failures=1))
    assert {"where": str(merged), "verdict": "failed"} in cli_json("check", merged, status=1)[
        "unverified"
    ]


@pytest.mark.parametrize("name", ["5-0", "05-1", "5-8", "6-0", "5-x", "x-0", "5-1-1"])
def test_no_other_file_stands_in_for_a_lost_chunk(run, name):
    def rename(data):
        data.update(chunk=name if name != "5-0" else "5-1")

    shutil.copy(run / "chunks/5-1.json", stand_in := run / f"chunks/{name}.json")
    reseal(stand_in, rename)
    if name != "5-0":
        assert f"{name}.json" in cli_json("check", run)["not_checked"][-1]
        (run / "chunks/5-0.json").unlink()
    assert "n = 5 is verified, but its chunks are not whole: repeat the run's" in faults(run)


@pytest.mark.parametrize("change", [{"sources": "other"}, {"method": "paper"}, {"shard": "1/2"}])
def test_a_result_is_held_against_the_manifest_and_the_sources(run, change):
    edit_result(run, lambda result: result.update(change))
    assert next(iter(change)) in faults(run)


def test_the_result_of_a_shorter_or_longer_run_is_invalid(run, tmp_path):
    sweep(short := tmp_path / "short", 4)
    results = [files(x)["result.json"] for x in (run, short)]
    for folder, text in zip((short, run), results):
        (folder / "result.json").write_bytes(text)
        assert "max_length" in faults(folder)


def test_the_result_in_a_folder_is_checked_by_itself_too(run, census):
    for folder in (run, census):
        edit_result(folder, last_row(lambda row: row.update(expected_pairs=1)))
        assert "by counting" in faults(folder)


def test_a_damaged_result_is_refused_with_the_remedy(run):
    (run / "result.json").write_text("{")
    assert "repeat the run's command" in faults(run, 2)


def test_a_counterexample_that_no_chunk_has_is_invalid(census):
    reseal(with_counterexamples(census)[0], lambda data: data["record"]["counterexamples"].pop())
    assert faults(census) == "the chunks of n = 9 have other counterexamples"


def test_a_counterexample_that_the_result_leaves_out_is_invalid(census):
    def leave_out(row):
        row["counterexamples"].pop()
        row.pop("confirmed_by_z3", None)

    edit_result(census, last_row(leave_out))
    assert cli("check", census / "result.json").exit_code == 0
    assert "the chunks of n = 9 have other counterexamples" in faults(census)


def test_each_counterexample_is_checked_once(census):
    assert cli_json("check", census)["counterexamples"] == 16
    (census / "result.json").unlink()
    assert cli_json("check", census, status=3)["counterexamples"] == 16

    def forge(data):
        entries = data["record"]["counterexamples"]
        entries.append(deepcopy(entries[0]))

    reseal(chunk := with_counterexamples(census)[0], forge)
    assert "it repeats entry 0" in faults(census) and chunk.name in cli("check", census).stdout


def test_sound_chunks_are_not_called_damaged_and_their_totals_are_named(run):
    (run / "result.json").unlink()
    (topic,) = cli_json("check", run, status=3)["not_checked"]
    assert topic.startswith("the totals of sweeps: ") and "length_sum" in topic


def test_a_failure_in_a_chunk_is_pointed_out_once(run):
    reseal(run / "chunks/5-0.json", lambda data: data["record"].update(failures=1))
    failed = [{"where": str(run), "verdict": "failed"}]
    assert cli_json("check", run, status=1)["unverified"] == failed
    sweep(run, 5, status=1)
    failed = [{"where": str(run / "result.json"), "verdict": "failed"}]
    assert cli_json("check", run, status=1)["unverified"] == failed


def test_only_a_verified_result_is_held_against_the_sources(run):
    edit_result(run, lambda result: result.update(sources="other"))
    assert "\"sources\" is 'other', but by the chunks" in faults(run)
    edit_result(run, lambda result: result.update(verdict="incomplete", obstacles=["stopped"]))
    assert ALL_AGREE in first_line(run, 3)
