"""Tables of figures, for the terminal and for Markdown."""

import re
import sys
from collections.abc import Iterable, Sequence
from typing import NamedTuple

Cell = str | int | float | None
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_MARKDOWN = re.compile(r"[\\`*|<>\[\]]|(?<!\w)_|_(?!\w)")
_UNWRAPPED = 10_000


class Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""

    def trimmed(self) -> "Table":
        """Without the columns that have no value in any row."""
        kept = [i for i in range(len(self.header)) if any(r[i] is not None for r in self.rows)]
        rows = [[row[i] for i in kept] for row in self.rows]
        return self._replace(header=[self.header[i] for i in kept], rows=rows)

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], int | float | Figure) for row in self.rows)


class Figure(str):
    """A cell that is text, but is aligned as a number: `+0.31*`."""


def shown(cell: Cell) -> str:
    if cell is None:
        return "-"
    if isinstance(cell, str):
        return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", cell)
    return f"{cell:,}" if isinstance(cell, int) else f"{cell:.2f}"


def print_text(text: str) -> None:
    """Spell out what the terminal's encoding lacks, and do not fail on it."""
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding), end="")


def print_tables(tables: Iterable[Table]) -> None:
    import rich.table
    from rich.console import Console
    from rich.text import Text

    # Wrapping in a narrow terminal is better than figures cut short.
    console = Console(width=_UNWRAPPED, file=sys.stdout)
    for number, table in enumerate(table for table in tables if table.rows):
        grid = rich.table.Table(box=None, pad_edge=False, header_style="underline")
        for column, name in enumerate(table.header):
            grid.add_column(Text(name), justify="right" if table.is_numeric(column) else "left")
        for row in table.rows:
            grid.add_row(*(Text(shown(cell)) for cell in row))
        with console.capture() as captured:
            console.print(Text("\n" * bool(number) + shown(table.title), style="bold"))
            console.print(grid)
            if table.note:
                console.print(Text(shown(table.note), style="dim"))
        print_text("".join(f"{line.rstrip()}\n" for line in captured.get().splitlines()))


def _escaped(cell: Cell) -> str:
    return _MARKDOWN.sub(r"\\\g<0>", shown(cell).strip())


def markdown(tables: Iterable[Table], opening: str = "") -> str:
    def line(cells: Iterable[Cell]) -> str:
        return "| " + " | ".join(map(_escaped, cells)) + " |"

    blocks = [_escaped(opening)]
    for table in (table for table in tables if table.rows):
        rule = ["--:" if table.is_numeric(i) else "---" for i in range(len(table.header))]
        grid = "\n".join(line(row) for row in (table.header, rule, *table.rows))
        blocks += [f"### {_escaped(table.title)}", grid, _escaped(table.note)]
    return "\n\n".join(block for block in blocks if block) + "\n"
