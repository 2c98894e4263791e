"""The examples in the README and docs/ are run, and must print what they show."""

import doctest
import json
import re

import pytest

from tests.support import ROOT, cli_json, shell
from verify import check

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.DOTALL | re.MULTILINE)
    return [
        pytest.param(block, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, block in enumerate(pattern.findall(page.read_text(encoding="utf-8")))
    ]


@pytest.mark.parametrize("block", blocks("console"))
def test_shell_examples(block, tmp_path):
    (tmp_path / "reports").symlink_to(ROOT / "reports")
    for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, shown = example.partition("\n")
        result = shell(command, tmp_path)
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        assert doctest.OutputChecker().check_output(shown, result.stdout, flags), result
        assert result.returncode in (0, 1, 3), result


@pytest.mark.parametrize("block", blocks("pycon"))
def test_python_examples(block):
    test = doctest.DocTestParser().get_doctest(block, {}, "example", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted and not failed


@pytest.mark.parametrize("block", blocks("json"))
def test_certificates(block):
    assert check(json.loads(block))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    links = re.findall(r"\]\(([^)#]+)[^)]*\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_readmes_picture_is_what_the_command_draws(tmp_path):
    cli_json("equalize", "0011000011", "1010010001", "--svg", tmp_path / "arcs.svg")
    assert (tmp_path / "arcs.svg").read_bytes() == (ROOT / "docs" / "arcs.svg").read_bytes()
