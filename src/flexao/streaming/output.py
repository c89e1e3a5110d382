"""Where results go: standard output, or a file that appears whole or not at all."""

import shutil
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from importlib import import_module
from pathlib import Path
from typing import Any, BinaryIO

from flexao.atomic import atomic_file
from flexao.errors import FlexaoError
from flexao.formats.files import format_suffix
from flexao.formats.writer import Output, encode

__all__ = ["Output", "choose_format", "encode", "open_output"]

# The default levels of gzip and xz would take longer than the tagging.
_COMPRESSORS: dict[str, Callable[[BinaryIO], Any]] = {
    # Left to itself, gzip would store the draft's name, and `gunzip -N` restore it.
    ".gz": lambda file: import_module("gzip").GzipFile("", "wb", 5, file, mtime=0),
    ".xz": lambda file: import_module("lzma").open(file, "wb", preset=1),
    ".bz2": lambda file: import_module("bz2").open(file, "wb"),
}

_SAME_FORMAT = {"htm": "html", "ndjson": "jsonl", "vert": "vrt"}
_FORMAT_ENDINGS = (
    "conllu jsonl json tsv csv html vrt tagged xlsx parquet"
    " xml tei xls xlsm ods doc docx odt rtf pdf epub srt vtt arrow feather zip zst 7z tar"
)


def choose_format(asked: str | None, out: Path | None, offered: Iterable[str], default: str) -> str:
    """By `--output`, else by the ending of `--out`, which must not promise another format."""
    if asked:
        return str(asked)
    ending, names = format_suffix(out)[1:], list(map(str, offered))
    ending = _SAME_FORMAT.get(ending, ending)
    if ending in names:
        return ending
    if ending in _FORMAT_ENDINGS.split():
        endings = ", ".join(f".{name}" for name in names if name != "table")
        cause = f"this command does not write {ending}: end the name in {endings}, or use --output"
        raise FlexaoError(cause, out)
    return default


@contextmanager
def open_output(path: Path | None) -> Iterator[Output]:
    if path is None or str(path) in ("-", "/dev/stdout"):
        width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
        yield Output(_write_to_standard_output, width)
        return
    if path.is_dir():
        raise FlexaoError("--out needs a file, and this is a folder", path)
    compressing = _COMPRESSORS.get(path.suffix.lower(), nullcontext)
    in_place = path.is_fifo() or path.is_char_device()
    with (
        _unwinding_when_terminated(),
        nullcontext(path) if in_place else atomic_file(path) as draft,
    ):
        try:
            file = draft.open("wb")
        except OSError as error:
            raise FlexaoError(f"cannot be written: {error.strerror}", path) from None
        with file, compressing(file) as stream:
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
