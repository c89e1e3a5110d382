"""Rows of different lengths, laid end to end in arrays."""

from collections.abc import Sequence, Sized
from itertools import chain

import numpy as np


def starts_of(sizes: np.ndarray) -> np.ndarray:
    return np.cumsum(sizes, dtype=np.intp) - sizes


def ranges(starts: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """`range(start, start + size)` for each pair, joined."""
    shifts = np.repeat(starts - starts_of(sizes), sizes)
    return shifts + np.arange(len(shifts))


def sizes_of(rows: Sequence[Sized]) -> np.ndarray:
    return np.fromiter(map(len, rows), np.intp, len(rows))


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


def neighbours(lengths: np.ndarray, distances: Sequence[int]) -> np.ndarray:
    """For each distance and word: the indices of the words that far before it, at it and after it.

    Where the sentence has none, the number of words.
    """
    ends = np.cumsum(lengths)
    total = ends[-1]
    indices = np.multiply.outer(distances, (-1, 0, 1))[..., None] + np.arange(total)
    indices[(indices < (ends - lengths).repeat(lengths)) | (indices >= ends.repeat(lengths))] = (
        total
    )
    return indices.transpose(0, 2, 1).astype(np.int64, order="C")
