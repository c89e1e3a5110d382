"""A classifier for each lemma: Naive Bayes, or maximum entropy."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Protocol

from flexao.errors import require_extra
from flexao.senses.corpus import Verb
from flexao.senses.features import verb_features
from flexao.senses.logistic import fit_logistic, indicators

SMOOTHING = 3000.0
MAXENT_C = 0.3


class Classifier(Protocol):
    """Built from one lemma's labelled occurrences, which have at least two senses."""

    def scores(self, verb: Verb) -> Mapping[str, float]:
        """For each sense that it has met; the highest is the likeliest."""


class NaiveBayes:
    """Smoothed towards the lemma's own counts: adding one would favour whichever sense is rare."""

    def __init__(self, verbs: Sequence[Verb], smoothing: float = SMOOTHING) -> None:
        self._senses = Counter(verb.sense for verb in verbs)
        self._counts: dict[str, Counter[str]] = {sense: Counter() for sense in self._senses}
        for verb in verbs:
            self._counts[verb.sense].update(verb_features(verb))
        self._totals = {sense: counts.total() for sense, counts in self._counts.items()}
        pooled: Counter[str] = sum(self._counts.values(), Counter())
        total = pooled.total()
        self._prior = {feature: smoothing * count / total for feature, count in pooled.items()}
        self._smoothing = smoothing

    def scores(self, verb: Verb) -> Mapping[str, float]:
        known = [feature for feature in verb_features(verb) if feature in self._prior]
        return {
            sense: math.log(self._senses[sense])
            + sum(math.log(counts[feature] + self._prior[feature]) for feature in known)
            - len(known) * math.log(self._totals[sense] + self._smoothing)
            for sense, counts in self._counts.items()
        }


class MaxEnt:
    def __init__(self, verbs: Sequence[Verb], c: float = MAXENT_C) -> None:
        require_extra("train", "maximum entropy", "sklearn")
        names, rows = indicators([verb_features(verb) for verb in verbs])
        self._rows = {name: row for row, name in enumerate(names)}
        self._senses, self._bias, self._weights = fit_logistic(rows, [v.sense for v in verbs], c)

    def scores(self, verb: Verb) -> Mapping[str, float]:
        rows = [self._rows[name] for name in verb_features(verb) if name in self._rows]
        return dict(zip(self._senses, self._bias + self._weights[rows].sum(axis=0), strict=True))
