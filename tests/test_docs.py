"""The examples in the README and docs/ are run, and must print what they show."""

import doctest
import json
import re

import pytest

from tests.support import ROOT, cli_json, shell
from verify import check

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks_of(page, language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.DOTALL | re.MULTILINE)
    return pattern.findall(page.read_text(encoding="utf-8"))


def blocks(language):
    return [
        pytest.param(block, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, block in enumerate(blocks_of(page, language))
    ]


def write_scripts(folder):
    """Write the blocks of Python, each of which names its file in its first line."""
    for script in (block for page in PAGES for block in blocks_of(page, "python")):
        (folder / re.match(r"# (\w+\.py)\n", script)[1]).write_text(script, encoding="utf-8")


def anchors(page):
    text = re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL | re.M)
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(link, page):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("block", blocks("console"))
def test_shell_examples(block, tmp_path):
    write_scripts(tmp_path)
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
    links = re.findall(r"\]\(([^)\s]+)\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not leads_somewhere(link, page)] == []


def test_links_from_the_code():
    readme = ROOT / "README.md"
    files = [x for top in ("binequal", "verify") for x in (ROOT / top).rglob("*.*")]
    texts = [x.read_text(encoding="utf-8") for x in files if x.suffix in (".py", ".j2", ".v")]
    links = set(re.findall(r"docs/[\w/]+\.md(?:#[\w-]+)?", "".join(texts)))
    assert links and [link for link in links if not leads_somewhere(link, readme)] == []
    assert not leads_somewhere("docs/development.md#no-such-heading", readme)


def test_the_ci_job_of_the_guide(tmp_path):
    (workflow,) = blocks_of(ROOT / "docs/guide/sweep.md", "yaml")
    command = " ".join(re.search(r"- run: >\n(.*?)\n +- uses", workflow, re.DOTALL)[1].split())
    write_scripts(tmp_path)
    (tmp_path / "step").touch()
    result = shell(f"GITHUB_STEP_SUMMARY=step; {command}", tmp_path)
    assert result.returncode == 0, result
    assert "**Verified for n = 1 to 6" in (tmp_path / "step").read_text(encoding="utf-8")
    assert (tmp_path / "junit.xml").read_text(encoding="utf-8").count("<testcase") == 6


def test_the_readmes_picture_is_what_the_command_draws(tmp_path):
    cli_json("equalize", "0011000011", "1010010001", "--svg", tmp_path / "arcs.svg")
    assert (tmp_path / "arcs.svg").read_bytes() == (ROOT / "docs" / "arcs.svg").read_bytes()
