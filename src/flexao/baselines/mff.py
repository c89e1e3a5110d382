"""The Most Frequent Feature bundle algorithm (Branco & Nunes 2012), for verb inflection."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Self

from flexao.baselines.hmm import Hmm, HmmSettings
from flexao.baselines.labels import completed_gold, grouped, inflection, supported
from flexao.baselines.store import read_model, write_model
from flexao.settings import fill
from flexao.systems.protocol import Choice, Question, Runtime, TrainingRun
from flexao.words import VERBS, Reading

if TYPE_CHECKING:
    from flexao.lexicon import Lexicon

_FILE = "mff.json.gz"


@dataclass(frozen=True)
class MffSettings:
    threshold: int = 2
    """Step 1 is skipped when the form's commonest bundle was seen at most this often."""
    bare_participle: Literal["chain", "bundle"] = "chain"
    """Bosque gives the participle of a compound tense no gender or number. With `chain`, it counts
    as the masculine singular that it is in form, and the HMM chain tells the two apart."""
    hmm: HmmSettings = field(default_factory=HmmSettings)
    """The chain that decides categories, lemmas and all that is not a verb's inflection."""

    def __post_init__(self) -> None:
        if self.threshold < 0:
            raise ValueError("threshold must be 0 or more")


def _bundle(settings: MffSettings, reading: Reading) -> str:
    bundle = inflection(reading)
    if bundle == "VerbForm=Part" and settings.bare_participle == "chain":
        return "Gender=Masc|Number=Sing|VerbForm=Part"
    return bundle


class Mff:
    def __init__(
        self, settings: MffSettings, forms: dict[str, dict[str, int]], seed: int, hmm: Hmm
    ) -> None:
        self._settings, self._forms, self._seed, self._hmm = settings, forms, seed, hmm
        self._bundle = partial(_bundle, settings)
        self._overall: Counter[str] = Counter()
        for counts in forms.values():
            self._overall.update(counts)

    @classmethod
    def train(cls, run: TrainingRun, settings: MffSettings) -> Self:
        forms: dict[str, dict[str, int]] = {}
        for sentence, readings in zip(run.train, completed_gold(run), strict=True):
            for form, reading in zip(sentence.forms, readings, strict=True):
                if reading.upos in VERBS:
                    forms.setdefault(form.lower(), Counter())[_bundle(settings, reading)] += 1
        return cls(settings, forms, run.seed, Hmm.train(run, settings.hmm))

    def save(self, folder: Path) -> None:
        self._hmm.save(folder)
        content = {"settings": asdict(self._settings), "seed": self._seed, "forms": self._forms}
        write_model(folder / _FILE, content)

    @classmethod
    def load(cls, folder: Path, lexicon: Lexicon, runtime: Runtime) -> Self:
        hmm = Hmm.load(folder, lexicon, runtime)
        with read_model(folder / _FILE) as content:
            settings = fill(MffSettings, content["settings"], folder / _FILE)
            return cls(settings, content["forms"], content["seed"], hmm)

    def choose(self, questions: Sequence[Question]) -> list[Choice]:
        return [self._choose(question) for question in questions]

    def _choose(self, question: Question) -> Choice:
        draft = self._hmm.start(question)
        self._hmm.categorise(draft)
        for index, readings in enumerate(draft.remaining):
            if readings[0].upos in VERBS and len(readings) > 1:
                form = draft.forms[index].lower()
                counts = self._counts(form, list(grouped(supported(readings), self._bundle)))
                # The trace of one occurrence keeps a bundle seen once from seeming certain.
                weights = {bundle: count + 0.1 for bundle, count in counts.items()}
                draft.pick(
                    index, grouped(readings, self._bundle), weights, self._best(form, counts)
                )
        return self._hmm.finish(draft)

    def _counts(self, form: str, admissible: list[str]) -> dict[str, int]:
        """Step 1, or else step 2; all zeros leave the choice to step 3."""
        own = self._forms.get(form, {})
        counts = {bundle: own.get(bundle, 0) for bundle in admissible}
        if max(counts.values()) > self._settings.threshold:
            return counts
        return {bundle: self._overall[bundle] for bundle in admissible}

    def _best(self, form: str, counts: dict[str, int]) -> str:
        most = max(counts.values())
        tied = sorted(bundle for bundle, count in counts.items() if count == most)
        # Seeded by the word, so that nothing tagged before it can change the draw.
        return tied[0] if len(tied) == 1 else random.Random(f"{self._seed} {form}").choice(tied)
