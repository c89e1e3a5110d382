"""Texts that come as one column of a table, or one field of JSON."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from flexao.errors import FlexaoError
from flexao.formats.binaries import NotText
from flexao.formats.byte_chunks import read_chunks, source_name
from flexao.formats.decoding import decode, read_whole, split_lines
from flexao.formats.delimited import NoColumn, find_name, parse_delimited
from flexao.formats.detection import binary_format
from flexao.formats.files import format_suffix
from flexao.formats.json_lines import parse_json_lines

_MOST_WITHOUT_COLUMN = 10_000
"""Records held back at the start, so that a misspelt column is refused before any output."""


class Record(NamedTuple):
    line: int
    text: str
    fields: dict[str, Any]
    """The other columns."""


def read_rows(
    path: Path | None, encoding: str | None, column: str
) -> Iterator[tuple[int, dict[str, str]]]:
    """The rows of CSV, TSV or a workbook, below the header that names `column`."""
    source, chunks = source_name(path), read_chunks(path)
    head = next(chunks, b"")
    chunks = chain([head], chunks)
    if binary_format(head, format_suffix(path)) in ("zip", "sheet"):
        from flexao.formats.documents.sheet import sheet_rows

        return sheet_rows(b"".join(read_whole(chunks, source)), source, column)
    return parse_delimited(split_lines(decode(chunks, source, encoding), source), source, column)


def read_records(
    lines: Iterable[str], source: str, is_json: bool, column: str | None
) -> Iterator[Record]:
    rows = parse_json_lines(lines, source) if is_json else parse_delimited(lines, source, column)
    return records_of(rows, source, column)


def records_of(
    rows: Iterable[tuple[int, Any]], source: str, column: str | None
) -> Iterator[Record]:
    """A row without the column has no text. If no row has it, the error lists those there are."""
    held: list[Record] = []
    names: dict[str, None] = {}
    found, first = False, None
    for line, row in rows:
        if isinstance(row, str | None):  # An array of strings needs no column.
            texts: list[tuple[Any, dict[str, Any]]] = [(row, {})]
        elif not isinstance(row, dict):
            raise NotText("expected a JSON object", source, line)
        elif column is None:
            raise NoColumn(column, dict.fromkeys(_paths(row)), source, line)
        else:
            texts = list(_texts(row, column))
        if not texts:
            held.append(Record(line, "", row))
            if not found:
                first = first or line
                names.update(dict.fromkeys(_paths(row) if len(names) < 30 else ()))
        found = found or bool(texts)
        if found or len(held) >= _MOST_WITHOUT_COLUMN:
            yield from held
            held.clear()
        for text, fields in texts:
            if isinstance(text, list | dict | bool):
                cause = f"{column!r} must hold a string, not {str(text)[:40]}"
                raise FlexaoError(cause, source, line)
            yield Record(line, "" if text is None else str(text), fields)
    if first and not found:
        raise NoColumn(column, names, source, first)


def _texts(row: dict[str, Any], path: str) -> Iterator[tuple[Any, dict[str, Any]]]:
    """Each value at a dotted path, with the fields beside the way to it. Lists are gone through."""
    if (name := find_name(list(row), path)) is not None:
        yield row[name], {key: value for key, value in row.items() if key != name}
        return
    for dot in (index for index, character in enumerate(path) if character == "."):
        if (name := find_name(list(row), path[:dot])) is None:
            continue
        inner, rest = row[name], path[dot + 1 :]
        outer = {key: value for key, value in row.items() if key != name}
        if isinstance(inner, list) and rest.partition(".")[0].isdecimal():
            inner = {str(index): item for index, item in enumerate(inner)}
        for item in inner if isinstance(inner, list) else [inner]:
            for text, fields in _texts(item, rest) if isinstance(item, dict) else ():
                yield text, outer | {f"{name}.{key}": value for key, value in fields.items()}
        return


def _paths(row: dict[str, Any], depth: int = 3) -> Iterator[str]:
    for name, value in row.items():
        inner = value[0] if isinstance(value, list) and value else value
        if isinstance(inner, dict) and inner and depth:
            yield from (f"{name}.{path}" for path in _paths(inner, depth - 1))
        else:
            yield name
