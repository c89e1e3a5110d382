"""The abbreviations in `abbreviations.tsv`, which the segmenter reads too."""

from functools import cache
from typing import NamedTuple

from flexao.errors import FlexaoError
from flexao.lexicon.tables import DATA, feature_sets, rows
from flexao.words.features import Features
from flexao.words.reading import Reading

_FILE = "abbreviations.tsv"
# UD permits Abbr=Yes on no other of our categories in Portuguese.
_MARKED = ("ADJ", "ADP", "ADV", "NOUN", "PROPN")
_SHORTHAND = {
    "m": "Gender=Masc|Number=Sing",
    "f": "Gender=Fem|Number=Sing",
    "mp": "Gender=Masc|Number=Plur",
    "fp": "Gender=Fem|Number=Plur",
}


class Abbreviation(NamedTuple):
    form: str
    leads: bool
    """Whether it comes before a name or a number, and so hardly ever ends a sentence."""
    lemma: str
    upos: str
    inflections: str


@cache
def abbreviations() -> dict[str, list[Abbreviation]]:
    """By their form in lower case."""
    found: dict[str, list[Abbreviation]] = {}
    for forms, place, lemma, upos, inflections in rows(_FILE, 5):
        if place not in ("leading", "closing"):
            raise FlexaoError(f"{forms}: expected leading or closing, not {place!r}", DATA / _FILE)
        for form in forms.split():
            entry = Abbreviation(form, place == "leading", lemma, upos, inflections)
            found.setdefault(form.lower(), []).append(entry)
    return found


def _marked(feats: Features, upos: str) -> Features:
    return feats.updated(Abbr="Yes") if upos in _MARKED else feats


def analyse(word: str) -> list[Reading]:
    if word not in abbreviations():
        return []
    return [
        Reading(entry.lemma, entry.upos, _marked(feats, entry.upos), source="listed")
        for entry in abbreviations()[word]
        for inflection in entry.inflections.split()
        for feats in feature_sets(_SHORTHAND.get(inflection, inflection))
    ]
