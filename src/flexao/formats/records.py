"""Texts that come as one column of a table, or one field of JSON Lines."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from flexao.errors import FlexaoError
from flexao.formats.delimited import find_name, missing_column, parse_delimited
from flexao.formats.json_lines import parse_json_lines


class Record(NamedTuple):
    line: int
    text: str
    fields: dict[str, Any]
    """The other columns."""


def read_records(
    lines: Iterable[str], source: str, is_json: bool, column: str | None
) -> Iterator[Record]:
    """Without a `column`, the error lists those there are."""
    rows: Iterable[tuple[int, dict[str, Any]]]
    rows = parse_json_lines(lines, source) if is_json else parse_delimited(lines, source, column)
    for line, fields in rows:
        name = None if column is None else find_name(list(fields), column)
        if name is None:
            raise FlexaoError(missing_column(column, fields), source, line)
        text = fields.pop(name)
        if isinstance(text, list | dict | bool):
            raise FlexaoError(f"{name!r} must hold a string, not {str(text)[:40]}", source, line)
        yield Record(line, "" if text is None else str(text), fields)
