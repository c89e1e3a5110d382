"""Readings for a category that the user insists on and the mask lacks."""

from flexao.lexicon.nominals.inventory import (
    AGREEMENT,
    likeliest_masculine,
    likeliest_singular,
)
from flexao.lexicon.units import built_in_readings, distinct
from flexao.lexicon.verbs import guess_verb
from flexao.words.features import Features
from flexao.words.reading import UNSTATED, VERBS, Reading

_LEMMAS = {"NOUN": likeliest_singular, "ADJ": likeliest_masculine}


def forced_readings(form: str, upos: str) -> tuple[Reading, ...]:
    form = form if form.strip() else UNSTATED
    word, built_in = form.lower(), built_in_readings(form)
    if upos in VERBS:
        verbs = [reading for reading in built_in if reading.upos in VERBS] or guess_verb(word)
        readings = [verb._replace(upos=upos) for verb in verbs]
    elif upos in ("NOUN", "ADJ", "PROPN"):
        lemma = _LEMMAS[upos](word) if upos in _LEMMAS else form
        numbers = ("Plur", "Sing") if word.endswith("s") else ("Sing",)
        genders = ("Fem", "Masc") if word.endswith(("a", "as")) else ("Masc", "Fem")
        readings = [Reading(lemma, upos, AGREEMENT[g, n]) for n in numbers for g in genders]
    elif upos in ("DET", "PRON"):
        others = [r for r in built_in if r.upos in ("DET", "PRON") and "=Prs" not in r.feats]
        readings = [r._replace(upos=upos) for r in others if "=Emp" not in r.feats]
    else:
        readings = [Reading(word, upos, Features("NumType=Card"))] if upos == "NUM" else []
    readings = readings or [Reading(word, upos)]
    return distinct([reading._replace(source="open") for reading in readings])
