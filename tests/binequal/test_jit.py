import os
import subprocess
import sys

from tests.support import copy_of_the_packages

# `_subsets` calls `next_subset`, which is defined in another file.
SCRIPT = """
import numpy as np
from verify.kernels.sieve import _subsets
print(_subsets(15, 2, np.zeros(99, np.int32)), sum(_subsets.stats.cache_hits.values()))
"""


def run(folder, cache):
    env = {**os.environ, "NUMBA_CACHE_DIR": str(cache)}
    output = subprocess.check_output([sys.executable, "-B", "-c", SCRIPT], cwd=folder, env=env)
    return tuple(map(int, output.split()))


def test_a_change_in_an_imported_kernel_is_not_served_from_the_cache(tmp_path):
    folder, cache = copy_of_the_packages(tmp_path), tmp_path / "cache"
    assert [run(folder, cache), run(folder, cache)] == [(6, 0), (6, 1)]
    kernel = folder / "verify/kernels/pairs.py"
    kernel.write_text(kernel.read_text().replace("return carried | ", "return 1 << 9 | "))
    assert run(folder, cache) == (1, 0)


def test_kernels_run_with_nowhere_to_write(tmp_path):
    folder = copy_of_the_packages(tmp_path)
    (tmp_path / "file").touch()
    before = set(folder.rglob("*"))
    assert run(folder, tmp_path / "file" / "cache") == (6, 0)
    assert set(folder.rglob("*")) == before
