"""The bytes of a file or of standard input, decompressed, as they arrive."""

import io
import os
import select
import stat
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from importlib import import_module
from itertools import chain
from pathlib import Path
from typing import Any

from flexao.errors import FlexaoError

CHUNK_BYTES = 1 << 16
_PIPE_PATIENCE = 0.2
"""Seconds spent waiting for one chunk's worth of bytes."""
_TERMINAL_PATIENCE = 0.02
_MAGIC_BYTES = 10
_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\x00": "lzma"} | {
    b"BZh%d1AY&SY" % level: "bz2" for level in range(1, 10)
}


class Pacer:
    """Notices that a pipe or a person has stopped writing, so that results need not wait."""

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


def source_name(path: Path | None) -> str:
    return "standard input" if path is None else str(path)


def read_chunks(path: Path | None, pacer: Pacer | None = None) -> Iterator[bytes]:
    """Compression is told by content, so it works on pipes and on misnamed files."""
    with ExitStack() as stack:
        stored = _stored_chunks(_console(path) or stack.enter_context(_open(path)), pacer)
        head = b""
        for chunk in stored:
            head += chunk
            if len(head) >= _MAGIC_BYTES or head.endswith(b"\n"):
                break
        chunks = chain([head] if head else [], stored)
        module = next((name for key, name in _COMPRESSIONS.items() if head.startswith(key)), None)
        yield from _decompress(chunks, module, source_name(path)) if module else chunks


def _console(path: Path | None) -> Any:
    """On Windows, Python's own stream gives UTF-8, where the descriptor gives a DOS code page."""
    if path is None and sys.platform == "win32" and sys.stdin and sys.stdin.isatty():
        return getattr(sys.stdin.buffer, "raw", None)
    return None


def _open(path: Path | None) -> io.FileIO:
    try:
        if path is not None:
            return io.FileIO(path)
        if sys.stdin is None:
            raise FlexaoError("standard input is closed")
        return io.FileIO(sys.stdin.fileno(), closefd=False)
    except FileNotFoundError:
        raise FlexaoError("no such file", path) from None
    except IsADirectoryError:
        raise FlexaoError("this is a folder, not a file", source_name(path)) from None
    except OSError as error:
        raise FlexaoError(f"cannot be read: {error.strerror}", source_name(path)) from None


def _stored_chunks(stream: io.FileIO, pacer: Pacer | None) -> Iterator[bytes]:
    if pacer:
        pacer.opened(stream)
    while True:
        chunk = stream.read(CHUNK_BYTES)
        if chunk is None:  # A pipe that another program left in non-blocking mode.
            select.select([stream], [], [])
            continue
        if not chunk:
            return
        if pacer:
            pacer.read(len(chunk))
        yield chunk


class _ChunkReader(io.RawIOBase):
    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._rest = chunks, memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._rest = self._rest or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(self._rest))
        buffer[:size], self._rest = self._rest[:size], self._rest[size:]
        return size


def _decompress(chunks: Iterator[bytes], module: str, source: str) -> Iterator[bytes]:
    import lzma
    import zlib

    with import_module(module).open(_ChunkReader(chunks)) as stream:
        try:
            while chunk := stream.read1(CHUNK_BYTES):
                yield chunk
        except EOFError:
            raise FlexaoError("the compressed data is cut short", source) from None
        except (OSError, zlib.error, lzma.LZMAError) as error:
            if getattr(error, "errno", None):
                raise
            raise FlexaoError(f"the compressed data is damaged ({error})", source) from None
