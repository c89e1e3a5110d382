"""The VLMC taggers as a system: they decide the tag, and the HMM chain the rest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Self

from flexao.baselines.hmm import Hmm
from flexao.baselines.hmm.lexical import opens_sentence
from flexao.baselines.labels import completed_gold
from flexao.baselines.store import read_model, write_model
from flexao.baselines.vlmc.brackets import bracket_counts
from flexao.baselines.vlmc.counted import CountedModel, derive_chunks
from flexao.baselines.vlmc.guided import GuidedModel
from flexao.baselines.vlmc.lattice import Example, Options, options_of, tag_of
from flexao.baselines.vlmc.perceptron import PerceptronModel
from flexao.baselines.vlmc.settings import VlmcSettings
from flexao.baselines.vlmc.spans import SpanModel
from flexao.settings import fill
from flexao.systems.protocol import Choice, Question, Runtime, TrainingRun
from flexao.systems.questions import ask
from flexao.words import Reading, Sentence

if TYPE_CHECKING:
    from flexao.lexicon import Lexicon

Model = CountedModel | SpanModel | PerceptronModel | GuidedModel
_MODELS: dict[str, type[Model]] = {
    "counts": CountedModel,
    "chunks": CountedModel,
    "spans": SpanModel,
    "perceptron": PerceptronModel,
    "guided": GuidedModel,
}
_FILE = "vlmc.json.gz"


class Vlmc:
    def __init__(self, settings: VlmcSettings, model: Model, hmm: Hmm) -> None:
        self._settings, self.model, self._hmm = settings, model, hmm

    @classmethod
    def train(cls, run: TrainingRun, settings: VlmcSettings) -> Self:
        hmm = Hmm.train(run, settings.hmm)
        examples = list(examples_of(run, hmm, settings))
        return cls(settings, _MODELS[settings.method].train(examples, settings, run.seed), hmm)

    def save(self, folder: Path) -> None:
        self._hmm.save(folder)
        write_model(folder / _FILE, {"settings": asdict(self._settings), **self.model.to_json()})

    @classmethod
    def load(cls, folder: Path, lexicon: Lexicon, runtime: Runtime) -> Self:
        with read_model(folder / _FILE) as content:
            settings = fill(VlmcSettings, content["settings"], folder / _FILE)
            model = _MODELS[settings.method].from_json(content, settings)
        return cls(settings, model, Hmm.load(folder, lexicon, runtime))

    def choose(self, questions: Sequence[Question]) -> list[Choice]:
        return list(map(self._choose, questions))

    def _choose(self, question: Question) -> Choice:
        draft = self._hmm.start(question)
        words = [options_of(draft, index, self._settings) for index in range(len(draft.forms))]
        decision = self.model.decide(words)
        probabilities = cache(decision.probabilities)
        draft.narrow(
            [word.readings[place] for word, place in zip(words, decision.places, strict=True)],
            lambda index: zip(words[index].readings, probabilities()[index], strict=True),
        )
        return self._hmm.finish(draft)

    def own_counts(
        self, gold: Sequence[Sentence], tagged: Sequence[Sentence]
    ) -> dict[str, tuple[int, int]]:
        """The bracket scores of the induced constituents, on the categories that `tagged` has."""
        if not isinstance(self.model, SpanModel):
            return {}
        return bracket_counts(gold, tagged, self.model.ccm.parse)


def examples_of(run: TrainingRun, hmm: Hmm, settings: VlmcSettings) -> Iterator[Example]:
    needs_options = settings.right_context or settings.method in ("perceptron", "guided")
    known: dict[tuple[str, bool, tuple[Reading, ...]], Options] = {}
    readings_of = cache(run.lexicon.readings)  # a corpus has more forms than the lexicon caches
    for sentence, gold in zip(run.train, completed_gold(run), strict=True):
        forms, words = sentence.forms, []
        if needs_options:
            narrowed = ask(sentence, forms, run.lexicon).narrowed
            candidates = [narrowed.get(i) or readings_of(form) for i, form in enumerate(forms)]
            draft = hmm.start(Question.among(forms, candidates))
            for index, form in enumerate(forms):
                key = form, opens_sentence(forms, index), tuple(narrowed.get(index, ()))
                if key not in known:
                    known[key] = options_of(draft, index, settings)
                words.append(known[key])
        tags = [tag_of(form, reading, settings) for form, reading in zip(forms, gold, strict=True)]
        yield Example(words, tags, derive_chunks(sentence) if settings.method == "chunks" else None)
