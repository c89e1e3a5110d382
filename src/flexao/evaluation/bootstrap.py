"""Bootstrap intervals and paired significance for an accuracy.

An accuracy comes as two parallel sequences with an entry for each unit that is resampled (a
sentence, say): how many of its items were right, and how many counted.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Counts = Sequence[float] | NDArray[np.number]
_DRAWS_AT_ONCE = 1_000_000


class Interval(NamedTuple):
    """In percent."""

    low: float
    high: float


class Difference(NamedTuple):
    """One system's accuracy less another's, in points, with its interval and two-sided p-value."""

    points: float
    low: float
    high: float
    p: float


def resample(right: Counts, total: Counts, samples: int = 1000, seed: int = 0) -> NDArray:
    """The accuracy, in percent, on each resample; NaN where no item counted.

    Given as columns of two matrices, several accuracies are resampled at once. The draws depend
    only on the seed and the number of units, so resamples of different systems are paired.
    """
    rights, totals = np.asarray(right, dtype=float), np.asarray(total, dtype=float)
    units, random = len(rights), np.random.default_rng(seed)
    if not units:
        return np.full((samples, *rights.shape[1:]), np.nan)
    step, blocks = max(1, _DRAWS_AT_ONCE // units), []
    for done in range(0, samples, step):
        draws = random.integers(units, size=(min(step, samples - done), units))
        weights = np.array([np.bincount(row, minlength=units) for row in draws], dtype=float)
        with np.errstate(invalid="ignore"):
            blocks.append(100 * (weights @ rights) / (weights @ totals))
    return np.concatenate(blocks)


def interval_of(resampled: NDArray) -> Interval | None:
    """The central 95% of the resampled values."""
    values = resampled[~np.isnan(resampled)]
    if not len(values):
        return None
    return Interval(*(round(float(end), 2) for end in np.percentile(values, [2.5, 97.5])))


def difference_of(points: float, first: NDArray, second: NDArray) -> Difference | None:
    """The test of an observed difference, from two systems' paired resamples."""
    gaps = first - second
    gaps = gaps[~np.isnan(gaps)]
    if (ends := interval_of(gaps)) is None:
        return None
    against = min(np.count_nonzero(gaps <= 0), np.count_nonzero(gaps >= 0))
    p = min(1.0, 2 * (int(against) + 1) / (len(gaps) + 1))
    return Difference(round(points, 2), *ends, round(p, 4))


def interval(
    right: Counts, total: Counts | None = None, samples: int = 1000, seed: int = 0
) -> Interval | None:
    """The 95% interval of an accuracy. Without `total`, each unit is one item."""
    counted = np.ones(len(right)) if total is None else total
    return interval_of(resample(right, counted, samples, seed))


def paired_difference(
    first: Counts, second: Counts, total: Counts | None = None, samples: int = 1000, seed: int = 0
) -> Difference | None:
    """How much better `first` is than `second`, both being right answers on the same items."""
    counted = np.ones(len(first)) if total is None else np.asarray(total)
    if not counted.sum():
        return None
    points = float(100 * (np.sum(first) - np.sum(second)) / counted.sum())
    return difference_of(
        points, resample(first, counted, samples, seed), resample(second, counted, samples, seed)
    )
