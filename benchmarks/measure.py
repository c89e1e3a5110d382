"""Running a command on a given number of cores, and timing it from outside."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from typing import NamedTuple

_POOLS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS")
os.environ.update(dict.fromkeys(_POOLS, "1"))
FLEXAO = (sys.executable, "-m", "flexao")


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    """The peak resident memory of its largest process."""


def measure(command: Sequence[object], cores: int = 1) -> Cost:
    """Linux only. The output is produced in full, and thrown away."""
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    started = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, command)),
        stdout=subprocess.DEVNULL,
        preexec_fn=lambda: os.sched_setaffinity(0, allowed),
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {process.args}")
    return Cost(time.perf_counter() - started, usage.ru_maxrss / 1024)


def median_cost(command: Sequence[object], cores: int, repeats: int) -> Cost:
    return sorted(measure(command, cores) for _ in range(repeats))[repeats // 2]
