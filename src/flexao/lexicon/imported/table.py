"""Our own table: FORM LEMMA UPOS, then features and `replace` where wanted."""

import csv
import re
from collections.abc import Sequence

from flexao.errors import FlexaoError
from flexao.lexicon.imported.completion import forms_of
from flexao.lexicon.imported.entries import Entry, Label, Unusable
from flexao.lexicon.imported.table_labels import table_label
from flexao.words.gold import INFLECTION
from flexao.words.normal import normal_form
from flexao.words.reading import UD_CATEGORIES, VERBS

VERSION = 1
_DECLARATION = re.compile(r"#\s*flexao lexicon (\d{1,9})\b")
_REQUIRED = (("form", "forma"), ("lemma", "lema"), ("upos", "categoria"))
_OPTIONAL = ("tag", "feats", "action", "case", "degree")


def _splittings(line: str) -> list[list[str]]:
    """The ways the line could have been typed or exported, the likeliest first."""
    if "\t" in line and '"' not in line:
        return [line.split("\t"), line.split()]
    try:
        quoted = [next(csv.reader([line], delimiter=d, skipinitialspace=True)) for d in "\t;,"]
    except csv.Error:
        quoted = []
    # A lone quotation mark is a word, not the start of a quoted cell.
    return [*quoted, line.split("\t"), line.split()]


def _whole_paradigm(lemma: str, label: Label) -> list[Entry]:
    if not (forms := forms_of(normal_form(lemma))):
        raise Unusable("* stands for all the forms of a verb, and this is no infinitive", lemma)
    others = dict(label.feats.updated(**dict.fromkeys(INFLECTION)).items())
    return [
        (form, lemma, [label._replace(feats=feats.updated(**others))]) for form, feats, _ in forms
    ]


class Table:
    name = "flexao's table"

    def __init__(self) -> None:
        self._order: list[int] = []

    def _is_header(self, cells: list[str]) -> bool:
        names = [cell.lower().lstrip("# ") for cell in cells]
        order = [i for either in _REQUIRED for i, name in enumerate(names) if name in either]
        if len(order) != len(_REQUIRED) or not any(name in names for name in _REQUIRED[2]):
            return False
        self._order = order + [i for i, name in enumerate(names) if name in _OPTIONAL]
        return True

    def _arranged(self, cells: list[str]) -> list[str]:
        return [cells[i] if i < len(cells) else "" for i in self._order] or cells

    def _row(self, line: str) -> list[str] | None:
        """None for a header or an empty row."""
        rows = []
        for splitting in _splittings(line):
            cells = [cell.strip() for cell in splitting]
            row = self._arranged(cells)
            if len(row) >= 3 and row[2].upper() in UD_CATEGORIES:
                return row
            if not any(cells) or self._is_header(cells):
                return None
            if len(cells) >= 3:
                rows.append(row)
        if not rows:
            raise Unusable("fewer than the three columns FORM, LEMMA and UPOS")
        return rows[0]

    def entries(self, line: str) -> Sequence[Entry]:
        if (declared := _DECLARATION.match(line)) and int(declared[1]) > VERSION:
            raise FlexaoError(f"a table of version {declared[1]} needs a newer flexao")
        if line.startswith(("# ", "##", "sep=")):
            return ()
        try:
            if (row := self._row(line)) is None:
                return ()
            form, lemma, upos, *columns = row
            label = table_label(upos, tuple(columns))
        except Unusable:
            if line[0] == "#":  # a comment after all, not a hashtag
                return ()
            raise
        if not form or not lemma:
            raise Unusable("no form, or no lemma")
        if form == "*" and label.upos in VERBS:
            return _whole_paradigm(lemma, label)
        return [(form, lemma, [label])]
