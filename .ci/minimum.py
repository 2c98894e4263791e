"""Print pip constraints that pin all that a user installs to its minimum in pyproject.toml."""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = [group for name, group in project["optional-dependencies"].items() if name != "dev"]
for group in (project["dependencies"], *extras):
    for requirement in group:
        if re.match(r"[\w.-]+<", requirement):
            continue  # an upper bound for one system
        if not (parts := re.fullmatch(r"([\w.-]+)(?:\[.*\])?>=([\d.]+)", requirement)):
            sys.exit(f"{requirement} is not of the form NAME>=MINIMUM")
        print(f"{parts[1]}=={parts[2]}")
