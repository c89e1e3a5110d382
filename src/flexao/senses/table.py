"""The lexicon-grammar table: a row for each sense, with the constructions it allows."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from flexao.errors import FlexaoError
from flexao.formats.decoding import read_lines
from flexao.senses.tree import CLASSES

VERSION = 1
COMPLEMENTS = ("1", "2", "3")


def version_line(kind: str) -> str:
    return f"# flexao {kind} {VERSION}\n"


def check_version(line: str, kind: str, source: Path, number: int) -> None:
    """Refuse a comment that declares a later version. A file that declares none is version 1."""
    declared = re.match(rf'"?#\s*flexao {kind} (\d{{1,9}})\b', line)
    if declared and int(declared[1]) > VERSION:
        cause = f"format version {declared[1]} needs a newer flexao (this one reads {VERSION})"
        raise FlexaoError(cause, source, number)


_SLOTS = ("N0", *(f"{kind}{slot}" for slot in COMPLEMENTS for kind in ("Prep", "N")))
_NAMED = {name.lower(): name for name in ("lemma", "sense", "count", "example", "note", *_SLOTS)}
_CLASSES = {name.lower(): name for name in CLASSES}
_MARKS = {"+": True, "-": False, "−": False, "–": False, "—": False, "": False}


class Sense(NamedTuple):
    name: str
    properties: frozenset[str]
    """`vse` for a plus in that column; `N1=Hum` for a value in a slot's column."""
    example: str = ""
    occurrences: int = 0


Table = dict[str, list[Sense]]
"""Each lemma's senses, the commonest first."""


def read_table(path: Path) -> Table:
    table: Table = {}
    lines: dict[tuple[str, str], int] = {}
    for number, row in _rows(path):
        try:
            lemma, sense = _sense(row)
        except ValueError as error:
            raise FlexaoError(str(error), path, number) from None
        first = lines.setdefault((lemma, sense.name), number)
        if first != number:
            raise FlexaoError(f"{lemma} {sense.name} is already on line {first}", path, number)
        table.setdefault(lemma, []).append(sense)
    if not table:
        raise FlexaoError("the table has no senses", path)
    for senses in table.values():
        senses.sort(key=lambda sense: -sense.occurrences)
    return table


def format_table(table: Table) -> str:
    properties = {name for senses in table.values() for s in senses for name in s.properties}
    marked = sorted(name for name in properties if name.partition("=")[0] not in _SLOTS)
    text = io.StringIO()
    text.write(version_line("lexicon-grammar"))
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerow(["lemma", "sense", "count", *_SLOTS, *marked, "example"])
    for lemma in sorted(table):
        for sense in table[lemma]:
            pairs = [name.partition("=") for name in sorted(sense.properties)]
            slots = [", ".join(value for key, _, value in pairs if key == slot) for slot in _SLOTS]
            marks = ["+" if name in sense.properties else "-" for name in marked]
            writer.writerow([lemma, sense.name, sense.occurrences, *slots, *marks, sense.example])
    return text.getvalue()


def _rows(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    lines = (unicodedata.normalize("NFC", line) for line in read_lines(path))
    start, delimiter, header = _header(lines, path)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = start + 1
    try:
        for raw in reader:
            cells = [" ".join(cell.split()) for cell in raw]
            if any(cells) and not cells[0].startswith("#") and _names(cells) != header:
                cells += [""] * (len(header) - len(cells))
                if any(cell for i, cell in enumerate(cells) if i >= len(header) or not header[i]):
                    raise FlexaoError("a cell lies under no column name", path, number)
                yield number, dict(zip(header, cells, strict=False))
            number = start + reader.line_num + 1
    except csv.Error as error:
        cause = f'{error} (put a cell that starts with " in quotes, and double those inside it)'
        raise FlexaoError(cause.replace("\t", "\\t"), path, number) from None


def _header(lines: Iterator[str], path: Path) -> tuple[int, str, list[str]]:
    """Skip titles and comments up to the header, which also shows the delimiter."""
    for number, line in enumerate(lines, 1):
        check_version(line, "lexicon-grammar", path, number)
        for delimiter in "\t;,|":
            header = _names([cell.strip().strip('"') for cell in line.split(delimiter)])
            if {"lemma", "sense"} <= set(header):
                if twice := [name for name in header if name and header.count(name) > 1]:
                    raise FlexaoError(f"two columns are named {twice[0]!r}", path, number)
                return number, delimiter, header
    raise FlexaoError("no header line names the columns 'lemma' and 'sense'", path)


def _names(cells: list[str]) -> list[str]:
    return [_NAMED.get(cell.strip().lower(), cell.strip()) for cell in cells]


def _slot_value(column: str, typed: str) -> str:
    """As conditions spell it. A class of the user's own stays as typed."""
    plain = unicodedata.normalize("NFKC", typed).strip(" .").lower()
    if column.startswith("Prep") or plain.startswith("<"):
        return plain
    return _CLASSES.get(plain, typed.strip())


def _sense(row: dict[str, str]) -> tuple[str, Sense]:
    lemma, name, count = row["lemma"].lower(), row["sense"], row.get("count") or "0"
    if not lemma or not name:
        raise ValueError("a row needs both a lemma and a sense")
    if "|" in name:
        raise ValueError(f"the sense {name!r} holds '|', which MISC cannot")
    if not re.fullmatch(r"\d{1,15}([.,]0{1,2})?", count):
        raise ValueError(f"count must be a whole number in plain digits, not {count!r}")
    properties: set[str] = set()
    for column, cell in row.items():
        if column in _SLOTS:
            values = {
                _slot_value(column, value) for value in re.split("[,;]", cell)
            } - _MARKS.keys()
            properties.update(f"{column}={value}" for value in values)
        elif column not in _NAMED:
            if cell not in _MARKS:
                hint = "free text goes in a column named 'note'"
                raise ValueError(f"column {column!r} takes + or -, not {cell!r} ({hint})")
            if _MARKS[cell]:
                properties.add(column)
    occurrences = int(re.split("[.,]", count)[0])
    return lemma, Sense(name, frozenset(properties), row.get("example", ""), occurrences)
