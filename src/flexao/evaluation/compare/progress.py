"""Progress on standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout


class Steps:
    """A line for each run. Systems draw their own bars under it, so it holds no live display."""

    def __init__(self, total: int) -> None:
        self._total, self._done = total, 0

    def _announce(self, text: str) -> None:
        self._done += 1
        print(f"[{self._done}/{self._total}] {text}", file=sys.stderr, flush=True)

    def cached(self, name: str) -> None:
        self._announce(f"{name}: cached")

    @contextmanager
    def running(self, name: str) -> Iterator[None]:
        self._announce(f"{name}: running")
        started = time.monotonic()
        with redirect_stdout(sys.stderr):
            yield
        print(f"    done in {time.monotonic() - started:.1f} s", file=sys.stderr, flush=True)
