"""A verb's label says all there is to say, or is completed from the verb's paradigm."""

from collections.abc import Iterator
from functools import lru_cache

from flexao.errors import FlexaoError
from flexao.lexicon.imported.entries import Label, Unusable
from flexao.lexicon.verbs import InflectedForm, paradigm
from flexao.lexicon.verbs.tenses import TENSES
from flexao.words.features import Features
from flexao.words.gold import INFLECTION
from flexao.words.reading import VERBS

_COMPLETE = {feats for row in TENSES.values() for feats in row}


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
