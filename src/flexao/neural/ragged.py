"""Rows of different lengths, laid end to end in arrays."""

from collections.abc import Sequence, Sized
from functools import lru_cache
from itertools import chain

import numpy as np

_USUAL_LENGTH, _FAR_BEFORE = 128, -(1 << 40)


def starts_of(sizes: np.ndarray) -> np.ndarray:
    return np.cumsum(sizes, dtype=np.intp) - sizes


def ranges(starts: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """`range(start, start + size)` for each pair, joined."""
    shifts = np.repeat(starts - starts_of(sizes), sizes)
    return shifts + np.arange(len(shifts))


def sizes_of(rows: Sequence[Sized]) -> np.ndarray:
    return np.fromiter(map(len, rows), np.intp, len(rows))


def objects(values: Sequence[object]) -> np.ndarray:
    """An array of them as they are, even if they are tuples."""
    return np.fromiter(values, object, len(values))


def padded(rows: Sequence[Sequence[int]]) -> np.ndarray:
    """A matrix, filled out with zeros."""
    sizes = sizes_of(rows)
    matrix = np.zeros((len(rows), sizes.max(initial=0)), np.int32)
    matrix[np.arange(matrix.shape[1]) < sizes[:, None]] = list(chain.from_iterable(rows))
    return matrix


def first_maxima(values: np.ndarray, starts: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Where each row's maximum first stands, counted from the start of all values."""
    below = values < np.repeat(np.maximum.reduceat(values, starts), sizes)
    peaks = np.flatnonzero(~below)
    return peaks if len(peaks) == len(starts) else peaks[np.searchsorted(peaks, starts)]


def log_sum_exp(values: np.ndarray, groups: np.ndarray, count: int) -> np.ndarray:
    """For each of `count` groups; minus infinity for an empty one."""
    peaks = np.full(count, -np.inf)
    np.maximum.at(peaks, groups, values.astype(np.float64))
    with np.errstate(divide="ignore"):
        return np.log(np.bincount(groups, np.exp(values - peaks[groups]), count)) + peaks


def neighbours(lengths: Sequence[int], distances: tuple[int, ...]) -> np.ndarray:
    """For each distance and word: the indices of the words that far before it, at it and after it.

    Where the sentence has none, -1.
    """
    each = [(_usual_steps if n <= _USUAL_LENGTH else _steps)(n, distances) for n in lengths]
    steps = np.concatenate(each, axis=1)
    steps += np.arange(steps.shape[1]).repeat(3).reshape(-1, 3)
    return np.maximum(steps, -1, out=steps)


def _steps(length: int, distances: tuple[int, ...]) -> np.ndarray:
    steps = np.multiply.outer(np.array(distances, np.int64), (-1, 0, 1))[:, None]
    places = steps + np.arange(length)[:, None]
    return np.where((places >= 0) & (places < length), steps, _FAR_BEFORE)


_usual_steps = lru_cache(maxsize=512)(_steps)
