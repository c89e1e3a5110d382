"""From what a published dictionary says to labels in Bosque's conventions."""

from collections.abc import Iterable, Mapping

from flexao.lexicon.imported.entries import UNKNOWN_TAG, Label, Unusable
from flexao.words.features import Features

_AGREEING = ("NOUN", "ADJ", "DET", "PRON")


def meaning_of(tags: Iterable[str], meanings: Mapping[str, str]) -> dict[str, str]:
    """The features that `tags` stand for; a later tag overrides an earlier one."""
    values: dict[str, str] = {}
    for tag in tags:
        if tag not in meanings:
            raise Unusable(UNKNOWN_TAG, tag)
        values.update(Features(meanings[tag]).items())
    return values


def dictionary_labels(upos: str, values: Mapping[str, str]) -> tuple[Label, ...]:
    """`values` are features, with `case` and `degree`.

    Dictionaries leave out the gender or number of a word that has either, where Bosque gives the
    one it has in context; so such a word gets a label for each.
    """
    feats = Features.of(values).updated(case=None, degree=None)
    if "Mood" in values:
        feats = feats.updated(VerbForm="Fin", Gender=None)
    participle = feats.get("VerbForm") == "Part"
    variants = [feats]
    if upos in _AGREEING or (participle and len(values) > 1):
        variants = [
            feats.updated(Gender=gender, Number=number)
            for number in ([values["Number"]] if "Number" in values else ["Sing", "Plur"])
            for gender in ([values["Gender"]] if "Gender" in values else ["Masc", "Fem"])
        ]
    if participle and "Gender=Masc|Number=Sing|VerbForm=Part" in variants:
        variants.append(Features("VerbForm=Part"))  # as in compound tenses
    return tuple(Label(upos, each, values.get("case"), values.get("degree")) for each in variants)
