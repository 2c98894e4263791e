import math
import random
import signal
import subprocess
import time

import psutil

from tests.support import COMMAND


def seconds(function, *arguments):
    start = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - start


def random_pairs(n, count, letters="01"):
    """Draw uniformly from the ordered pairs of permutations of each other."""
    rng, found = random.Random(n), []
    while len(found) < count:
        u, v = ("".join(rng.choices(letters, k=n)) for _ in range(2))
        if sorted(u) == sorted(v):
            found.append((u, v))
    return found


def shuffled_pair(n, letters="01", seed=0):
    rng = random.Random(seed)
    u = rng.choices(letters, k=n)
    return "".join(u), "".join(rng.sample(u, n))


def random_triple(n, seed):
    rng = random.Random(seed)
    u = rng.choices("01", k=n)
    return ["".join(rng.sample(u, n)) for _ in range(3)]


def peak_megabytes(*arguments, interrupt_after=None, status=(0,)):
    """Run a command, and return the peak of the memory of all its processes together.

    Pages that processes share are counted once (the proportional set size).
    """
    run, peak = psutil.Popen([*COMMAND, *map(str, arguments)], stdout=subprocess.DEVNULL), 0
    end = time.monotonic() + (interrupt_after or math.inf)
    while run.poll() is None:
        if time.monotonic() > end:
            run.send_signal(signal.SIGINT)
            end = math.inf
        try:
            peak = max(peak, sum(p.memory_full_info().pss for p in [run, *run.children(True)]))
        except psutil.Error:
            continue
        time.sleep(0.05)
    assert run.returncode in ((3,) if interrupt_after else status)
    return peak / 1e6
