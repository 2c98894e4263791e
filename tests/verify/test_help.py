"""What --help shows. Its examples are run, in order and in one folder."""

import re

import pytest

from tests.coq import require_coq
from tests.support import cli, shell
from verify.claims.examples import four_letters
from verify.cli.main import app
from verify.report import PROFILES, Profile

COMMANDS = [command.callback.__name__ for command in app.registered_commands]
LONG = ("claims", "report")  # their examples run in this process, with less to do
PAGES = pytest.mark.parametrize("command", ["", *COMMANDS], ids=lambda name: name or "binequal")


def help_of(command):
    result = cli(*command.split(), "--help")
    assert result.exit_code == 0
    return result.stdout


def first_sentence(command):
    return " ".join(help_of(command).split("\n\n")[1].split())


@PAGES
def test_the_first_sentence_is_whole_also_in_the_list_of_commands(command):
    sentence = first_sentence(command)
    assert re.fullmatch(r"[A-Z].*[^.]\.", sentence)
    listed = re.sub(r"\s", "", help_of(""))  # a line may also break after a hyphen
    assert command + sentence.replace(" ", "") in listed


@PAGES
def test_no_python_type_is_shown(command):
    assert not re.findall(r"<\w[^>]*>|\b(?:TEXT|INTEGER|FLOAT|PATH|None)\b|\{\w", help_of(command))


@pytest.mark.parametrize("command", COMMANDS)
def test_every_argument_and_option_is_described(command):
    sections = re.findall(r"^(?:Arguments|Options):\n(.*?)\n\n", help_of(command), re.S | re.M)
    entries = [entry for section in sections for entry in re.split(r"\n(?=  \S)", section)]
    assert entries and [x for x in entries if not re.search(r"\S\s{2,}[^\s\[].*\.", x, re.S)] == []


def examples_of(command):
    examples = help_of(command).partition("Examples:\n")[2].replace("\\\n", "").splitlines()
    assert len(examples) == 2 and all(f"binequal {command}" in example for example in examples)
    return examples


@pytest.mark.parametrize("command", LONG)
def test_the_examples_of_the_long_commands_run(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", "")  # no Coq
    for name in PROFILES:
        monkeypatch.setitem(PROFILES, name, Profile(name, {"paper": 2}, {}, 1))
    monkeypatch.setattr("verify.claims.all_claims", lambda: [four_letters])
    for example in examples_of(command):
        result = cli(*example.split()[1:])
        assert result.exit_code == 0 and "erified" in result.stdout, result.output


@pytest.mark.parametrize("command", ["", *(x for x in COMMANDS if x not in LONG)])
def test_it_ends_with_two_examples_that_run(command, tmp_path):
    if command == "prove":
        require_coq()
    for example in examples_of(command):
        result = shell(example.strip(), tmp_path)
        assert result.returncode in (0, 1) and "Traceback" not in result.stderr, result
        assert result.stdout or ">" in example, result
