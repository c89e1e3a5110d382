"""A progress bar on standard error."""

import os
import stat
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

_SECONDS_BETWEEN_DRAWINGS = 0.2


class ProgressBar:
    """Counts the bytes read. It draws from the caller's thread, so forking stays safe."""

    def __init__(self, paths: Sequence[Path | None], wanted: bool) -> None:
        self._paths, self._bytes, self._drawn = paths, 0, 0.0
        self._wanted = wanted and sys.stderr is not None and sys.stderr.isatty()
        self._display: Any = None

    def advance(self, size: int) -> None:
        self._bytes += size

    def draw(self) -> None:
        if not self._wanted or time.monotonic() - self._drawn < _SECONDS_BETWEEN_DRAWINGS:
            return
        if self._display is None:
            self._start()
        self._display.update(self._display.task_ids[0], completed=self._bytes, refresh=True)
        self._drawn = time.monotonic()

    def close(self) -> None:
        if self._display is not None:
            self._display.update(self._display.task_ids[0], completed=self._bytes)
            self._display.stop()

    def _start(self) -> None:
        from rich import progress
        from rich.console import Console

        self._display = progress.Progress(
            "tagging",
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.DownloadColumn(),
            progress.TimeRemainingColumn(),
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._display.add_task("", total=self._total())
        self._display.start()

    def _total(self) -> int | None:
        with suppress(OSError):
            facts = [path.stat() if path else os.fstat(0) for path in self._paths]
            if all(stat.S_ISREG(fact.st_mode) for fact in facts):
                return sum(fact.st_size for fact in facts)
        return None
