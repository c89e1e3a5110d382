"""The two floors that any disambiguator should clear."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Self

from flexao.baselines.completion import completed_gold
from flexao.baselines.labels import full_tag, supported
from flexao.baselines.store import read_model, write_model
from flexao.systems.protocol import Choice, Question, Runtime, TrainingRun
from flexao.words import Reading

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

    @classmethod
    def train(cls, run: TrainingRun, settings: FloorSettings) -> Self:
        return cls(run.lexicon)

    def save(self, folder: Path) -> None:
        """The lexicon is all that it needs."""

    @classmethod
    def load(cls, folder: Path, lexicon: Lexicon, runtime: Runtime) -> Self:
        return cls(lexicon)

    def choose(self, questions: Sequence[Question]) -> list[Choice]:
        return [self._choose(question.candidates(self._lexicon)) for question in questions]

    def _choose(self, candidates: Sequence[Sequence[Reading]]) -> Choice:
        def weigh(index: int) -> list[tuple[Reading, float]]:
            return [(reading, 1 / len(candidates[index])) for reading in candidates[index]]

        return Choice([readings[0] for readings in candidates], weigh)


class MostFrequentReading:
    """The form's commonest reading in training; failing that, the commonest admissible tag."""

    def __init__(self, tags: dict[str, int], lexicon: Lexicon) -> None:
        self._tags, self._lexicon = tags, lexicon
        self._weighed = lru_cache(maxsize=30_000)(self._weigh)

    @classmethod
    def train(cls, run: TrainingRun, settings: FloorSettings) -> Self:
        gold = completed_gold(run)
        return cls(Counter(full_tag(r) for readings in gold for r in readings), run.lexicon)

    def save(self, folder: Path) -> None:
        write_model(folder / _FILE, {"tags": self._tags})

    @classmethod
    def load(cls, folder: Path, lexicon: Lexicon, runtime: Runtime) -> Self:
        with read_model(folder / _FILE) as content:
            return cls({tag: int(count) for tag, count in content["tags"].items()}, lexicon)

    def choose(self, questions: Sequence[Question]) -> list[Choice]:
        return [self._choose(question) for question in questions]

    def _choose(self, question: Question) -> Choice:
        candidates = map(tuple, question.candidates(self._lexicon))
        weighed = list(map(self._weighed, question.forms, candidates))
        readings = [max(word, key=lambda pair: pair[1])[0] for word in weighed]
        return Choice(readings, weighed.__getitem__)

    def _weigh(self, form: str, readings: tuple[Reading, ...]) -> list[tuple[Reading, float]]:
        counts = [self._lexicon.count(form, reading) for reading in readings]
        if not any(counts):
            counts = [self._lexicon.count(form.lower(), reading) for reading in readings]
        evidence = supported(readings)
        overall = [self._tags.get(full_tag(r), 0) + 1 if r in evidence else 0 for r in readings]
        # The tags' overall frequencies are worth half an occurrence, so they only break ties.
        return [
            (reading, (count + 0.5 * share / sum(overall)) / (sum(counts) + 0.5))
            for reading, count, share in zip(readings, counts, overall, strict=True)
        ]
