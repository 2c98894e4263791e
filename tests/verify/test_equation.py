"""`decide --equation`: the file is sat exactly for a "yes", and no user's file is lost."""

from collections import Counter
from itertools import product

import cvc5
import pytest
import z3

from tests.support import LONGER, OLD_Z3, cli, pairs, process


def by_z3(path, seconds=120):
    if OLD_Z3:
        pytest.skip(OLD_Z3)
    solver = z3.Solver(ctx=z3.Context())
    solver.from_string(path.read_text("ascii"))
    solver.set(timeout=1000 * seconds)
    return str(solver.check())


def parses_in_cvc5(path):
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("strict-parsing", "true")
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, str(path))
    while (command := parser.nextCommand()).getCommandName() != "check-sat":
        command.invoke(solver, parser.getSymbolManager())
    return len(solver.getAssertions()) > 1


def agreed(path, *arguments):
    """Return the verdict on which Z3 and `decide` agree. Z3's "unknown" is no agreement."""
    status = cli("decide", "--equation", path, *arguments).exit_code
    assert by_z3(path) == {0: "sat", 1: "unsat"}[status] and parses_in_cvc5(path)
    return status == 0


def test_small_pairs(tmp_path):
    """Z3 does not finish all of even these, so most must agree, and none may disagree."""
    found, path = Counter(), tmp_path / "q.smt2"
    for (u, v), insert in product(pairs(3, "012"), ["1", "02", "012"]):
        if u < v and u[0] == "0":
            status = cli("decide", u, v, "--insert", insert, "--equation", path).exit_code
            found[status, by_z3(path, seconds=2 if LONGER else 1)] += 1
    agreements = found[0, "sat"], found[1, "unsat"]
    assert not found[0, "unsat"] and not found[1, "sat"]
    assert min(agreements) > 0 and sum(agreements) > found.total() / 2


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["012", "021", "--without", "012"], False),
        (["012", "120", "--without", "012"], True),
        (["01", "11"], False),
        (["", "", "--literal"], True),
        (["001", "010", "100"], True),
        (["012", "120", "021", "--without", "012"], False),
        (["♣♥♥♣", "♥♣♥♣", "--insert", "♣"], True),
        (["♣♥♠", "♣♠♥", "--insert", "♣"], True),
        (["♣♥♠", "♣♠♥", "--without", "♣"], False),
        (['"\\u', '"u\\', "--literal", "--insert", '"'], True),
        (['"\\u', '"u\\', "--literal", "--insert", "\\"], False),
        (["\U00030000Ā;", "\U00030000;Ā", "--literal", "--insert", "\U00030000"], True),
        (["\U00030000Ā;", "\U00030000;Ā", "--literal", "--insert", "Ā"], False),
        (["10,1,0", "10,0,1", "--insert", "10,"], True),
        (["10,1,0", "10,0,1", "--insert", "1,0"], False),
    ],
)
def test_any_letters(tmp_path, arguments, expected):
    assert agreed(tmp_path / "q.smt2", *arguments) == expected


def test_the_comment_names_the_letters(tmp_path):
    cli("decide", "10,1,0", "10,0,1", "--equation", path := tmp_path / "q.smt2")
    assert '; "\\u{100}" stands for the letter "10".' in path.read_text()
    cli("decide", "♣♥", "♥♣", "--equation", path)
    assert '; "1" stands for the letter "heart".' in path.read_text()


def test_it_is_written_though_time_runs_out(tmp_path):
    path = tmp_path / "q.smt2"
    result = cli("decide", "012", "021", "--insert", "12", "--timeout", 1e-9, "--equation", path)
    assert result.exit_code == 3 and by_z3(path) == "unsat"


@pytest.mark.parametrize("edited", [False, True])
def test_a_file_of_the_users_is_kept(tmp_path, edited):
    path = tmp_path / "q.smt2"
    if edited:
        cli("decide", "01", "10", "--equation", path)
    with path.open("a") as file:
        file.write("(get-model)\n")
    before, result = path.read_text(), cli("decide", "012", "021", "--equation", path)
    assert (result.exit_code, result.stdout, path.read_text()) == (2, "", before)
    assert "would be overwritten" in result.stderr


def test_one_file_holds_one_question(tmp_path):
    (source := tmp_path / "words.txt").write_text("012\n021\n")
    result = cli("decide", "--input", source, "--equation", path := tmp_path / "q.smt2")
    assert result.exit_code == 2 and "one question" in result.stderr and not path.exists()
    assert agreed(path, "--words", source)


@pytest.mark.parametrize("name", [".", "missing/q.smt2"])
def test_a_path_that_cannot_be_written(tmp_path, name):
    run = process("decide", "012", "021", "--equation", tmp_path / name)
    assert run.returncode == 2 and b"Traceback" not in run.stderr and not run.stdout
