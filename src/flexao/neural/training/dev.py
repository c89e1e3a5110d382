"""Scoring a network on dev, and the temperature that makes its confidence mean what it says."""

from collections.abc import Sequence

import numpy as np

from flexao.evaluation.scores import score
from flexao.neural.decode.crf import Transitions
from flexao.neural.decode.scores import Scores
from flexao.neural.ragged import starts_of
from flexao.neural.system import NeuralSystem
from flexao.neural.training.examples import admitted, question_for
from flexao.systems.protocol import TrainingRun
from flexao.words import Reading
from flexao.words.gold import agrees

_TEMPERATURES = np.geomspace(0.5, 3, 73).tolist()
_LEAST_WORDS = 1000
"""With fewer, the fit would be noise."""


class Dev:
    """The gold dev corpus, then the partly labelled one."""

    def __init__(self, run: TrainingRun) -> None:
        self._gold = run.dev
        sentences = [*run.dev, *(each.sentence for each in run.partial_dev)]
        self._questions = [question_for(sentence, run.lexicon) for sentence in sentences]
        self._wanted = [reading for sentence in run.dev for reading in sentence.readings]
        self._labels = [label for each in run.partial_dev for label in each.labels]

    def __bool__(self) -> bool:
        return bool(self._questions)

    def scores(self, system: NeuralSystem) -> dict[str, float | None]:
        """`Whole` is the share of wholly right readings, and `Partial` that of labels met."""
        choices = system.choose(self._questions)
        chosen = [reading for choice in choices for reading in choice.readings]
        right = [bool(self._right(word, [reading])) for word, reading in enumerate(chosen)]
        scores: dict[str, float | None] = {}
        if gold := len(self._wanted):
            tagged = [s.tagged(*choice) for s, choice in zip(self._gold, choices, strict=False)]
            scores = {**score(self._gold, tagged), "Whole": 100 * sum(right[:gold]) / gold}
        if labelled := sum(map(bool, self._labels)):
            scores["Partial"] = 100 * sum(right[gold:]) / labelled
        return scores

    def temperature(self, system: NeuralSystem) -> float:
        decoded = system.decode(self._questions)
        right = np.zeros(len(decoded.scores.values), bool)
        for word, start in enumerate(starts_of(decoded.scores.sizes).tolist()):
            right[start:][self._right(word, decoded.candidates(word).readings)] = True
        labelled = np.array([True] * len(self._wanted) + list(map(bool, self._labels)))
        return fit_temperature(decoded.scores, right, labelled, system.pack.transitions)

    def _right(self, word: int, readings: Sequence[Reading]) -> list[int]:
        if word >= len(self._wanted):
            return admitted(self._labels[word - len(self._wanted)], readings)
        return [rank for rank, r in enumerate(readings) if agrees(self._wanted[word], r)]


def fit_temperature(
    scores: Scores, right: np.ndarray, labelled: np.ndarray, transitions: Transitions | None
) -> float:
    """Maximise the likelihood of which choices were right. right (candidates), labelled (words)."""
    if labelled.sum() < _LEAST_WORDS:
        return 1.0
    starts = starts_of(scores.sizes)
    chosen = starts + scores.best(transitions)

    def surprise(temperature: float) -> float:
        each = scores.probabilities(transitions, temperature)
        # A label that allows several readings is met by any of them.
        likelihood = np.where(
            right[chosen], np.add.reduceat(each * right, starts), 1 - each[chosen]
        )
        return -float(np.log(likelihood[labelled].clip(min=1e-4)).mean())

    return round(min(_TEMPERATURES, key=surprise), 3)
