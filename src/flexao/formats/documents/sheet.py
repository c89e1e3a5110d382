"""Rows of Excel and OpenDocument workbooks, and of Parquet files."""

import datetime
import io
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from flexao.errors import FlexaoError, require_extra
from flexao.formats.delimited import LINES_ABOVE_HEADER, Header, NoColumn, named_cells
from flexao.formats.documents.containers import Archive
from flexao.formats.limits import MAX_SHEET_CELLS

_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d{1,12})["'][^<>]*(?<!/)>""")


def sheet_rows(
    data: bytes, source: str, column: str | None
) -> Iterator[tuple[int, dict[str, str]]]:
    """The filled rows of each visible sheet that has `column`, with their numbers."""
    found, names = False, []
    for table in _sheets(data, source):
        rows = enumerate(([_cell_text(value) for value in row] for row in table), 1)
        filled = ((number, cells) for number, cells in rows if any(map(str.strip, cells)))
        search = Header(column)
        above = (cells for _, cells in islice(filled, LINES_ABOVE_HEADER))
        if header := next((cells for cells in above if search.among([cells])), None):
            found, cells_of = True, named_cells(header)
            yield from ((number, cells_of(cells)) for number, cells in filled if cells != header)
        names += search.names
    if names and not found:
        raise NoColumn(column, dict.fromkeys(names), source)


def _sheets(data: bytes, source: str) -> Iterator[list[list[Any]]]:
    require_extra("documents", f"{source}: reading a workbook", "python_calamine")
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    if data.startswith(b"PK"):
        _check_size(Archive(data, source))
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for sheet in workbook.sheets_metadata:
            if sheet.visible == SheetVisibleEnum.Visible:
                yield workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
    except (KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:  # A panic in the library's Rust is no Exception.
        raise FlexaoError(f"the workbook cannot be read: {error}", source) from None


def _check_size(archive: Archive) -> None:
    """The library lays out a whole rectangle of cells, and ends the process if memory runs out."""
    for name in archive.names:
        if name.lower().endswith((".xml", ".rels")):
            width, height = b"", 0
            for cell in _CELL.finditer(archive.read(name.replace("\\", "/"))):
                if (len(cell[1]), cell[1]) > (len(width), width):
                    width = cell[1]
                height = max(height, int(cell[2]))
            columns = sum(26**i * (letter - 64) for i, letter in enumerate(width.upper()[:-9:-1]))
            if columns * height > MAX_SHEET_CELLS:
                cause = f"a sheet spans more than the limit of {MAX_SHEET_CELLS:,} cells"
                raise FlexaoError(cause, archive.source)


def _cell_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    return str(value).replace("_x000D_", "")


def parquet_rows(data: bytes | Path, source: str) -> Iterator[tuple[int, dict[str, Any]]]:
    require_extra("documents", f"{source}: reading Parquet", "pyarrow")
    import pyarrow
    from pyarrow import parquet

    try:
        with data.open("rb") if isinstance(data, Path) else io.BytesIO(data) as stream:
            batches = parquet.ParquetFile(stream).iter_batches(batch_size=256, use_threads=False)
            yield from enumerate((_plain(row) for batch in batches for row in batch.to_pylist()), 1)
    except (pyarrow.ArrowException, OSError, ValueError, OverflowError) as error:
        raise FlexaoError(f"the Parquet file cannot be read: {error}", source) from None


def _plain(value: Any) -> Any:
    """As JSON could hold it."""
    if isinstance(value, dict):
        return {name: _plain(inner) for name, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(inner) for inner in value]
    if isinstance(value, bytes):
        return value.decode("utf-8", "backslashreplace")
    if isinstance(value, float) and value != value:
        return None
    return value if value is None or isinstance(value, str | int | float) else str(value)
