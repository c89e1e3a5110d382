"""UniMorph: `lemma TAB form TAB V;3;PL;IND;PST;PFV`."""

import re
from collections.abc import Sequence
from functools import lru_cache

from flexao.lexicon.imported.conventions import dictionary_labels, meaning_of
from flexao.lexicon.imported.entries import Entry, Label, Unusable, single_word

_CATEGORIES = {
    "V": "VERB", "V.PTCP": "VERB", "V.CVB": "VERB", "N": "NOUN", "ADJ": "ADJ", "ADV": "ADV",
    "PROPN": "PROPN", "NUM": "NUM", "ADP": "ADP", "INTJ": "INTJ",
}  # fmt: skip
_TAGS = {
    "IND": "Mood=Ind", "SBJV": "Mood=Sub", "COND": "Mood=Cnd", "IMP": "Mood=Imp",
    "PRS": "Tense=Pres", "PST": "Tense=Past", "FUT": "Tense=Fut", "NFIN": "VerbForm=Inf",
    "V.PTCP": "VerbForm=Part", "V.CVB": "VerbForm=Ger",
    "1": "Person=1", "2": "Person=2", "3": "Person=3", "SG": "Number=Sing", "PL": "Number=Plur",
    "MASC": "Gender=Masc", "FEM": "Gender=Fem", "CMPR": "degree=comparative",
    "SPRL": "degree=superlative", "DIM": "degree=diminutive", "AUG": "degree=augmentative",
    **dict.fromkeys(("IPFV", "PFV", "PRF", "POS", "NEG", "FIN", "FORM", "INFM", "AB"), ""),
    **dict.fromkeys(("MASC+FEM", "FEM+MASC"), ""),
}  # fmt: skip


@lru_cache(maxsize=4096)
def _labels(text: str) -> tuple[Label, ...]:
    tags = re.findall(r"[^;|\s]+", text)
    categories = [_CATEGORIES[tag] for tag in tags if tag in _CATEGORIES]
    if not categories:
        raise Unusable("no known part of speech", text)
    values = meaning_of((tag for tag in tags if tag in _TAGS or tag not in _CATEGORIES), _TAGS)
    if values.get("VerbForm") == "Part" and "PRS" in tags:
        values["VerbForm"] = "Ger"
    if "VerbForm" in values or values.get("Mood") in ("Cnd", "Imp"):
        values.pop("Tense", None)
    elif "Tense" in values:
        values.setdefault("Mood", "Ind")
        if "IPFV" in tags or ("PST" in tags and "SBJV" in tags):
            values["Tense"] = "Imp"
        elif "PST" in tags and "PRF" in tags:
            values["Tense"] = "Pqp"
    return dictionary_labels(categories[0], values)


class UniMorph:
    name = "UniMorph"

    def entries(self, line: str) -> Sequence[Entry]:
        fields = line.split("\t" if "\t" in line else None)
        if line[0] == "#":
            return ()
        if len(fields) < 3:
            raise Unusable("not LEMMA, FORM and TAGS between tabs")
        lemma, form, tags = (field.strip('" ') for field in fields[:3])
        if "NEG" in tags:
            form = form.removeprefix("não ")
        return single_word(form, lemma, _labels(tags))
