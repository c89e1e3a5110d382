"""Where results go: standard output, or a file that appears whole or not at all."""

import shutil
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from flexao.atomic import atomic_file
from flexao.errors import FlexaoError

# The default levels of gzip and xz would take longer than the tagging.
_COMPRESSORS: dict[str, tuple[str, dict[str, int]]] = {
    ".gz": ("gzip", {"compresslevel": 5}),
    ".xz": ("lzma", {"preset": 1}),
    ".bz2": ("bz2", {}),
}


class Output(NamedTuple):
    write: Callable[[bytes], object]
    width: int | None
    """Of the terminal, if it is one."""


def encode(text: str) -> bytes:
    """Always UTF-8. A file name or a JSON escape may hold what no encoding can."""
    return text.encode("utf-8", "backslashreplace")


@contextmanager
def open_output(path: Path | None) -> Iterator[Output]:
    if path is None or str(path) in ("-", "/dev/stdout"):
        width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
        yield Output(_write_to_standard_output, width)
        return
    if path.is_dir():
        raise FlexaoError("--out needs a file, and this is a folder", path)
    module, level = _COMPRESSORS.get(path.suffix.lower(), ("io", {}))
    in_place = path.is_fifo() or path.is_char_device()
    with (
        _unwinding_when_terminated(),
        nullcontext(path) if in_place else atomic_file(path) as draft,
    ):
        try:
            stream = import_module(module).open(draft, "wb", **level)
        except OSError as error:
            raise FlexaoError(f"cannot be written: {error.strerror}", path) from None
        with stream:
            yield Output(stream.write, None)


@contextmanager
def _unwinding_when_terminated() -> Iterator[None]:
    """So that `kill` leaves no draft behind."""
    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def _write_to_standard_output(data: bytes) -> None:
    rest = memoryview(data)
    while rest:  # An unbuffered stream may take only part.
        rest = rest[sys.stdout.buffer.write(rest) or 0 :]
    sys.stdout.buffer.flush()
