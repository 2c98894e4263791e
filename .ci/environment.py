"""Make a virtual environment for the Makefile: `python .ci/environment.py FOLDER [--clear]`.

This must also run on a Python that is too old for binequal, in order to say so.
"""

import platform
import re
import subprocess
import sys
from pathlib import Path

MARK = "made-by-binequal"  # a file in each environment that this script created


def main(folder, options):
    project = Path("pyproject.toml").read_text(encoding="utf-8")
    least = re.search(r'requires-python = ">=([\d.]+)"', project)[1]
    if sys.version_info < tuple(map(int, least.split("."))):
        sys.exit(
            f"binequal needs Python {least} or newer, and {sys.executable} is "
            f"{platform.python_version()}: name another, as in make PYTHON=python{least}"
        )
    ours = not folder.exists() or (folder / MARK).exists()
    version = version_of(folder)
    if version and version != platform.python_version_tuple()[:2] and "--clear" not in options:
        if not ours:
            sys.exit(f"{folder} was made with Python {'.'.join(version)}: remove it, and try again")
        options = [*options, "--clear"]  # or else venv would keep the links to the other Python
    status = subprocess.run([sys.executable, "-m", "venv", *options, str(folder)]).returncode
    if ours and folder.is_dir():
        (folder / MARK).touch()
    return status


def version_of(folder):
    """Return the major and the minor version of an environment's Python, or None."""
    settings = folder / "pyvenv.cfg"
    text = settings.read_text(encoding="utf-8") if settings.is_file() else ""
    found = re.search(r"(?m)^version\w* = (\d+)\.(\d+)", text)
    return found and found.groups()


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
