"""Noticing that a pipe or a person has stopped writing, so that results need not wait for more."""

import io
import os
import select
import stat
import time
from collections.abc import Callable, Iterable, Iterator

from flexao.formats.byte_chunks import CHUNK_BYTES

_PIPE_PATIENCE = 0.2
"""Seconds spent waiting for one chunk's worth of bytes."""
_TERMINAL_PATIENCE = 0.02


class Pacer:
    """Watches one stream being read."""

    def __init__(self, on_read: Callable[[int], None]) -> None:
        self.typed = False
        self._on_read = on_read
        self._pipe: io.FileIO | None = None
        self._waited, self._received = 0.0, 0

    def opened(self, stream: io.FileIO) -> None:
        self.typed = stream.isatty()
        self._pipe = None if stat.S_ISREG(os.fstat(stream.fileno()).st_mode) else stream

    def read(self, size: int) -> None:
        self._on_read(size)
        self._received += size
        if self._received >= CHUNK_BYTES:
            self._waited, self._received = 0.0, 0

    def with_pauses(self, pieces: Iterable[str]) -> Iterator[str]:
        """With an empty piece wherever the next one is late."""
        for piece in pieces:
            yield piece
            if self._pipe and not self._pipe.closed and self._is_late(self._pipe):
                self._waited, self._received = 0.0, 0
                yield ""

    def _is_late(self, pipe: io.FileIO) -> bool:
        patience = _TERMINAL_PATIENCE if self.typed else _PIPE_PATIENCE - self._waited
        start = time.monotonic()
        try:
            ready = select.select([pipe], [], [], max(0.0, patience))[0]
        except (OSError, ValueError):  # Windows can only wait on sockets.
            return self.typed
        self._waited += time.monotonic() - start
        return not ready
