"""What several test files need. The brute force here uses nothing of the product."""

import json
import os
import random
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from contextlib import chdir
from functools import cache
from io import BytesIO
from itertools import combinations, combinations_with_replacement, permutations, product
from pathlib import Path

import pytest
import z3
from filelock import FileLock
from hypothesis import settings
from hypothesis import strategies as st
from typer import testing
from typer.main import get_command

from binequal import equalize
from binequal.decision.deadline import Deadline
from binequal.decision.instance import Instance
from binequal.decision.shortening import shortened
from binequal.decision.walks import by_walks, with_fewer_words
from verify.claims.impossibility import equation_obstacle
from verify.cli.main import app

ROOT = Path(__file__).parent.parent
PUBLISHED = ROOT / "reports" / "published"
COMMAND = [sys.executable, "-P", "-c", "from verify.cli.main import main; main()"]
COUNTEREXAMPLE = ["012120201", "112220001"]
LONGER = os.environ.get("BINEQUAL_LONGER_TESTS") == "1"  # larger bounds, as .ci/run asks
slow = pytest.mark.skipif(not LONGER, reason="it is slow, and runs under BINEQUAL_LONGER_TESTS=1")
OLD_Z3 = equation_obstacle(z3.get_version_string())  # why it solves no word equation, or None

# Typer would build all the commands anew for each call, which is half the time of a short one.
testing._get_command = cache(get_command)


def examples(count):
    """Give a property this many examples in the longer tests, and otherwise a third of them."""
    return settings(max_examples=count if LONGER else count // 3)


def lock(name):
    """Return a lock that all the processes of the tests share."""
    return FileLock(Path(tempfile.gettempdir(), f"binequal-tests-{os.getuid()}-{name}.lock"))


def cli(*arguments, stdin=None):
    """Run a command in this process."""
    return testing.CliRunner().invoke(
        app, list(map(str, arguments)), input=stdin, catch_exceptions=False
    )


def cli_json(*arguments, status=0):
    result = cli(*arguments, "--json")
    assert result.exit_code == status, result.output
    return json.loads(result.stdout)


def process(*arguments, env=None, **options):
    """Run a command in a process of its own."""
    command, env = [*COMMAND, *map(str, arguments)], {**os.environ, **(env or {})}
    return subprocess.run(command, capture_output=True, env=env, timeout=500, **options)


def shell(command, folder):
    """Run an example from the docs or the help in this folder.

    A plain `sweep`, `merge` or census would spend a second on loading the kernels. So it runs in
    this process, except in the longer tests.
    """
    plain = re.fullmatch(r"binequal ((?:sweep|merge|discard --)[\w /-]*?)(?: > ([\w.]+))?", command)
    if plain and not LONGER:
        with chdir(folder):
            result = cli(*plain[1].split())
        if plain[2]:
            (folder / plain[2]).write_text(result.stdout, encoding="utf-8")
        stdout = "" if plain[2] else result.stdout
        return subprocess.CompletedProcess(command, result.exit_code, stdout, result.stderr)
    env = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    options = {"capture_output": True, "encoding": "utf-8", "timeout": 300}
    return subprocess.run(command, shell=True, cwd=folder, env=env, **options)


def copy_of_the_packages(folder):
    for package in ("binequal", "verify"):
        shutil.copytree(ROOT / package, folder / package, ignore=shutil.ignore_patterns("*.pyc"))
    return folder


def render(folder):
    """Write the pages of the folder's report.json beside it."""
    from verify.report import pages
    from verify.schema.report import upgraded

    for name, text in pages(upgraded(json.loads((folder / "report.json").read_bytes()))):
        (folder / name).write_text(text, encoding="utf-8")


def unpack(archive, folder):
    """Extract the bytes of a tar file, and return the first thing in the folder."""
    with tarfile.open(fileobj=BytesIO(archive)) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4
        files.extractall(folder)
    return next(folder.iterdir())


def other_sources(folder):
    """Return an environment in which the product has a changed kernel."""
    with (copy_of_the_packages(folder) / "binequal/kernels/paper.py").open("a") as kernel:
        kernel.write("# changed\n")
    return {"PYTHONPATH": str(folder)}


def pairs(n, letters="01"):
    """Yield the ordered pairs of permutations of each other."""
    for counts in combinations_with_replacement(letters, n):
        words = sorted({"".join(word) for word in permutations(counts)})
        yield from product(words, repeat=2)


def ternary_pairs(longest, insert):
    """Return the pairs over 012 to try with these insertable letters.

    The longer tests try them all. Otherwise a seeded choice keeps one of the questions that differ
    only by renaming the letters, swapping the words or reversing both.
    """
    every = [pair for n in range(longest + 1) for pair in pairs(n, "012")]
    return every if LONGER else [x for x in every if (*x, insert) in _one_of_each_class(longest)]


@cache
def _one_of_each_class(longest):
    rng, seen, chosen = random.Random(0), set(), set()
    renamings = [str.maketrans("012", "".join(names)) for names in permutations("012")]
    every = (pair for n in range(longest + 1) for pair in pairs(n, "012"))
    for pair, insert in product(every, ("", "0", "01", "012")):
        if (*pair, insert) not in seen:
            images = {
                (u[::way].translate(to), v[::way].translate(to), _sorted(insert.translate(to)))
                for (u, v), way, to in product(permutations(pair), (1, -1), renamings)
            }
            seen |= images
            chosen.add(rng.choice(sorted(images)))
    return chosen


def _sorted(letters):
    return "".join(sorted(letters))


def binary_triples(n, constant=False):
    """Return three different words of equal weight from each class, constant columns or not."""
    found, flip = set(), str.maketrans("01", "10")
    for k in range(n // 2 + 1):
        rows = sorted({"".join(word) for word in permutations("1" * k + "0" * (n - k))})
        for words in combinations(rows, 3):
            if constant or all(len(set(column)) > 1 for column in zip(*words)):
                images = (
                    sorted((w[r:] + w[:r])[::way].translate(table) for w in words)
                    for r, way, table in product(range(n), (1, -1), ({}, flip))
                )
                found.add(tuple(min(images)))
    return sorted(found)


@st.composite
def permuted(draw, letters="01", longest=40, count=2):
    n = draw(st.integers(0, longest))
    word = draw(st.lists(st.sampled_from(letters), min_size=n, max_size=n))
    return ["".join(word), *("".join(draw(st.permutations(word))) for _ in range(count - 1))]


def padded(certificate):
    gaps = ["".join(letter * count for letter, count in gap) for gap in certificate["gaps"]]
    return ["".join(map(str.__add__, gaps, [*word, ""])) for word in certificate["words"]]


def really_equalizes(certificate):
    first, *_ = words = padded(certificate)
    turned = [
        w[d % max(len(w), 1) :] + w[: d % max(len(w), 1)]
        for w, d in zip(words, certificate["offsets"])
    ]
    inserted = {letter for gap in certificate["gaps"] for letter, _ in gap}
    right_length = len(first) == certificate["length"]
    return set(turned) == {first} and right_length and inserted <= set(certificate["insert"])


def brute_force(words, insert, most):
    """Return the least length that inserting up to `most` letters reaches, or None."""
    level = {tuple(words)}
    for added in range(most + 1):
        if any(all(first in word + word for word in rest) for first, *rest in level):
            return len(words[0]) + added
        if added < most:
            level = {
                tuple(word[:i] + letter + word[i:] for word in longer)
                for longer in level
                for i in range(1, len(longer[0]) + 1)
                for letter in insert
            }
    return None


def least_length_by_z3(u, v):
    """Have Z3 shorten the compact insertion, which owes nothing to the optimizer."""
    *_, answer = shortened(Instance([u, v], "0"), equalize(u, v, "compact"), Deadline(60))
    assert answer["least"]
    return answer["length"]


def decide_by_walks(words, insert, seconds=600):
    """Return the first answer of the walk search alone, for one group."""
    instance, deadline = Instance(list(words), insert), Deadline(seconds)
    return with_fewer_words(instance, next(by_walks(instance, deadline)), deadline)


def wait_for(condition):
    """Wait for another process. The limit only keeps a broken test from hanging."""
    for _ in range(40_000):
        if condition():
            return
        time.sleep(0.005)
    raise TimeoutError
