"""Rows under a header, as TSV, CSV, JSON Lines, xlsx or Parquet. Text stays text in each."""

import io
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from flexao.errors import FlexaoError, require_extra
from flexao.formats.jsonl_writer import json_line
from flexao.formats.tsv_writer import EXCEL_UTF8_MARK, cell, csv_cell
from flexao.formats.writer import Output, encode, visible

Row = Sequence[str | int | float | None]
BINARY = {"xlsx": "xlsxwriter", "parquet": "pyarrow"}
"""Each format, and the library that writes it."""
EXCEL_ROWS, EXCEL_COLUMNS, EXCEL_CELL = 1_048_576, 16_384, 32_767
_GROUP_ROWS, _GROUP_CHARACTERS = 100_000, 16_000_000


class Sheet:
    def __init__(self, output: Output, columns: Mapping[str, type]) -> None:
        self._output, self._columns = output, columns

    def add(self, rows: Iterable[Row]) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        pass

    def close(self) -> None:
        """Called last, even after a failure."""


def write_all(output: Output, texts: Iterable[str]) -> None:
    """A megabyte at a time, however many there are."""
    held = bytearray()
    for text in texts:
        held += encode(visible(text, keep_layout=True) if output.width else text)
        if len(held) > 1 << 20:
            output.write(bytes(held))
            held.clear()
    output.write(bytes(held))


def check_sheet(name: str, output: Output) -> None:
    """Fail before the work is done, if it could not be written."""
    if name in BINARY:
        require_extra("documents", f"writing {name}", BINARY[name])
        if output.width:
            raise FlexaoError(f"{name} is not for a terminal: name a file with -o")


@contextmanager
def open_sheet(name: str, output: Output, columns: Mapping[str, type]) -> Iterator[Sheet]:
    """Each column holds `str`, `int` or `float`. None is an empty cell."""
    check_sheet(name, output)
    kinds = {"tsv": _Tsv, "csv": _Csv, "jsonl": _JsonLines, "xlsx": _Xlsx, "parquet": _Parquet}
    sheet = kinds[name](output, columns)
    try:
        yield sheet
        sheet.finish()
    finally:
        sheet.close()


class _Tsv(Sheet):
    delimiter, cell = "\t", staticmethod(cell)

    def __init__(self, output: Output, columns: Mapping[str, type]) -> None:
        super().__init__(output, columns)
        write_all(output, [EXCEL_UTF8_MARK, self._line(list(columns))])

    def add(self, rows: Iterable[Row]) -> None:
        write_all(self._output, map(self._line, rows))

    def _line(self, row: Row) -> str:
        cells = ["" if v is None else self.cell(v) if isinstance(v, str) else str(v) for v in row]
        return self.delimiter.join(cells) + "\n"


class _Csv(_Tsv):
    delimiter, cell = ",", staticmethod(csv_cell)


class _JsonLines(Sheet):
    def add(self, rows: Iterable[Row]) -> None:
        records = (dict(zip(self._columns, row, strict=True)) for row in rows)
        write_all(self._output, map(json_line, records))


class _Stream(io.RawIOBase):
    """The output as a file that cannot seek, which both zip and Parquet can do with."""

    def __init__(self, write: Callable[[bytes], object]) -> None:
        self._write = write

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self._write(data := bytes(data))
        return len(data)

    def drop_the_rest(self) -> None:
        self._write = len


def _encodable(text: str) -> str:
    return text if text.isprintable() else encode(text).decode()


class _Xlsx(Sheet):
    """Rows wait on disk. Those past Excel's limit go on in another worksheet."""

    def __init__(self, output: Output, columns: Mapping[str, type]) -> None:
        from xlsxwriter import Workbook

        super().__init__(output, columns)
        if len(columns) > EXCEL_COLUMNS:
            raise FlexaoError(f"Excel takes {EXCEL_COLUMNS:,} columns: choose some with --carry")
        self._folder = tempfile.TemporaryDirectory(prefix="flexao-", ignore_cleanup_errors=True)
        options = {"constant_memory": True, "tmpdir": self._folder.name, "use_zip64": True}
        self._book = Workbook(_Stream(output.write), options)
        self._bold = self._book.add_format({"bold": True})
        # With the text format, a cell stays text even after someone edits it.
        self._text = self._book.add_format({"num_format": "@"})
        self._cut = 0
        self._begin_worksheet()

    def add(self, rows: Iterable[Row]) -> None:
        for row in rows:
            if self._row == EXCEL_ROWS - 1:
                self._end_worksheet()
                self._begin_worksheet()
            self._row += 1
            for column, value in enumerate(row):
                if value and isinstance(value, str):
                    # Excel shows a long cell in the text format as ####.
                    self._write_text(column, value, self._text if len(value) < 256 else None)
                elif value or value == 0:
                    self._sheet.write_number(self._row, column, value)

    def finish(self) -> None:
        from xlsxwriter.exceptions import FileCreateError

        self._end_worksheet()
        try:
            self._book.close()
        except FileCreateError as error:
            raise error.args[0] from None
        if (count := len(self._book.worksheets())) > 1:
            _note(f"Excel takes {EXCEL_ROWS:,} rows a worksheet, so there are {count} worksheets")
        if self._cut:
            _note(
                f"{self._cut:,} cells were cut at Excel's limit of {EXCEL_CELL:,} characters"
                " and end in …; csv, jsonl and parquet keep them whole"
            )

    def close(self) -> None:
        for sheet in self._book.worksheets():
            sheet.row_data_fh.close()
        self._folder.cleanup()

    def _begin_worksheet(self) -> None:
        self._sheet, self._row = self._book.add_worksheet(), 0
        self._sheet.freeze_panes(1, 0)
        for column, name in enumerate(self._columns):
            wide = name in ("left", "right", "feats")
            self._sheet.set_column(column, column, 50 if wide else 13)
            self._write_text(column, name, self._bold)

    def _end_worksheet(self) -> None:
        self._sheet.autofilter(0, 0, self._row, len(self._columns) - 1)

    def _write_text(self, column: int, text: str, style: Any) -> None:
        text = _encodable(text)
        if len(text) > EXCEL_CELL // 2 and len(units := text.encode("utf-16-le")) > 2 * EXCEL_CELL:
            text = units[: 2 * EXCEL_CELL - 2].decode("utf-16-le", "ignore") + "…"
            self._cut += 1
        if text.startswith("<r>") and text.endswith("</r>"):  # xlsxwriter would take it for XML.
            self._sheet.write_rich_string(self._row, column, text[0], text[1], text[2:])
        else:
            self._sheet.write_string(self._row, column, text, style)


def _note(text: str) -> None:
    print(f"flexao: {text}", file=sys.stderr)


class _Parquet(Sheet):
    """Holds one row group at a time."""

    def __init__(self, output: Output, columns: Mapping[str, type]) -> None:
        import pyarrow as pa
        from pyarrow.parquet import ParquetWriter

        super().__init__(output, columns)
        types = {str: pa.string(), int: pa.int64(), float: pa.float64()}
        self._schema = pa.schema([(_encodable(n), types[kind]) for n, kind in columns.items()])
        self._stream = _Stream(output.write)
        self._file = ParquetWriter(self._stream, self._schema, compression="zstd")
        self._rows: list[Row] = []
        self._size = 0

    def add(self, rows: Iterable[Row]) -> None:
        for row in rows:
            self._rows.append(row)
            self._size += sum([len(value) for value in row if isinstance(value, str)])
            if len(self._rows) >= _GROUP_ROWS or self._size >= _GROUP_CHARACTERS:
                self._write_group()

    def finish(self) -> None:
        if self._rows:
            self._write_group()
        self._file.close()

    def close(self) -> None:
        self._stream.drop_the_rest()  # A footer would make a failed run look whole.
        self._file.close()

    def _write_group(self) -> None:
        import pyarrow as pa

        arrays = []
        for values, field in zip(zip(*self._rows, strict=True), self._schema, strict=True):
            try:
                arrays.append(pa.array(values, field.type))
            except UnicodeError:
                arrays.append(pa.array([v and _encodable(v) for v in values], field.type))
        self._file.write_table(pa.table(arrays, schema=self._schema))
        self._rows, self._size = [], 0
