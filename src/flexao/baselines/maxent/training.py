"""From a gold corpus to the chain's classifiers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from flexao.baselines.completion import completed_gold
from flexao.baselines.labels import category, grouped, supported
from flexao.baselines.maxent.classifier import Classifier
from flexao.baselines.maxent.context import Context, is_personal, is_verb
from flexao.baselines.maxent.fitting import (
    Example,
    fit_against_admissible,
    fit_against_all,
    fit_naive_bayes,
)
from flexao.baselines.maxent.settings import MaxentSettings
from flexao.baselines.maxent.tasks import InflectionTask, Task, chain
from flexao.systems.protocol import TrainingRun
from flexao.words import Reading
from flexao.words.gold import agrees


def _word_examples(
    tasks: Sequence[Task],
    context: Context,
    index: int,
    gold: Reading,
    candidates: Sequence[Reading],
) -> Iterator[tuple[str, Example]]:
    """The word's way down the chain, with every decision made rightly."""
    complete = context.readings[index]
    remaining = [reading for reading in candidates if category(reading) == category(complete)]
    for task in tasks:
        model, label = task.model(context, index), task.label(complete)
        groups = grouped(remaining, task.label)
        if model is None or label not in groups:
            continue
        rivals = tuple(
            other
            for other, readings in grouped(supported(remaining), task.label).items()
            if other != label and not any(agrees(gold, reading) for reading in readings)
        )
        if rivals or isinstance(task, InflectionTask):
            yield model, Example(tuple(task.features(context, index)), label, rivals)
        remaining = groups[label]


def collect_examples(run: TrainingRun, settings: MaxentSettings) -> dict[str, list[Example]]:
    """By the name of their model."""
    tasks = chain(settings)
    examples = defaultdict(list)
    for sentence, readings in zip(run.train, completed_gold(run), strict=True):
        context = Context(sentence.forms, list(readings))
        for index, gold in enumerate(sentence.readings):
            if is_verb(gold) or is_personal(gold):
                candidates = run.lexicon.readings(sentence.forms[index])
                for model, example in _word_examples(tasks, context, index, gold, candidates):
                    examples[model].append(example)
    return examples


def is_inflection_model(name: str) -> bool:
    return name.startswith("inflection ")


def fit_models(
    examples: dict[str, list[Example]], settings: MaxentSettings
) -> dict[str, Classifier]:
    return {
        name: _fit(name, its_examples, settings)
        for name, its_examples in examples.items()
        if not name.startswith("lemma ") or len(its_examples) >= settings.lemma_examples
    }


def _fit(name: str, examples: Sequence[Example], settings: MaxentSettings) -> Classifier:
    if is_inflection_model(name) and settings.classifier == "naive-bayes":
        return fit_naive_bayes(examples)
    if is_inflection_model(name) and settings.rivals == "admissible":
        return fit_against_admissible(examples, settings.variance)
    return fit_against_all(examples, settings.variance)
