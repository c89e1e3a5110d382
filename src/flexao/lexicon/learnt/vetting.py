"""Turns a gold label into readings that are complete and possible, or into none."""

from collections.abc import Sequence
from functools import lru_cache

from flexao.lexicon.verbs import guess_verb, verb_zipf
from flexao.words.features import Features
from flexao.words.gold import INFLECTION
from flexao.words.reading import UNSTATED, VERBS, Reading

_CASES = {"Nom": "nominative", "Acc": "accusative", "Dat": "dative"}


@lru_cache(maxsize=4096)
def without_context(feats: Features) -> Features:
    """Without the features that belong to the sentence, not to the word."""
    return feats.updated(ExtPos=None, Voice=None, Typo=None)


@lru_cache(maxsize=8192)
def completed(gold: Features, inflection: Features) -> Features | None:
    """`gold` as a label of a verb form that has `inflection`; None if it cannot be one."""
    if any(gold.get(name) not in (None, inflection.get(name)) for name in INFLECTION):
        return None
    if "VerbForm=Fin" in inflection:
        return gold.updated(**dict(inflection.items()))
    return gold if gold.get("VerbForm") else None


def verb_readings(word: str, gold: Reading, built_in: Sequence[Reading]) -> list[Reading]:
    verbs = [reading for reading in built_in if reading.upos == "VERB"]
    if all(verb.source != "verb" for verb in verbs) and not verb_zipf(gold.lemma):
        verbs += guess_verb(word)
    return [
        Reading(verb.lemma, gold.upos, feats, source="corpus")
        for verb in verbs
        if gold.lemma in (verb.lemma, UNSTATED)
        and (feats := completed(gold.feats, verb.feats)) is not None
    ]


def _personal_pronoun(gold: Reading, built_in: Sequence[Reading]) -> list[Reading]:
    """One reading for each case that the form can have."""
    marked = gold.feats.get("Case")
    pronouns = [reading for reading in built_in if reading.case]
    if not pronouns and any("Poss=Yes" in reading.feats for reading in built_in):
        return [gold._replace(feats=gold.feats.updated(Poss="Yes"), case=None)]
    # The treebank marks `ele` as nominative, or not at all, whatever governs it.
    alike = [r for r in pronouns if marked != "Nom" and marked and r.feats.get("Case") == marked]
    cases = dict.fromkeys(reading.case for reading in alike or pronouns)
    return [gold._replace(case=case) for case in cases or [_CASES.get(marked or "", "nominative")]]


def vetted(word: str, gold: Reading, built_in: Sequence[Reading]) -> list[Reading]:
    """The readings that `gold` stands for, on a form with these built-in readings."""
    lemma, upos, feats = gold[:3]
    if upos in VERBS:
        return verb_readings(word, gold, built_in)
    if "VerbForm=Fin" in feats:
        return []
    if lemma == UNSTATED:
        alike = sorted((r for r in built_in if r.upos == upos), key=lambda r: r.feats != feats)
        lemma = alike[0].lemma if alike else word
    if upos in ("DET", "PRON") and "PronType" not in feats:
        kinds = [r.feats["PronType"] for r in built_in if r.upos in ("DET", "PRON")]
        feats = feats.updated(PronType=next((k for k in kinds if k != "Emp"), "Ind"))
    degree = next((r.degree for r in built_in if r.degree and r.upos == upos), None)
    reading = Reading(lemma, upos, feats, None, degree, "corpus")
    if upos == "PRON" and "PronType=Prs" in feats:
        return _personal_pronoun(reading, built_in)
    return [reading]
