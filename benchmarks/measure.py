"""Running commands on a given number of cores, and timing them from outside."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

_POOLS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS")
os.environ.update(dict.fromkeys(_POOLS, "1"))
# An installed package has its bytecode, and a pipeline buffers its output.
for _name in ("PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED"):
    os.environ.pop(_name, None)
FLEXAO = (sys.executable, "-m", "flexao")


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    """The peak resident memory of its largest process."""


def measure(command: Sequence[object], cores: int = 1) -> Cost:
    """Linux only. The output is produced in full, and thrown away."""
    allowed = sorted(os.sched_getaffinity(0))[-cores:]
    if len(allowed) < cores:
        sys.exit(f"this needs {cores} cores")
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


class Run(NamedTuple):
    command: Sequence[object]
    cores: int = 1


@dataclass
class Race:
    """Runs that are timed back to back, so that a slow spell of the machine slows them alike."""

    runs: Sequence[Run]
    share: float = 1
    """Of the time, against other races."""
    heats: list[list[Cost]] = field(default_factory=list)

    @property
    def spent(self) -> float:
        return sum(cost.seconds for heat in self.heats for cost in heat)

    def run_heat(self) -> None:
        order = -1 if len(self.heats) % 2 else 1
        self.heats.append([measure(*run) for run in self.runs[::order]][::order])

    def seconds(self, run: int) -> list[float]:
        return [heat[run].seconds for heat in self.heats]


def run_races(races: Sequence[Race], deadline: float) -> None:
    """Each once, and then in turn for as long as a heat ends before `time.monotonic()` is due."""
    for race in races:
        race.run_heat()
    while left := [r for r in races if time.monotonic() + r.spent / len(r.heats) < deadline]:
        min(left, key=lambda race: race.spent / race.share).run_heat()
