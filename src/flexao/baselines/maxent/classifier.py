"""A trained log-linear classifier. Maximum entropy and Naive Bayes both come down to it."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Classifier(NamedTuple):
    biases: dict[str, float]
    """By class; it knows no others."""
    weights: dict[str, dict[str, float]]
    """By feature, then class."""

    def probabilities(self, features: Sequence[str], admissible: Iterable[str]) -> dict[str, float]:
        """Over the admissible classes that it knows, which may be none."""
        rows = [self.weights[feature] for feature in features if feature in self.weights]
        scores = {
            label: self.biases[label] + sum(row.get(label, 0.0) for row in rows)
            for label in admissible
            if label in self.biases
        }
        best = max(scores.values(), default=0.0)
        odds = {label: math.exp(score - best) for label, score in scores.items()}
        total = sum(odds.values())
        return {label: value / total for label, value in odds.items()}
