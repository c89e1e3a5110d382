"""A classifier for each lemma, Naive Bayes or maximum entropy, and what it knows of a verb."""

import math
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from flexao.errors import require_extra
from flexao.senses.corpus import Verb

_WINDOW = 3
_ARGUMENTS = ("nsubj", "csubj", "obj", "iobj", "obl", "ccomp", "xcomp", "expl", "advmod", "aux")
SMOOTHING = 3000.0
MAXENT_C = 0.3


def verb_features(verb: Verb) -> list[str]:
    return list(dict.fromkeys([*_local(verb), *_syntactic(verb)]))


def _local(verb: Verb) -> Iterator[str]:
    centre = verb.node.index
    for word in verb.tree[max(0, centre - _WINDOW) : centre + _WINDOW + 1]:
        if offset := word.index - centre:
            yield f"{offset} {word.upos}"
            yield f"{offset} {word.lemma}"
    yield f"form {verb.node.form}"
    yield from (f"{name}={value}" for name, value in verb.node.feats.items())


def _syntactic(verb: Verb) -> Iterator[str]:
    yield f"is {verb.node.deprel}"
    if verb.node.head:
        yield f"under {verb.node.head.lemma}"
    for child in verb.node.dependents(*_ARGUMENTS):
        place = f"{child.relation} {child.preposition}"
        yield child.deprel
        yield place
        yield f"with {child.lemma}"
        yield from (f"{place} {trait}" for trait in (child.upos, child.lemma, *child.classes))


def indicators(examples: Sequence[Sequence[str]]) -> tuple[list[str], Any]:
    """The features' names, and a sparse matrix with a row for each example."""
    from sklearn.feature_extraction import DictVectorizer

    vectoriser = DictVectorizer()
    matrix = vectoriser.fit_transform(dict.fromkeys(example, 1) for example in examples)
    return vectoriser.feature_names_, matrix


def fit_logistic(rows: Any, labels: Sequence[str], c: float) -> tuple[list[str], NDArray, NDArray]:
    """The senses, their biases, and weights with a column for each sense.

    The sense head is fitted with it too. The bias goes unpenalised, so without evidence the most
    frequent sense wins.
    """
    from sklearn.linear_model import LogisticRegression

    with warnings.catch_warnings():
        # Nearly as many senses as occurrences is no mistake here.
        warnings.filterwarnings("ignore", "The number of unique classes")
        model = LogisticRegression(C=c, max_iter=1000).fit(rows, labels)
    bias, weights = model.intercept_, model.coef_.T
    if len(model.classes_) == 2:
        # Two senses get one score: the second's, against zero.
        bias, weights = np.append(0.0, bias), np.hstack([np.zeros_like(weights), weights])
    return [str(sense) for sense in model.classes_], bias, weights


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
