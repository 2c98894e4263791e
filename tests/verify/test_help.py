"""What --help shows. Its examples are run, in order and in one folder."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import cli

COMMANDS = ["equalize", "decide", "discard"]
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


@PAGES
def test_it_ends_with_two_examples_that_run(command, tmp_path):
    examples = help_of(command).partition("Examples:\n")[2].splitlines()
    assert len(examples) == 2
    env = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for example in examples:
        assert f"binequal {command}" in example
        result = subprocess.run(
            example, shell=True, cwd=tmp_path, env=env, capture_output=True, timeout=300
        )
        assert result.returncode in (0, 1) and b"Traceback" not in result.stderr, result
        assert result.stdout or ">" in example, result
