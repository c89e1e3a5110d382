"""The two floors that any disambiguator should clear."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Self

from flexao.baselines.labels import completed_gold, full_tag
from flexao.baselines.store import read_model, write_model
from flexao.systems.protocol import Choice, Question, Runtime, TrainingRun
from flexao.words import Reading
from flexao.words.reading import UNSTATED

if TYPE_CHECKING:
    from flexao.lexicon import Lexicon

_FILE = "frequent.json.gz"


@dataclass(frozen=True)
class FloorSettings:
    """The floors have none."""


class FirstReading:
    """The first admissible reading. It has no opinion, so all are equally probable."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._weighed = lru_cache(maxsize=30_000)(self._weigh)

    @classmethod
    def train(cls, run: TrainingRun, settings: FloorSettings) -> Self:
        return cls(run.lexicon)

    def save(self, folder: Path) -> None:
        """The lexicon is all that it needs."""

    @classmethod
    def load(cls, folder: Path, lexicon: Lexicon, runtime: Runtime) -> Self:
        return cls(lexicon)

    def choose(self, questions: Sequence[Question]) -> list[Choice]:
        return [self._choose(question) for question in questions]

    def _choose(self, question: Question) -> Choice:
        candidates = map(tuple, question.candidates(self._lexicon))
        weighed = list(map(self._weighed, question.forms, candidates))
        readings = [max(word, key=lambda pair: pair[1])[0] for word in weighed]
        return Choice(readings, weighed.__getitem__)

    def _weigh(self, form: str, readings: tuple[Reading, ...]) -> list[tuple[Reading, float]]:
        counts = self._counts(form, readings)
        # One more occurrence is spread over all the readings.
        total = sum(counts) + 1
        return [(r, (n + 1 / len(readings)) / total) for r, n in zip(readings, counts, strict=True)]

    def _counts(self, form: str, readings: Sequence[Reading]) -> list[int]:
        return [0] * len(readings)


class MostFrequentReading(FirstReading):
    """The commonest reading of the form, spelt just so; on a tie, or if unseen, the first."""

    def __init__(self, lexicon: Lexicon, words: dict[str, dict[str, int]]) -> None:
        super().__init__(lexicon)
        self._words = words

    @classmethod
    def train(cls, run: TrainingRun, settings: FloorSettings) -> Self:
        words: dict[str, dict[str, int]] = {}
        for sentence, readings in zip(run.train, completed_gold(run), strict=True):
            for form, reading in zip(sentence.forms, readings, strict=True):
                words.setdefault(form, Counter())[_key(reading.lemma, reading)] += 1
        return cls(run.lexicon, words)

    def save(self, folder: Path) -> None:
        write_model(folder / _FILE, {"words": self._words})

    @classmethod
    def load(cls, folder: Path, lexicon: Lexicon, runtime: Runtime) -> Self:
        with read_model(folder / _FILE) as content:
            return cls(lexicon, content["words"])

    def _counts(self, form: str, readings: Sequence[Reading]) -> list[int]:
        seen = self._words.get(form, {})
        return [seen.get(_key(r.lemma, r), 0) + seen.get(_key(UNSTATED, r), 0) for r in readings]


def _key(lemma: str, reading: Reading) -> str:
    return f"{lemma}\t{full_tag(reading)}"
