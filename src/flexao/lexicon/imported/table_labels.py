"""The columns of our own table that follow form and lemma, each recognised by what it holds."""

import re
from functools import lru_cache

from flexao.lexicon.imported.entries import Label, Unusable
from flexao.words.features import Features
from flexao.words.reading import CASES, DEGREES, UD_CATEGORIES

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
