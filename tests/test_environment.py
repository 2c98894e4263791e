"""What installing picks: the Python of the Makefile's environments, and versions with wheels."""

import runpy
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

from tests.support import ROOT

main = runpy.run_path(ROOT / ".ci/environment.py")["main"]
QUICK = ["--without-pip"]


@pytest.fixture(autouse=True)
def in_the_project(monkeypatch):
    monkeypatch.chdir(ROOT)


def as_of_another_python(folder):
    (folder / "pyvenv.cfg").write_text("version = 3.9.2\n")
    (folder / "kept").touch()


def test_a_python_that_is_too_old_is_named_and_nothing_is_made(tmp_path, monkeypatch):
    with monkeypatch.context() as old, pytest.raises(SystemExit) as refusal:
        old.setattr(sys, "version_info", (3, 9, 2))
        old.setattr("platform.python_version", lambda: "3.9.2")
        main(tmp_path / "venv", QUICK)
    assert refusal.match(r"needs Python 3\.11 or newer.* is 3\.9\.2.*PYTHON=python3\.11")
    assert not any(tmp_path.iterdir())


def test_our_environment_of_another_python_is_made_anew(tmp_path):
    folder = tmp_path / "venv"
    assert main(folder, QUICK) == 0
    as_of_another_python(folder)
    assert main(folder, QUICK) == 0 and not (folder / "kept").exists()
    (folder / "kept").touch()
    assert main(folder, QUICK) == 0 and (folder / "kept").exists()


def test_the_users_own_environment_is_never_cleared(tmp_path):
    as_of_another_python(tmp_path)
    with pytest.raises(SystemExit, match=r"made with Python 3\.9: remove it"):
        main(tmp_path, QUICK)
    assert (tmp_path / "kept").exists()


@pytest.mark.parametrize(
    ("system", "machine", "package", "version", "allowed"),
    [
        ("linux", "aarch64", "z3-solver", "4.15.4.0", True),
        ("darwin", "x86_64", "numba", "0.62.1", True),
        ("darwin", "x86_64", "numba", "0.63.0", False),
        ("darwin", "arm64", "numba", "0.63.0", True),
        ("linux", "x86_64", "numba", "0.63.0", True),
    ],
)
def test_the_versions_that_have_wheels(system, machine, package, version, allowed):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    environment = {"sys_platform": system, "platform_machine": machine}
    found = [
        version in x.specifier
        for x in map(Requirement, project["dependencies"])
        if x.name == package and (not x.marker or x.marker.evaluate(environment))
    ]
    assert all(found) == allowed
