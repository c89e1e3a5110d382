"""The kinds of word that scores are broken down by."""

from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from flexao.evaluation.gold_corpus import variety
from flexao.evaluation.scores import WATCHED_FORMS, all_forms, all_readings
from flexao.lexicon import Lexicon
from flexao.lexicon.verbs import analyse_verb, guess_verb
from flexao.words import VERBS, Reading, Sentence
from flexao.words.normal import normal_form

Groups = dict[str, NDArray[np.bool_]]
"""For each group, which of a corpus's words are in it."""


def _mask(members: Iterable[bool]) -> NDArray[np.bool_]:
    return np.fromiter(members, dtype=bool)


def verb_readings(form: str) -> tuple[Reading, ...]:
    """What morphology alone allows a form that is known to be a verb."""
    plain = normal_form(form).lower()
    return analyse_verb(plain) or guess_verb(plain)


def corpus_groups(gold: Sequence[Sentence]) -> Groups:
    forms, readings = all_forms(gold), all_readings(gold)
    verbs = _mask(reading.upos in VERBS for reading in readings)
    groups = {
        "all": np.ones(len(forms), dtype=bool),
        "verbs": verbs,
        "ambiguous verbs": _mask(
            verb and len(verb_readings(form)) > 1 for verb, form in zip(verbs, forms, strict=True)
        ),
    }
    groups |= {name: _mask(form.lower() == name for form in forms) for name in WATCHED_FORMS}
    varieties, sizes = [variety(s) for s in gold], [len(s.forms) for s in gold]
    for name in sorted(set(filter(None, varieties)) - set(groups)):
        groups[name] = np.repeat(_mask(found == name for found in varieties), sizes)
    return groups


def lexicon_groups(gold: Sequence[Sentence], lexicon: Lexicon) -> Groups:
    forms = [normal_form(form) for form in all_forms(gold)]
    ambiguous = cache(lambda form: len(lexicon.analyse(form)) > 1)
    return {
        "ambiguous": _mask(map(ambiguous, forms)),
        "unknown": _mask(not lexicon.seen(form) for form in forms),
    }
