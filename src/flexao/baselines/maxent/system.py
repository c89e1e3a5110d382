"""The chain as a system."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Self

from flexao.baselines.hmm import Hmm
from flexao.baselines.maxent.cascade import Cascade, Classifier, chain, first_guess
from flexao.baselines.maxent.settings import MaxentSettings
from flexao.baselines.store import read_model, write_model
from flexao.errors import require_extra
from flexao.settings import fill
from flexao.systems.protocol import Choice, Question, Runtime, TrainingRun

if TYPE_CHECKING:
    from flexao.lexicon import Lexicon

_FILE = "maxent.json.gz"


class Maxent:
    def __init__(self, settings: MaxentSettings, models: dict[str, Classifier], hmm: Hmm) -> None:
        self.settings = settings
        """After selection, `features` are the groups that were kept."""
        self._models, self._hmm = models, hmm
        self._cascade = Cascade(chain(settings), models, hmm)

    @classmethod
    def train(cls, run: TrainingRun, settings: MaxentSettings) -> Self:
        require_extra("train", "training a maximum-entropy model", "sklearn")
        from flexao.baselines.maxent.training import (
            collect_examples,
            fit_models,
            with_selected_features,
        )

        if settings.select:
            settings = with_selected_features(run, settings)
        models = fit_models(collect_examples(run, settings), settings)
        return cls(settings, models, Hmm.train(run, settings.hmm))

    def save(self, folder: Path) -> None:
        self._hmm.save(folder)
        write_model(folder / _FILE, {"settings": asdict(self.settings), "models": self._models})

    @classmethod
    def load(cls, folder: Path, lexicon: Lexicon, runtime: Runtime) -> Self:
        hmm = Hmm.load(folder, lexicon, runtime)
        with read_model(folder / _FILE) as content:
            models = {name: Classifier(*parts) for name, parts in content["models"].items()}
            return cls(fill(MaxentSettings, content["settings"], folder / _FILE), models, hmm)

    def choose(self, questions: Sequence[Question]) -> list[Choice]:
        return [self._choose(question) for question in questions]

    def _choose(self, question: Question) -> Choice:
        draft, guesses = first_guess(self._hmm, question)
        self._cascade.classify(draft, guesses)
        return self._hmm.finish(draft)
