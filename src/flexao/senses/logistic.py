"""Logistic regression over one lemma's senses, which maximum entropy and the head share."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray


def indicators(examples: Sequence[Sequence[str]]) -> tuple[list[str], Any]:
    """The features' names, and a sparse matrix with a row for each example."""
    from sklearn.feature_extraction import DictVectorizer

    vectoriser = DictVectorizer()
    matrix = vectoriser.fit_transform(dict.fromkeys(example, 1) for example in examples)
    return vectoriser.feature_names_, matrix


def fit_logistic(rows: Any, labels: Sequence[str], c: float) -> tuple[list[str], NDArray, NDArray]:
    """The senses, their biases, and weights with a column for each sense.

    The bias goes unpenalised, so without evidence the most frequent sense wins.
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
