"""One temperature, fitted on dev, that makes confidence mean what it says."""

from collections.abc import Sequence

import numpy as np

from flexao.neural.crf import Transitions
from flexao.neural.decoding import Scores
from flexao.neural.ragged import starts_of

_TEMPERATURES = np.geomspace(0.5, 3, 73).tolist()
_LEAST_WORDS = 1000
"""With fewer, the fit would be noise."""


def fit_temperature(
    scores: Scores, right: Sequence[bool], transitions: Transitions | None
) -> float:
    """Maximise the likelihood of which choices were right, given their confidence."""
    if len(scores.sizes) < _LEAST_WORDS:
        return 1.0
    chosen = starts_of(scores.sizes) + scores.best(transitions)

    def surprise(temperature: float) -> float:
        confidence = scores.probabilities(transitions, temperature)[chosen].clip(1e-4, 1 - 1e-4)
        return -float(np.log(np.where(right, confidence, 1 - confidence)).mean())

    return round(min(_TEMPERATURES, key=surprise), 3)
