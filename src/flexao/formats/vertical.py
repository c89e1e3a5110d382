"""Corpora with a word a line and its labels in columns."""

import re
from collections.abc import Iterable, Iterator, Sequence

from flexao.errors import FlexaoError
from flexao.formats.gold_words import ROLES, GoldWord, gold_reading, group_sentences, role_of
from flexao.words import Sentence

_BOUNDARY = re.compile(r"</?[A-Za-z?][^<>\t]*>|# [^\t]*=.*|-DOCSTART-.*|")
_EXAMPLE = 'as in columns = ["form", "lemma", "tag"]'


def split_row(line: str, tabs: bool) -> list[str]:
    """No cells for a blank line, a `# key = value` comment or markup such as `</s>`."""
    if _BOUNDARY.fullmatch(line.strip()):
        return []
    if not tabs:
        return line.split()
    return [_unquote(cell.strip()) for cell in line.rstrip().split("\t")]


def _unquote(cell: str) -> str:
    """Undo what a spreadsheet does to a cell that holds a quotation mark."""
    return cell[1:-1].replace('""', '"') if re.fullmatch(r'"([^"]|"")+"', cell) else cell


def sample_rows(sample: Sequence[str]) -> tuple[list[list[str]], bool]:
    """The rows of the first lines, and whether tabs separate their cells."""
    tabs = any("\t" in line.strip() for line in sample)
    return [row for line in sample if (row := split_row(line, tabs))], tabs


def parse_vertical(
    lines: Iterable[str], source: str, sample: Sequence[str], columns: Sequence[str]
) -> Iterator[Sentence]:
    rows, tabs = sample_rows(sample)
    header = next((row for row in rows[:5] if {"form", "tag"} <= set(map(role_of, row))), None)
    for name in columns:
        if not role_of(name) and name not in ("_", "id"):
            raise FlexaoError(f"unknown column {name!r}: use {', '.join(ROLES)} or _", source)
    named = columns or header
    places = _named_places(named) if named else _guess_places(rows)
    if not {"form", "tag"} <= places.keys():
        raise FlexaoError(f"say which columns hold the form and the tag, {_EXAMPLE}", source)
    width = 1 + max(places.values())

    def words() -> Iterator[GoldWord | None]:
        in_body = header is None
        for number, line in enumerate(lines, 1):
            row = split_row(line, tabs)
            if not row or not in_body or row == header:
                in_body = in_body or row == header
                yield None
                continue
            try:
                if len(row) < width or (not tabs and len(row) != len(rows[0])):
                    raise ValueError(
                        f"expected {max(width, len(rows[0]))} columns, found {len(row)}"
                    )
                cells = {role: row[place] for role, place in places.items()}
                if not (form := cells.pop("form")):
                    raise ValueError("the word is missing")
                yield GoldWord(form, gold_reading(**cells), number)
            except ValueError as error:
                raise FlexaoError(str(error), source, number) from None

    unmarked = all(split_row(line, tabs) for line in "".join(sample).strip().split("\n"))
    return group_sentences(words(), source, end_at_stops=unmarked)


def _named_places(names: Sequence[str]) -> dict[str, int]:
    lowered = [name.strip().lower() for name in names]
    return {
        role: lowered.index(name)
        for role, known in ROLES.items()
        for name in reversed(known)
        if name in lowered
    }


def _guess_places(rows: Sequence[Sequence[str]]) -> dict[str, int]:
    """After any numbering comes the form. Lemmas resemble it, and features have `=`."""
    width = sorted(map(len, rows))[len(rows) // 2] if rows else 0
    rows = [row for row in rows if len(row) >= width]
    places: dict[str, int] = {}
    for place in range(width):
        cells = [row[place] for row in rows]
        if all(cell.isdecimal() or cell in ("_", "") for cell in cells):
            continue
        if "form" not in places:
            role = "form"
        elif all(cell in ("_", "") or re.match(r"[\w\[\]]{3,}=\w", cell) for cell in cells):
            role = "feats"
        else:
            pairs = [(row[places["form"]].lower(), row[place].lower()) for row in rows]
            alike = [form[:2] == cell[:2] for form, cell in pairs if len(form) > 2]
            role = "lemma" if sum(alike) > len(alike) / 2 else "tag"
        places.setdefault(role, place)
    return places
