"""The inputs of a run, and how to read each."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from flexao.errors import FlexaoError
from flexao.formats import detection
from flexao.formats.binaries import NotText
from flexao.formats.byte_chunks import CHUNK_BYTES, Pacer, read_chunks, source_name
from flexao.formats.decoding import decode, read_whole, split_lines
from flexao.formats.files import format_suffix
from flexao.formats.writer import visible

if TYPE_CHECKING:
    from flexao.formats.records import Record
    from flexao.formats.text import Marks

_JSON_LINES_SUFFIXES = (".jsonl", ".ndjson")
_TABLE_SUFFIXES = (".csv", ".tsv")
_UNREADABLE = (".doc", ".ppt", ".pptx", ".odp")
"""These hold text that the user meant to have tagged, so leaving one out is a failure."""
_DOUBLE_ENCODED = (
    "it looks like UTF-8 that was encoded twice (Ã© for é), so accented words will be wrong:"
    " export it again, or undo that with iconv -f utf-8 -t cp1252"
)


def _print_note(note: str) -> None:
    print(visible(f"flexao: {note}"), file=sys.stderr)


@dataclass(frozen=True)
class Inputs:
    paths: Sequence[Path | None]
    """None is standard input."""
    several: bool = False
    kind: str | None = None
    """text, lines, words or conllu; None to detect it."""
    encoding: str | None = None
    column: str | None = None
    in_folders: frozenset[Path] = frozenset()
    """The paths that nobody named, which need not all be input."""
    note: Callable[[str], None] = _print_note
    skipped: list[str] = field(default_factory=list)
    failed: dict[str, None] = field(default_factory=dict)
    warned: set[tuple[str, str]] = field(default_factory=set)

    def warn(self, name: str, message: str) -> None:
        """Once for each file."""
        if (name, message) not in self.warned:
            self.warned.add((name, message))
            self.note(f"{name}: {message}")

    def skip(self, name: str, message: str) -> None:
        self.skipped.append(name)
        self.note(f"skipped {message}")

    def fail(self, name: str, message: str) -> None:
        self.failed[name] = None
        self.note(f"could not read {message}")

    @contextmanager
    def skipping(self, path: Path | None) -> Iterator[None]:
        """Around the reading of a file, which may show that a folder holds something else too."""
        try:
            yield
        except FlexaoError as error:
            from flexao.formats.delimited import NoColumn

            stray = isinstance(error, NotText | NoColumn) and format_suffix(path) not in _UNREADABLE
            if path not in self.in_folders or not stray:
                raise
            self.skip(str(path), str(error))

    def finish(self) -> None:
        """Count what was left out, and fail if a file did. Call it once the output is whole."""
        skipped = f"{_files(len(self.skipped))} skipped"
        if self.failed:
            names = ", ".join(list(self.failed)[:5]) + ", …" * (len(self.failed) > 5)
            failed = f"{_files(len(self.failed))} could not be read ({visible(names)})"
            raise FlexaoError(f"{skipped}, and {failed}" if self.skipped else failed)
        if self.skipped:
            self.note(skipped)


def _files(count: int) -> str:
    return f"{count} file{'s' * (count != 1)}"


class Source(NamedTuple):
    name: str
    kind: str
    pieces: Iterator[str]
    """An empty one marks a pause."""
    typed: bool = False
    records: "Callable[[Iterable[str]], Iterator[Record]] | None" = None
    """When the text is a column: finds it, given the pieces without their pauses."""
    marks: "Marks" = ()


def open_source(path: Path | None, inputs: Inputs, on_read: Callable[[int], None]) -> Source:
    name, suffix, kind = source_name(path), format_suffix(path), inputs.kind
    pacer = Pacer(on_read)
    chunks = read_chunks(path, pacer)
    start = next(chunks, b"")
    chunks = chain([start], chunks)
    if kind != "conllu" and (format := detection.binary_format(start, suffix)):
        if (
            format == "parquet"
            and path
            and path.is_file()
            and path.suffix.lower() == suffix == ".parquet"
        ):
            records = partial(_records, format, name, inputs, data=path)  # Of any size.
            return Source(name, kind or "text", iter(()), records=records)
        return _binary_source(format, b"".join(read_whole(chunks, name)), name, inputs)
    pieces = pacer.with_pauses(_checked(decode(chunks, name, inputs.encoding), name, inputs))
    head = _read_head(pieces, kind is None, pacer.typed)
    pieces = chain([head] if head else [], pieces)
    source = Source(name, kind or "text", pieces, pacer.typed)
    if inputs.column is None:
        if kind is not None:
            return source
        if suffix == ".conllu" or detection.looks_like_conllu(head):
            return source._replace(kind="conllu")
    container = _container(head, suffix)
    if container or inputs.column is not None:
        return source._replace(records=partial(_records, container or "delimited", name, inputs))
    if not pacer.typed and (format := detection.markup_format(head, suffix, name)):
        return _document_source(format, "".join(read_whole(pieces, name)), name, inputs)
    return source._replace(pieces=_mended(pieces, head, name, inputs))


def _container(head: str, suffix: str) -> str | None:
    start = head.lstrip()
    if suffix in _JSON_LINES_SUFFIXES and not start.startswith("["):
        return "jsonl"
    is_named = suffix in (".json", *_JSON_LINES_SUFFIXES) and start.startswith(("[", "{"))
    if is_named or detection.looks_like_json(head):
        line, ended, _ = start.partition("\n")
        is_whole = line.rstrip().endswith("}") if ended else suffix != ".json"
        return "jsonl" if start.startswith("{") and is_whole else "json"
    return "delimited" if suffix in _TABLE_SUFFIXES else None


def _binary_source(format: str, data: bytes, name: str, inputs: Inputs) -> Source:
    if format == "zip":
        from flexao.formats.documents.zip import zip_format

        format = zip_format(data, name)
    if format in ("sheet", "parquet"):
        records = partial(_records, format, name, inputs, data=data)
        return Source(name, inputs.kind or "text", iter(()), records=records)
    if inputs.column is not None:
        raise NotText("this is a document, which has no columns: leave out --column", name)
    return _document_source(format, data, name, inputs)


def _document_source(format: str, content: bytes | str, name: str, inputs: Inputs) -> Source:
    from flexao.formats.documents import read_document

    text = read_document(format, content, name, partial(inputs.warn, name))
    if not text:
        inputs.warn(name, "the document has no text")
    pieces: Iterator[str] = iter([str(text)] if text else [])
    if isinstance(content, bytes):
        pieces = _checked(pieces, name, inputs)
    return Source(name, inputs.kind or "text", pieces, marks=text.marks)


def _records(
    container: str, name: str, inputs: Inputs, pieces: Iterable[str], data: bytes | Path = b""
) -> "Iterator[Record]":
    from flexao.formats.json_lines import parse_json
    from flexao.formats.records import read_records, records_of

    column = inputs.column
    if container in ("delimited", "jsonl"):
        records = read_records(split_lines(pieces, name), name, container == "jsonl", column)
    elif container == "json":
        records = records_of(parse_json("".join(read_whole(pieces, name)), name), name, column)
    else:
        from flexao.formats.documents.sheet import parquet_rows, sheet_rows

        rows: Iterator[tuple[int, Any]]
        if container == "sheet" and isinstance(data, bytes):
            rows = sheet_rows(data, name, column)
        else:
            rows = parquet_rows(data, name)
        records = records_of(rows, name, column)
    has_text = False
    for record in records:
        has_text = has_text or bool(record.text.strip())
        if detection.is_double_encoded(record.text):  # JSON may hide it in escapes.
            inputs.warn(name, _DOUBLE_ENCODED)
        yield record
    if not has_text:
        inputs.warn(name, "no record had text" + (f" in {column!r}" if column else ""))


def _checked(pieces: Iterator[str], name: str, inputs: Inputs) -> Iterator[str]:
    for piece in pieces:
        if detection.is_double_encoded(piece):
            inputs.warn(name, _DOUBLE_ENCODED)
        yield piece


def _mended(pieces: Iterator[str], head: str, name: str, inputs: Inputs) -> Iterator[str]:
    accents, pages = detection.has_detached_accents(head), detection.has_page_breaks(head)
    if accents or pages:
        from flexao.formats.copied import attach_accents, join_pages, mended

        if accents:
            inputs.warn(name, "joined its detached accents to their letters (a˜ is ã)")
            pieces = mended(pieces, attach_accents)
        if pages:
            inputs.warn(name, "left out the page numbers and heads that cut its sentences")
            pieces = mended(pieces, join_pages)
    return pieces


def _read_head(pieces: Iterator[str], detecting: bool, typed: bool) -> str:
    """The first piece and, while it could be the start of another format, what follows."""
    head = ""
    for piece in filter(None, pieces):
        head += piece
        line = detection.first_content_line(head)
        if line:
            undecided = line.end() == len(head) and re.match(
                r'[0-9]+(-[0-9]*)?(\t|$)|\{"?\w*$', line[0]
            )
            # The first line of JSON or of subtitles, from a program that writes line by line.
            if not (undecided or typed) and len(head) < 20:
                undecided = re.fullmatch(r"[\[{\s]+|(1|WEBVTT)\s+", head)
        else:
            undecided = re.match(r"\s*(#( |$)|$)", head)
        if not (detecting and undecided) or len(head) >= CHUNK_BYTES:
            break
    return head
