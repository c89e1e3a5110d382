"""Our own table: FORM LEMMA UPOS, then features and `replace` where wanted."""

import csv
import re
from collections.abc import Sequence
from functools import lru_cache

from flexao.errors import FlexaoError
from flexao.lexicon.imported.conventions import forms_of
from flexao.lexicon.imported.entries import Entry, Label, Unusable
from flexao.words.features import Features
from flexao.words.gold import INFLECTION
from flexao.words.normal import normal_form
from flexao.words.reading import CASES, DEGREES, UD_CATEGORIES, VERBS

_STRING_TAG = re.compile(r"(?=.*\.)[A-Z][a-z0-9.=]{10}")
_VALUE = re.compile(r"[A-Za-z0-9]+(,[A-Za-z0-9]+)*")
_CLOSED = {
    "Gender": ("Masc", "Fem"),
    "Number": ("Sing", "Plur"),
    "Person": ("1", "2", "3"),
    "Mood": ("Ind", "Sub", "Cnd", "Imp"),
    "Tense": ("Pres", "Past", "Imp", "Pqp", "Fut"),
    "VerbForm": ("Fin", "Inf", "Ger", "Part"),
    "ExtPos": UD_CATEGORIES,
}
_OPEN = (
    "Abbr", "Animacy", "Aspect", "Case", "Definite", "Degree", "Foreign", "NumForm", "NumType",
    "Polarity", "Polite", "Poss", "PronType", "Reflex", "Style", "Typo", "Voice",
)  # fmt: skip
VERSION = 1
_DECLARATION = re.compile(r"#\s*flexao lexicon (\d{1,9})\b")
_REQUIRED = (("form", "forma"), ("lemma", "lema"), ("upos", "categoria"))
_OPTIONAL = ("tag", "feats", "action", "case", "degree")


_NAMES = {name.lower(): name for name in (*_CLOSED, *_OPEN)}


def _features(text: str) -> dict[str, str]:
    values: dict[str, str] = {}
    for pair in filter(None, map(str.strip, text.split("|"))):
        written, _, value = map(str.strip, pair.partition("="))
        if written.lower() not in _NAMES or not _VALUE.fullmatch(value):
            raise Unusable("unknown feature", pair)
        name = _NAMES[written.lower()]
        allowed = _CLOSED.get(name, (value.title(),))
        if not (matching := [each for each in allowed if each.lower() == value.lower()]):
            raise Unusable("unknown feature", f"{name} is one of {', '.join(allowed)}")
        if values.setdefault(name, matching[0]) != matching[0]:
            raise Unusable("a feature with two values: give each a line", name)
    return values


def _by_initial(letter: str, names: tuple[str, ...]) -> str | None:
    return next((name for name in names if name[0] == letter), None)


@lru_cache(maxsize=4096)
def table_label(upos: str, columns: tuple[str, ...]) -> Label:
    """The columns after the category are each recognised by what they hold."""
    if upos.upper() not in UD_CATEGORIES:
        raise Unusable("the category is not one of UD's (NOUN, VERB, ADJ, ...)", upos)
    label = Label(upos.upper())
    values: dict[str, str] = {}
    for index, text in enumerate(columns):
        word = text.lower()
        if word == "replace":
            label = label._replace(replaces=True)
        elif word in CASES:
            label = label._replace(case=word)
        elif word in DEGREES:
            label = label._replace(degree=word)
        elif _STRING_TAG.fullmatch(text):
            case, degree = _by_initial(text[8], CASES), _by_initial(text[7], DEGREES)
            label = label._replace(case=label.case or case, degree=label.degree or degree)
        elif "=" in text:
            values |= _features(text)
        elif word.startswith("#"):
            break
        # After TAG and FEATS, `flexao analyse` and `conjugate` print a source and a note.
        elif word not in ("", "_", "add") and not (
            index >= 2 and _STRING_TAG.fullmatch(columns[0])
        ):
            raise Unusable("a column is neither Name=Value features, `add` nor `replace`", text)
    return label._replace(feats=Features.of(values))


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
