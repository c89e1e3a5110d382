"""Classifiers fitted with scikit-learn. Tagging never imports this module."""

import warnings
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.feature_extraction import DictVectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.naive_bayes import MultinomialNB

from flexao.baselines.maxent.cascade import Classifier

_BIAS = ""
_DIGITS = 4


class Example(NamedTuple):
    features: tuple[str, ...]
    label: str
    rivals: tuple[str, ...]
    """The word's other admissible classes, less those that an incomplete gold label allows."""


def _fit(model: Any, rows: Any, targets: Sequence[Any], counts: Sequence[float]) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        # A form's few examples may hold nearly as many classes.
        warnings.filterwarnings("ignore", "The number of unique classes")
        return model.fit(rows, targets, sample_weight=counts)


def _fit_classes(model: Any, examples: Sequence[Example]) -> list[str]:
    """Fit one row for each distinct example; return the feature of each column."""
    counts = Counter((example.features, example.label) for example in examples)
    columns = DictVectorizer()
    rows = columns.fit_transform([dict.fromkeys(features, 1) for features, _ in counts])
    _fit(model, rows, [label for _, label in counts], list(counts.values()))
    return columns.feature_names_


def _dense(classes: Any, features: Sequence[str], biases: Any, weights: Any) -> Classifier:
    def by_class(values: Any) -> dict[str, float]:
        return dict(zip(classes.tolist(), values.round(_DIGITS).tolist(), strict=True))

    return Classifier(by_class(biases), dict(zip(features, map(by_class, weights.T), strict=True)))


def _priors_alone(examples: Sequence[Example]) -> Classifier | None:
    """The classifier for examples of one class or without features, which scikit-learn refuses."""
    counts = Counter(example.label for example in examples)
    if len(counts) > 1 and any(example.features for example in examples):
        return None
    return Classifier({label: float(np.log(count)) for label, count in counts.items()}, {})


def fit_against_all(examples: Sequence[Example], variance: float) -> Classifier:
    """Multinomial logistic regression, as MegaM trains it."""
    if simple := _priors_alone(examples):
        return simple
    model = LogisticRegression(C=variance, max_iter=200)
    features = _fit_classes(model, examples)
    biases, weights = model.intercept_, model.coef_
    if len(model.classes_) == 2:
        biases, weights = np.append(0, biases), np.vstack([np.zeros_like(weights), weights])
    return _dense(model.classes_, features, biases, weights)


def fit_naive_bayes(examples: Sequence[Example]) -> Classifier:
    """Pinto's equations 4.3 and 4.4."""
    if simple := _priors_alone(examples):
        return simple
    model = MultinomialNB()
    features = _fit_classes(model, examples)
    # Her denominator counts a class's examples, where scikit-learn's counts their features.
    likelihoods = (model.feature_count_ + 1) / (model.class_count_[:, None] + len(features))
    return _dense(model.classes_, features, model.class_log_prior_, np.log(likelihoods))


def fit_against_admissible(examples: Sequence[Example], variance: float) -> Classifier:
    """Logistic regression on each pair of the right class and an admissible rival.

    For a word with two admissible classes, this is its exact conditional likelihood.
    """
    pairs = Counter((e.features, e.label, rival) for e in examples for rival in e.rivals)
    if not pairs:
        return Classifier({}, {})
    numbers: dict[tuple[str, str], int] = {}
    rows = [
        {
            numbers.setdefault((feature, label), len(numbers)): sign
            for label, sign in ((right, 1), (rival, -1))
            for feature in (_BIAS, *features)
        }
        for features, right, rival in pairs
    ]
    # The solver wants two outcomes, so the first pair's weight is shared with its mirror image.
    rows.append({column: -sign for column, sign in rows[0].items()})
    counts: list[float] = [*pairs.values(), 0]
    counts[0] = counts[-1] = counts[0] / 2
    model = LogisticRegression(C=variance, fit_intercept=False, max_iter=200)
    _fit(model, DictVectorizer().fit_transform(rows), [1] * len(pairs) + [0], counts)
    weights: dict[str, dict[str, float]] = {}
    for (feature, label), weight in zip(numbers, model.coef_[0].tolist(), strict=True):
        weights.setdefault(feature, {})[label] = round(weight, _DIGITS)
    return Classifier(weights.pop(_BIAS), weights)
