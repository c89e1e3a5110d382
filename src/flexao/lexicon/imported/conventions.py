"""From what a lexicon says to whole labels in Bosque's conventions."""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

from flexao.errors import FlexaoError
from flexao.lexicon.imported.entries import UNKNOWN_TAG, Label, Unusable
from flexao.lexicon.verbs import InflectedForm, paradigm
from flexao.lexicon.verbs.tenses import TENSES
from flexao.words.features import Features
from flexao.words.gold import INFLECTION
from flexao.words.reading import VERBS

_AGREEING = ("NOUN", "ADJ", "DET", "PRON")
_COMPLETE = {feats for row in TENSES.values() for feats in row}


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


def _inflection(feats: Features) -> Features:
    return Features.of({name: feats.get(name) for name in INFLECTION})


@lru_cache(maxsize=4096)
def is_complete(label: Label) -> bool:
    return label.upos not in VERBS or _inflection(label.feats) in _COMPLETE


@lru_cache(maxsize=64)
def forms_of(lemma: str) -> list[InflectedForm]:
    try:
        return paradigm(lemma)
    except FlexaoError:
        return []


def _agreeing(label: Label, cells: Iterator[Features]) -> list[Label]:
    stated = _inflection(label.feats).items()
    return [
        label._replace(feats=label.feats.updated(**dict(cell.items())))
        for cell in dict.fromkeys(cells)
        if stated <= cell.items()
    ]


def completed(form: str, lemma: str, label: Label) -> list[Label]:
    """A verb's partial label, filled in from its paradigm."""
    form = form.lower()
    labels = _agreeing(label, (f.feats for f in forms_of(lemma.lower()) if f.form == form))
    if labels:
        return labels
    possible = _agreeing(label, iter(_COMPLETE))
    if not possible:
        raise Unusable("no Portuguese verb form has these features", label.feats)
    if len(possible) > 1:
        raise Unusable("a verb's inflection is incomplete, and its paradigm does not have the form")
    return possible
