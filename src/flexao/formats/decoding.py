"""The one place that opens, decompresses and decodes what users give us."""

from collections.abc import Iterable, Iterator
from io import StringIO
from itertools import chain
from pathlib import Path
from typing import AnyStr

from flexao.errors import FlexaoError
from flexao.formats.binaries import NotText, describe_binary
from flexao.formats.byte_chunks import read_chunks, source_name
from flexao.formats.encodings import make_decoder
from flexao.formats.limits import MAX_DOCUMENT_BYTES, MAX_LINE_CHARACTERS

BYTE_ORDER_MARK = "\ufeff"


def read_lines(path: Path | None, encoding: str | None = None) -> Iterator[str]:
    """Lines that all end in "\\n", whatever they ended in. None is standard input."""
    return plain_lines(split_lines(read_pieces(path, encoding), source_name(path)))


def read_pieces(path: Path | None, encoding: str | None = None) -> Iterator[str]:
    """The text in pieces of bounded size, with its own line ends and no byte-order mark."""
    return decode(read_chunks(path), source_name(path), encoding)


def read_whole(parts: Iterable[AnyStr], source: str) -> list[AnyStr]:
    """For formats that cannot be streamed."""
    held, size = [], 0
    for part in parts:
        held.append(part)
        size += len(part)
        if size > MAX_DOCUMENT_BYTES:
            cause = f"a file of this format is read whole, up to {MAX_DOCUMENT_BYTES:,} bytes"
            raise FlexaoError(f"{cause}: split it", source)
    return held


def decode(chunks: Iterator[bytes], source: str, encoding: str | None = None) -> Iterator[str]:
    head = next(chunks, b"")
    if complaint := describe_binary(head, source):
        raise NotText(complaint, source)
    decoder = make_decoder(head, encoding)
    line, started = 1, False
    for chunk in chain([head], chunks, [b""]):
        try:
            piece = decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError as error:
            codec = error.encoding if error.encoding.startswith("utf") else "latin-1"
            before = error.object[: error.start].decode(codec, "replace")
            if "\0" in error.object.decode(codec, "replace"):
                raise NotText("this is binary data, not text", source) from None
            cause = (
                f"byte 0x{error.object[error.start]:02X} is not valid {encoding or error.encoding}:"
                " mend the file, or name its encoding with --encoding"
            )
            raise FlexaoError(cause, source, line + count_line_ends(before)) from None
        except UnicodeError as error:
            raise FlexaoError(f"not valid {encoding}: {error}", source, line) from None
        if "\0" in piece:
            line += count_line_ends(piece[: piece.index("\0")])
            raise NotText("this is binary data, not text (it holds a zero byte)", source, line)
        if piece and not started:
            piece, started = piece.lstrip(BYTE_ORDER_MARK), True
        if piece:
            line += piece.count("\n") or piece.count("\r", 0, -1)
            yield piece


def count_line_ends(text: str) -> int:
    ends = text.count("\n")
    return ends + text.count("\r") - text.count("\r\n") if "\r" in text else ends


def split_lines(pieces: Iterable[str], source: str) -> Iterator[str]:
    """Lines with their own ends. Unlike `str.splitlines`, only CR and LF end one."""
    held: list[str] = []
    size, number = 0, 1
    for piece in pieces:
        if held and held[-1].endswith("\r") and not piece.startswith("\n"):
            yield "".join(held)
            held, size, number = [], 0, number + 1
        lines = StringIO(piece, newline="").readlines()
        if not lines:
            continue
        if size + len(lines[0]) > MAX_LINE_CHARACTERS:
            cause = f"the line is longer than the limit of {MAX_LINE_CHARACTERS:,} characters"
            raise FlexaoError(cause, source, number)
        # A final CR waits, as its LF may open the next piece.
        unfinished = "" if lines[-1].endswith("\n") else lines.pop()
        if lines:
            lines[0] = "".join([*held, lines[0]])
            held, size, number = [], 0, number + len(lines)
            yield from lines
        if unfinished:
            held.append(unfinished)
            size += len(unfinished)
    if held:
        yield "".join(held)


def plain_lines(lines: Iterable[str]) -> Iterator[str]:
    """With "\\n" ends, and without the marks that joining files leaves at the start of lines."""
    for line in lines:
        if line[-1] != "\n" or "\r" in line:
            line = line.rstrip("\r\n\x1a") + "\n"
        yield line.lstrip(BYTE_ORDER_MARK) if line[0] == BYTE_ORDER_MARK else line
