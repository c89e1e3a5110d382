"""The inputs of a run, and how to read each."""

import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from flexao.errors import FlexaoError
from flexao.formats.binaries import NotText
from flexao.formats.byte_chunks import CHUNK_BYTES, source_name
from flexao.formats.decoding import read_pieces
from flexao.formats.detection import first_content_line, looks_like_conllu, looks_like_json_lines
from flexao.formats.files import files_below, format_suffix
from flexao.formats.writer import visible
from flexao.streaming.pauses import Pacer

_JSON_SUFFIXES = (".jsonl", ".ndjson")
_TABLE_SUFFIXES = (".csv", ".tsv")


@dataclass(frozen=True)
class Inputs:
    paths: Sequence[Path | None]
    """None is standard input."""
    several: bool = False
    kind: str | None = None
    """text, lines, words or conllu; None to detect it."""
    encoding: str | None = None
    column: str | None = None


class Source(NamedTuple):
    name: str
    kind: str
    container: str | None
    """`delimited` or `jsonl`, when the text is a column."""
    pieces: Iterator[str]
    """An empty one marks a pause."""
    typed: bool


def find_files(given: Sequence[Path], encoding: str | None, out: Path | None) -> list[Path | None]:
    """Checks each file before any output is written. `-` is standard input."""
    found: list[Path | None] = []
    for path in given:
        if str(path) == "-":
            found.append(None)
        elif path.is_dir():
            found += _text_files(path, encoding, out)
        else:
            if path.is_file() or not path.exists():  # A pipe can be read only once.
                next(read_pieces(path, encoding), None)
            if _is_output(path, out):
                raise FlexaoError("--out would overwrite this input", path)
            found.append(path)
    return found if given else [None]


def _is_output(path: Path, out: Path | None) -> bool:
    return out is not None and out.is_file() and path.samefile(out)


def _text_files(folder: Path, encoding: str | None, out: Path | None) -> list[Path]:
    found = []
    for path in files_below(folder):
        try:
            if _is_output(path, out):
                print(visible(f"flexao: skipped {path}: it is the output"), file=sys.stderr)
                continue
            next(read_pieces(path, encoding), None)
            found.append(path)
        except NotText as error:
            print(visible(f"flexao: skipped {error}"), file=sys.stderr)
    if not found:
        raise FlexaoError("this folder has no text files", folder)
    return found


def open_source(path: Path | None, inputs: Inputs, on_read: Callable[[int], None]) -> Source:
    pacer = Pacer(on_read)
    pieces = pacer.with_pauses(read_pieces(path, inputs.encoding, pacer))
    head = _read_head(pieces, detecting=inputs.kind is None)
    suffix, kind, container = format_suffix(path), inputs.kind, None
    is_json = suffix in _JSON_SUFFIXES or looks_like_json_lines(head)
    if inputs.column is not None or (kind is None and (is_json or suffix in _TABLE_SUFFIXES)):
        container = "jsonl" if is_json or suffix == ".json" else "delimited"
    if kind is None and inputs.column is None and (suffix == ".conllu" or looks_like_conllu(head)):
        kind, container = "conllu", None
    pieces = chain([head] if head else [], pieces)
    return Source(source_name(path), kind or "text", container, pieces, pacer.typed)


def _read_head(pieces: Iterator[str], detecting: bool) -> str:
    """The first piece and, while it could be the comments of CoNLL-U, what follows."""
    head = ""
    for piece in filter(None, pieces):
        head += piece
        line = first_content_line(head)
        if line:
            undecided = line.end() == len(head) and re.match(
                r'[0-9]+(-[0-9]*)?(\t|$)|\{"?\w*$', line[0]
            )
        else:
            undecided = re.match(r"\s*(#( |$)|$)", head)
        if not (detecting and undecided) or len(head) >= CHUNK_BYTES:
            break
    return head
