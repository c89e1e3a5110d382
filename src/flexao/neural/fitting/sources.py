"""Everything that a config asks the network to learn from."""

from collections import Counter
from collections.abc import Sequence

from flexao.augment import augment
from flexao.lexicon import Lexicon
from flexao.locations import resolve_data
from flexao.neural.description import Describer
from flexao.neural.fitting.examples import Catalogue, Examples
from flexao.neural.settings import NeuralSettings
from flexao.neural.soft_labels import SoftLabels
from flexao.systems.protocol import TrainingRun
from flexao.words import Reading, Sentence


def tags_seen(sentences: Sequence[Sentence]) -> list[Reading]:
    """The tags that compete for every word when the mask is off: those used more than twice."""
    counts = Counter(r._replace(lemma="", source="open") for s in sentences for r in s.readings)
    return [tag for tag, count in counts.items() if count > 2 or len(counts) < 100]


def gather_examples(
    run: TrainingRun, settings: NeuralSettings, describer: Describer, catalogue: Catalogue
) -> list[Examples]:
    """Gold comes first."""
    files = [(SoftLabels.load(resolve_data(each.file)), each.share) for each in settings.distilled]
    train, count = run.train, min(settings.training.folds, len(run.train))
    # Neighbouring sentences share their rare words, so a fold is one stretch of the corpus.
    fold_of = [index * count // len(train) for index in range(len(train))]
    made: list[list[Sentence]] = [[] for _ in range(count)]
    if settings.augment.amount:
        for sentence in augment(train, run.lexicon, run.seed, settings.augment.amount):
            made[fold_of[int(sentence.comment("augmented_from") or 0)]].append(sentence)
    gold, augmented = [], []
    for fold in range(count):
        others = [sentence for sentence, its in zip(train, fold_of, strict=True) if its != fold]
        own = [sentence for sentence, its in zip(train, fold_of, strict=True) if its == fold]
        unfamiliar = describer.with_lexicon(Lexicon.learn(others)) if others else describer
        gold.append((unfamiliar, own))
        augmented.append((unfamiliar, made[fold]))
    sources = [catalogue.gold(gold), catalogue.gold(augmented, settings.augment.share)]
    sources += [catalogue.distilled(labels, describer, share) for labels, share in files]
    return [source for source in sources if len(source.lengths)]
