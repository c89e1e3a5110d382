"""Whether a confidence of 80% is right 80% of the time."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flexao.evaluation.scores import percent

BINS = 10


def calibration(confidences: Sequence[float], right: NDArray[np.bool_]) -> dict[str, Any]:
    """The expected calibration error over bins of equal width, and the bins, in percent."""
    bins = np.minimum((np.asarray(confidences) * BINS).astype(int), BINS - 1)
    words = np.bincount(bins, minlength=BINS)
    expected = np.bincount(bins, weights=confidences, minlength=BINS)
    found = np.bincount(bins, weights=right, minlength=BINS)
    return {
        "error": percent(float(np.abs(expected - found).sum()), len(right)),
        "bins": [
            {
                "from": 100 * index // BINS,
                "to": 100 * (index + 1) // BINS,
                "words": size,
                "confidence": percent(float(expected[index]), size),
                "accuracy": percent(float(found[index]), size),
            }
            for index, size in enumerate(words.tolist())
            if size
        ],
    }
