"""Corpora with a word a line and its labels in columns."""

import re
from collections.abc import Iterable, Iterator, Sequence

from flexao.errors import FlexaoError
from flexao.formats.gold_words import ROLES, GoldWord, gold_reading, group_sentences, role_of
from flexao.words import Sentence

_BOUNDARY = re.compile(r"</?[A-Za-z?][^<>\t]*>|# [^\t]*=.*|-DOCSTART-.*|")
_EXAMPLE = 'as in columns = ["form", "lemma", "tag"]'


def split_row(line: str, delimiter: str | None) -> list[str]:
    """No cells for a blank line, a `# key = value` comment or markup such as `</s>`."""
    if _BOUNDARY.fullmatch(line.strip()):
        return []
    if delimiter is None:
        return line.split()
    # Split by hand, as a word that is a quotation mark is seldom quoted.
    pattern = rf'("(?:[^"\t]|"")+"|[^{delimiter}]*){delimiter}'
    cells = [_unquote(cell.strip()) for cell in re.findall(pattern, line.rstrip() + delimiter)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _unquote(cell: str) -> str:
    return cell[1:-1].replace('""', '"') if re.fullmatch(r'"([^"]|"")+"', cell) else cell


def sample_rows(sample: Sequence[str]) -> tuple[list[list[str]], str | None]:
    """The rows of the first lines, and what separates their cells; None is any white space."""
    filled = [line.strip() for line in sample if line.strip()]
    shares = {"\t": 0.0, ";": 0.9, ",": 0.9}
    found = (m for m, share in shares.items() if sum(m in x for x in filled) > share * len(filled))
    delimiter = next(found, None)
    return [row for line in sample if (row := split_row(line, delimiter))], delimiter


def parse_vertical(
    lines: Iterable[str], source: str, sample: Sequence[str], columns: Sequence[str]
) -> Iterator[Sentence]:
    rows, delimiter = sample_rows(sample)
    header = next((row for row in rows[:5] if {"form", "tag"} <= set(map(role_of, row))), None)
    for name in columns:
        if not role_of(name) and name not in ("_", "id"):
            raise FlexaoError(f"unknown column {name!r}: use {', '.join(ROLES)} or _", source)
    named = columns or header
    places = _named_places(named) if named else _guess_places(rows)
    if not {"form", "tag"} <= places.keys():
        raise FlexaoError(f"say which columns hold the form and the tag, {_EXAMPLE}", source)
    width = 1 + max(places.values())
    usual = max(_usual_width(rows), len(named or ()))

    def words() -> Iterator[GoldWord | None]:
        in_body = header is None
        for number, line in enumerate(lines, 1):
            row = split_row(line, delimiter)
            if not row or not in_body or row == header:
                in_body = in_body or row == header
                yield None
                continue
            try:
                if len(row) < width or len(row) > usual or (not delimiter and len(row) < usual):
                    raise ValueError(f"expected {max(width, usual)} columns, found {len(row)}")
                cells = {role: row[place] for role, place in places.items()}
                if not (form := cells.pop("form")):
                    raise ValueError("the word is missing")
                yield GoldWord(form, gold_reading(**cells), number)
            except ValueError as error:
                raise FlexaoError(str(error), source, number) from None

    unmarked = all(split_row(line, delimiter) for line in "".join(sample).strip().split("\n"))
    return group_sentences(words(), source, end_at_stops=unmarked)


def _usual_width(rows: Sequence[Sequence[str]]) -> int:
    """Taken high, as a last column may often be empty."""
    return sorted(map(len, rows))[(len(rows) - 1) * 3 // 4] if rows else 0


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
    width = _usual_width(rows)
    rows = [row for row in rows if len(row) >= width]
    places: dict[str, int] = {}
    for place in range(width):
        cells = [row[place] for row in rows]
        numbering = r"[0-9]*|_" if places else r"\S*[0-9]|_?"
        if all(re.fullmatch(numbering, cell) for cell in cells):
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
    if "lemma" in places:  # Of the two, forms have more capitals and more variety.
        pair = sorted((places["form"], places["lemma"]), key=lambda place: -_variety(rows, place))
        places["form"], places["lemma"] = pair
    return places


def _variety(rows: Sequence[Sequence[str]], place: int) -> int:
    cells = [row[place] for row in rows]
    return len(set(cells)) + sum(cell.istitle() for cell in cells)
