"""CSV and TSV in, with a header row."""

import csv
import re
import unicodedata
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from flexao.errors import FlexaoError
from flexao.formats.limits import MAX_LINE_CHARACTERS

_DELIMITERS = "\t,;|"
_NO_DELIMITER = "\x1f"
LINES_ABOVE_HEADER = 20
_MOST_HEADER_LINES = 200


def find_name(names: Sequence[str], wanted: str) -> str | None:
    """`wanted` among `names`, if need be despite case, padding and how accents are composed."""

    def plain(name: str) -> str:
        return " ".join(unicodedata.normalize("NFC", name).split()).casefold()

    if wanted in names:
        return wanted
    return next((name for name in names if plain(name) == plain(wanted)), None)


class NoColumn(FlexaoError):
    """The file is sound, but is not the table that was asked for."""

    def __init__(
        self, column: str | None, names: Iterable[str], source: str, line: int | None = None
    ) -> None:
        listed = ", ".join(repr(name[:40]) for name in islice(names, 30))
        cause = f"no column {column!r}: it has {listed}"
        if column is None:
            cause = f"name its text column with --column ({listed})"
            if not source.lower().endswith((".xlsx", ".xls", ".ods", ".parquet")):
                cause += ", or give --input text to tag it all"
        super().__init__(cause, source, line)


class Header:
    """Is shown a table's first rows, to find the one that names `column` under any title."""

    def __init__(self, column: str | None) -> None:
        self._column = column
        self.names: list[str] = []
        """Of the likeliest header so far."""

    def among(self, splits: Sequence[list[str]]) -> list[str] | None:
        """The first of these ways to split a row that names the column. The widest comes first."""
        filled = [name.strip() for name in splits[0] if name.strip()]
        # A row no wider than one above it is data that happens to spell the name.
        if self._column is not None and (len(filled) > len(self.names) or len(self.names) == 1):
            for header in splits:
                if find_name(_distinct(header), self._column):
                    return header
        if len(filled) > len(self.names) and len(self.names) < 2:
            self.names = filled
        return None


def named_cells(header: Sequence[str]) -> Callable[[list[str]], dict[str, str]]:
    """Pads a short row, and leaves out the empty cells of columns without a name."""
    names = _distinct(header)

    def cells_of(cells: list[str]) -> dict[str, str]:
        row = zip(names, header, cells + [""] * (len(header) - len(cells)), strict=False)
        return {name: cell for name, written, cell in row if written.strip() or cell}

    return cells_of


def parse_delimited(
    lines: Iterable[str], source: str, column: str | None
) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row that is not blank, with the line it starts on. Lines keep their own ends."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_CHARACTERS))
    feed = _Feed(iter(lines), source)
    if not (found := _find_header(feed, column)):
        return
    header, delimiter = found
    spaced = delimiter != "\t" and len(header) > 1 and all(name[:1] == " " for name in header[1:])
    cells_of = named_cells(header)
    while feed.start_row():
        number = feed.number
        cells = _next_row(feed, delimiter, len(header), spaced)
        if not any(map(str.strip, cells)) or cells == header:
            continue
        if any(map(str.strip, cells[len(header) :])):
            cause = f"{len(cells)} cells under {len(header)} column names: is a quote missing?"
            raise FlexaoError(cause, source, number)
        yield number, cells_of(cells)


class _Feed:
    """Lines for `csv.reader`, of which those of the current row can be put back."""

    def __init__(self, lines: Iterator[str], source: str) -> None:
        self.source, self.number = source, 1
        self.row: list[str] = []
        self._lines, self._size = lines, 0
        self._returned: deque[str] = deque()

    def start_row(self) -> bool:
        self.number += len(self.row)
        self.row, self._size = [], 0
        if not self._returned:
            self._returned.extend(line.lstrip("\ufeff\x1a") for line in islice(self._lines, 1))
        return bool(self._returned)

    def keep(self, lines: int) -> None:
        self._returned.extendleft(reversed(self.row[lines:]))
        del self.row[lines:]
        self._size = sum(map(len, self.row))

    def keep_first_line(self) -> str:
        self.keep(1)
        return self.row[0].rstrip("\r\n")

    def __iter__(self) -> "_Feed":
        return self

    def __next__(self) -> str:
        self.row.append(self._returned.popleft() if self._returned else next(self._lines))
        self._size += len(self.row[-1])
        if self._size > MAX_LINE_CHARACTERS:
            raise csv.Error(f"the row is over the limit of {MAX_LINE_CHARACTERS:,} characters")
        return self.row[-1]


def _find_header(feed: _Feed, column: str | None) -> tuple[list[str], str] | None:
    """The first row that names `column`, under any title or `sep=` line, and its delimiter."""
    search, rows = Header(column), 0
    while feed.start_row() and (rows := rows + 1) <= LINES_ABOVE_HEADER:
        line = next(feed).rstrip("\r\n")
        if re.fullmatch(r'"?sep=."?\W*', line):
            continue
        splits = [(*_header_row(feed, line, mark), mark) for mark in _DELIMITERS]
        splits.sort(
            key=lambda split: (split[1] < 2 or len(split[0]) < 2, -len(split[0]), -split[1])
        )
        header = search.among([cells for cells, _, _ in splits])
        cells, lines, delimiter = next((s for s in splits if s[0] is header), splits[0])
        list(islice(feed, max(1, lines)))
        if header:
            return cells, delimiter if len(cells) > 1 else _NO_DELIMITER
    if search.names:
        raise NoColumn(column, search.names, feed.source)
    return None


def _header_row(feed: _Feed, line: str, delimiter: str) -> tuple[list[str], int]:
    """The cells, and how many lines they take: 0 if the quotes make no sense. Reads nothing."""
    feed.keep(0)
    try:
        lines = islice(feed, _MOST_HEADER_LINES)
        cells = next(csv.reader(lines, delimiter=delimiter, strict=True), [])
        return cells, len(feed.row)
    except csv.Error:
        return next(csv.reader([line], delimiter=delimiter), []), 0
    finally:
        feed.keep(0)


def _distinct(header: Sequence[str]) -> list[str]:
    names: dict[str, None] = {}
    for place, written in enumerate(header, 1):
        name = re.sub(r"\s*[\r\n]\s*", " ", written.strip())
        name = name[1:-1] if len(name) > 2 and name[0] == name[-1] == '"' else name or "column"
        while name in names or name == "column" != written.strip():
            name = f"{name}_{place}"
        names[name] = None
    return list(names)


def _next_row(feed: _Feed, delimiter: str, width: int, spaced: bool) -> list[str]:
    """TSV is as often unquoted as quoted, so there a quote that makes no sense is just text."""
    may_be_unquoted = delimiter in ("\t", _NO_DELIMITER)
    try:
        cells = next(csv.reader(feed, delimiter=delimiter, strict=True, skipinitialspace=spaced))
    except csv.Error as error:
        if may_be_unquoted and len(feed.row[0]) <= MAX_LINE_CHARACTERS:
            return feed.keep_first_line().split(delimiter)
        reason = "a quote is never closed" if "end of data" in str(error) else str(error)
        raise FlexaoError(f"not valid CSV: {reason}", feed.source, feed.number) from None
    whole_rows = width > 1 and all(line.count("\t") == width - 1 for line in feed.row)
    if may_be_unquoted and whole_rows and (len(feed.row) > 1 or len(cells) != width):
        return feed.keep_first_line().split(delimiter)
    return cells
