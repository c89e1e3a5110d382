"""A softmax over each word's candidates, alone or under a CRF."""

from typing import NamedTuple

import numpy as np

from flexao.neural.decode.crf import Transitions, marginals, viterbi
from flexao.neural.ragged import first_maxima, log_sum_exp, starts_of


class Scores(NamedTuple):
    """The candidates of a batch's words, end to end."""

    values: np.ndarray
    categories: np.ndarray
    sizes: np.ndarray
    """Candidates of each word."""
    lengths: np.ndarray
    """Words of each sentence."""

    def best(self, transitions: Transitions | None) -> np.ndarray:
        """For each word, which of its own candidates wins."""
        values, starts = self.values, starts_of(self.sizes)
        if transitions is not None:
            emissions, _ = self._emissions(values, len(transitions.start))
            path = viterbi(emissions, self.lengths, transitions)
            values = np.where(self.categories == np.repeat(path, self.sizes), values, -np.inf)
        return first_maxima(values, starts, self.sizes) - starts

    def probabilities(self, transitions: Transitions | None, temperature: float) -> np.ndarray:
        values = self.values.astype(np.float64) / temperature
        if transitions is None:
            starts = starts_of(self.sizes)
            odds = np.exp(values - np.repeat(np.maximum.reduceat(values, starts), self.sizes))
            return odds / np.repeat(np.add.reduceat(odds, starts), self.sizes)
        emissions, cells = self._emissions(values, len(transitions.start))
        tempered = Transitions(*(part / temperature for part in transitions))
        of_category = marginals(emissions, self.lengths, tempered).ravel()[cells]
        return of_category * np.exp(values - emissions.ravel()[cells])

    def _emissions(self, values: np.ndarray, categories: int) -> tuple[np.ndarray, np.ndarray]:
        """Each category's total for each word, and the cell of that matrix for each candidate."""
        words = len(self.sizes)
        cells = np.repeat(np.arange(words) * categories, self.sizes) + self.categories
        return log_sum_exp(values, cells, words * categories).reshape(words, categories), cells
