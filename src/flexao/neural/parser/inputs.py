"""What the parser is told about a word beside its state: the reading that the tagger chose."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

import numpy as np

from flexao.words import Reading

LEMMA, TAG = slice(0, 1), slice(1, 3)
"""Columns of a word's features."""
_LEAST_COUNT = 3


def _names(reading: Reading) -> tuple[str, str, str]:
    upos = reading.upos
    return f"lemma={reading.lemma.lower()}", f"upos={upos}", f"tag={upos} {reading.feats}"


class Inputs:
    """Numbers the features of readings. 0 stands for any that is unknown."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        numbers = {name: number for number, name in enumerate(names, 1)}

        @lru_cache(maxsize=1 << 15)
        def features(reading: Reading) -> list[int]:
            return [numbers.get(name, 0) for name in _names(reading)]

        self._features = features

    @classmethod
    def commonest(cls, readings: Counter[Reading], most: int) -> "Inputs":
        counts: Counter[str] = Counter()
        for reading, count in readings.items():
            for name in _names(reading):
                counts[name] += count
        return cls([name for name, count in counts.most_common(most) if count >= _LEAST_COUNT])

    def __call__(self, readings: Sequence[Reading]) -> np.ndarray:
        numbers = chain.from_iterable(map(self._features, readings))
        return np.fromiter(numbers, np.int64, 3 * len(readings)).reshape(-1, 3)
