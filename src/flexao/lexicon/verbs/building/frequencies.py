"""From the frequencies of words to those of verbs."""

import math
import statistics
from collections.abc import Iterable, Mapping

from flexao.lexicon.verbs.analysis import could_be_verb
from flexao.lexicon.verbs.grammar import grammar

Frequencies = Mapping[str, float]

_COMMON_CELLS = (
    "infinitive:1", "gerund:1", "participle:1", "present:3", "present:4", "present:6", "past:1",
    "past:3", "past:6", "imperfect:3", "future:3", "conditional:3", "subjunctive:3",
)  # fmt: skip
# Nouns and English words seldom end as these do; nor does Spanish, as the first three.
TELLING_CELLS = ("past:3", "past:6", "imperfect:6", "gerund:1", "participle:1")
_LEAST_ZIPF = 0.5


def forms_of(lemma: str, cells: Iterable[str] | None = None) -> list[str]:
    """All the verb's forms, or the plain form of each of `cells` (empty where it has none)."""
    model = grammar().model_of(lemma)
    assert model is not None
    stem = lemma.removesuffix(model.ending)
    if cells is None:
        return [stem + ending for ending in model.endings]
    return [stem + spelt[0][0] if (spelt := model.spell(cell)) else "" for cell in cells]


class VerbFrequencies:
    """How common a verb is, judged by the median of its common forms.

    A sum would credit podar with pode, and casar with casa. The median ignores the few forms
    that a verb shares with a commoner word.
    """

    def __init__(self, words: Frequencies) -> None:
        self._words = words
        self._unseen = min(words.values()) / 4
        gerunds = sorted((w for w in words if w.endswith("ando")), key=lambda w: (-words[w], w))
        lemmas = [gerund.removesuffix("ndo") + "r" for gerund in gerunds[:500]]
        sample = [lemma for lemma in lemmas if could_be_verb(lemma)]
        shares = [[f / self._total(lemma) for f in self._common(lemma)] for lemma in sample]
        self._usual_shares = [statistics.median(column) for column in zip(*shares, strict=True)]

    def _common(self, lemma: str) -> list[float]:
        return [self._words.get(form, self._unseen) for form in forms_of(lemma, _COMMON_CELLS)]

    def _total(self, lemma: str) -> float:
        return sum(self._words.get(form, 0) for form in forms_of(lemma))

    def zipf(self, lemma: str) -> float:
        telling = 3 * sum(self._words.get(form, 0) for form in forms_of(lemma, TELLING_CELLS))
        estimates = [
            f / share if f > self._unseen else min(f / share, telling)
            for f, share in zip(self._common(lemma), self._usual_shares, strict=True)
        ]
        estimate = min(statistics.median(estimates), self._total(lemma))
        return max(_LEAST_ZIPF, math.log10(estimate) + 9) if estimate else _LEAST_ZIPF
