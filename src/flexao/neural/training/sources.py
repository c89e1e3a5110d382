"""Everything that a config asks the network to learn from."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from flexao.augment import augment
from flexao.digests import code_digest, content_digest, digest_of
from flexao.errors import FlexaoError
from flexao.lexicon import Lexicon
from flexao.locations import resolve_data
from flexao.neural.mask import Mask
from flexao.neural.settings import NeuralSettings
from flexao.neural.soft_labels import SoftLabels, require_labels
from flexao.neural.training.examples import Examples, from_gold, from_partial_labels, from_teacher
from flexao.neural.training.trees import Trees
from flexao.systems.protocol import PartialCorpus, TrainingRun
from flexao.words import Reading, Sentence

Kind = Literal["gold", "augmented", "partial", "teacher"]


class Source(NamedTuple):
    examples: Examples
    kind: Kind
    """A teacher's targets have probabilities. Of the others', any one is right."""
    share: float = 1
    """The part that an epoch takes."""
    weight: float = 1
    """Of each word in the loss."""
    trees: Trees | None = None

    @property
    def lengths(self) -> np.ndarray:
        return self.examples.lengths


def tags_seen(sentences: Sequence[Sentence]) -> list[Reading]:
    """The tags that compete for every word when the mask is off: those used more than twice."""
    counts = Counter(r._replace(lemma="", source="open") for s in sentences for r in s.readings)
    return [tag for tag, count in counts.items() if count > 2 or len(counts) < 100]


def gather_sources(run: TrainingRun, settings: NeuralSettings, mask: Mask) -> list[Source]:
    """Gold comes first."""
    files = [(require_labels(resolve_data(each.file)), each) for each in settings.distilled]
    named = settings.training.cache
    folder = Path(named) if named else run.workspace and run.workspace / "examples"
    gold = [(sentence.forms, sentence.readings, sentence.columns) for sentence in run.train]
    common = digest_of(code_digest(), gold, mask.lexicon_input, bool(mask.every_tag))
    folds, sources = _Folds(run.train, settings.training.folds, mask), []

    def add(
        build: Callable[[], Examples],
        depends_on: object,
        kind: Kind,
        share: float,
        weight: float = 1,
    ) -> None:
        identity = f"{kind}-{digest_of(common, depends_on)}"
        if share and len(
            (examples := Examples.cached(folder and folder / identity, build)).lengths
        ):
            sources.append(Source(examples, kind, share, weight))

    add(folds.gold, folds.count, "gold", settings.training.gold_share)
    if settings.training.syntax_weight:
        if not (trees := Trees.of(run.train)).relations:
            raise FlexaoError("syntax_weight needs a training corpus with HEAD and DEPREL")
        sources[0] = sources[0]._replace(trees=trees)
    if amount := settings.augment.amount:
        made = partial(folds.augmented, run.seed, amount)
        add(made, (folds.count, run.seed, amount), "augmented", settings.augment.share)
    for corpus in run.partial:
        add(
            partial(_partial, corpus, mask), corpus.identity, "partial", corpus.share, corpus.weight
        )
    for path, each in files:
        add(partial(_teacher, path, mask), content_digest(path), "teacher", each.share)
    return sources


def _partial(corpus: PartialCorpus, mask: Mask) -> Examples:
    return from_partial_labels(corpus.read(), mask)


def _teacher(path: Path, mask: Mask) -> Examples:
    return from_teacher(SoftLabels.load(path), mask)


class _Folds:
    """Each fold is looked up in a lexicon learnt from the others, so that it has unknown words."""

    def __init__(self, train: Sequence[Sentence], count: int, mask: Mask) -> None:
        self._train, self.count, self._whole = train, min(count, len(train)), mask
        self._mask = cache(self._unfamiliar)

    def _fold(self, index: int) -> int:
        # Neighbouring sentences share their rare words, so a fold is one stretch of the corpus.
        return index * self.count // len(self._train)

    def _unfamiliar(self, fold: int) -> Mask:
        others = [s for index, s in enumerate(self._train) if self._fold(index) != fold]
        return replace(self._whole, lexicon=Lexicon.learn(others)) if others else self._whole

    def _grouped(
        self, sentences: Sequence[tuple[int, Sentence]]
    ) -> Iterator[tuple[Mask, list[Sentence]]]:
        for fold in range(self.count):
            yield self._mask(fold), [s for index, s in sentences if self._fold(index) == fold]

    def gold(self) -> Examples:
        return from_gold(self._grouped(list(enumerate(self._train))))

    def augmented(self, seed: int, amount: float) -> Examples:
        made = augment(self._train, self._whole.lexicon, seed, amount)
        return from_gold(self._grouped([(int(s.comment("augmented_from") or 0), s) for s in made]))
