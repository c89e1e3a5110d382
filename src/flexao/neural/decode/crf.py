"""Decoding a trained CRF in numpy. Minus infinity marks a category that a word cannot have."""

from typing import NamedTuple

import numpy as np

from flexao.neural.ragged import starts_of


class Transitions(NamedTuple):
    start: np.ndarray
    between: np.ndarray
    """From the row's category to the column's."""
    end: np.ndarray


def viterbi(emissions: np.ndarray, lengths: np.ndarray, transitions: Transitions) -> np.ndarray:
    """The best category of each word, for sentences laid end to end and decoded side by side."""
    starts = starts_of(lengths)
    best = np.array(emissions, np.float64)
    best[starts] += transitions.start
    came_from = np.zeros(best.shape, np.intp)
    longest = int(lengths.max())
    for place in range(1, longest):
        words = starts[lengths > place] + place
        paths = best[words - 1, :, None] + transitions.between
        came_from[words] = paths.argmax(axis=1)
        best[words] += paths.max(axis=1)
    path, lasts = np.zeros(len(best), np.intp), starts + lengths - 1
    path[lasts] = (best[lasts] + transitions.end).argmax(axis=1)
    for place in range(longest - 1, 0, -1):
        words = starts[lengths > place] + place
        path[words - 1] = came_from[words, path[words]]
    return path


def marginals(emissions: np.ndarray, lengths: np.ndarray, transitions: Transitions) -> np.ndarray:
    """The probability of each category for each word, by forward and backward passes."""
    starts = starts_of(lengths)
    local = np.exp(emissions - emissions.max(axis=1, keepdims=True))
    between = np.exp(transitions.between.astype(np.float64))
    forward, backward = local.copy(), np.ones_like(local)
    forward[starts] *= np.exp(transitions.start)
    backward[starts + lengths - 1] = np.exp(transitions.end)
    for place in range(1, int(lengths.max())):
        long_enough = lengths > place
        words = starts[long_enough] + place
        forward[words] = _normalised((forward[words - 1, :, None] * between).sum(1) * local[words])
        words = (starts + lengths)[long_enough] - place
        ahead = backward[words] * local[words]
        backward[words - 1] = _normalised((between * ahead[:, None, :]).sum(2))
    return _normalised(forward * backward)


def _normalised(rows: np.ndarray) -> np.ndarray:
    return rows / rows.sum(axis=1, keepdims=True)
