"""From a gold corpus to the chain's classifiers, with Pinto's feature selection (5.5.6)."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from flexao.baselines.hmm import Hmm
from flexao.baselines.labels import candidates_of, category, completed_gold, grouped, supported
from flexao.baselines.maxent.cascade import (
    Cascade,
    Classifier,
    InflectionTask,
    Task,
    chain,
    first_guess,
)
from flexao.baselines.maxent.features import Context, group_of, is_personal, is_verb
from flexao.baselines.maxent.fitting import (
    Example,
    fit_against_admissible,
    fit_against_all,
    fit_naive_bayes,
)
from flexao.baselines.maxent.settings import MaxentSettings
from flexao.errors import FlexaoError
from flexao.evaluation.scores import score
from flexao.systems.protocol import Question, TrainingRun
from flexao.systems.questions import ask
from flexao.words import Reading
from flexao.words.gold import agrees

_HELD_OUT_EVERY = 10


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
        admissible = candidates_of(sentence, run)
        for index, gold in enumerate(sentence.readings):
            if is_verb(gold) or is_personal(gold):
                candidates = admissible(index)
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


def select_groups(
    groups: Sequence[str], merit: Callable[[tuple[str, ...]], float]
) -> tuple[str, ...]:
    """Take each group out in turn, and leave it out if `merit` rises."""
    kept = tuple(groups)
    best = merit(kept)
    for group in groups:
        trial = tuple(other for other in kept if other != group)
        if (reached := merit(trial)) > best:
            kept, best = trial, reached
    return kept


def with_selected_features(run: TrainingRun, settings: MaxentSettings) -> MaxentSettings:
    """Judged by IFtag and IFtag+lemma on dev, or else on a tenth of the training corpus."""
    run = run if run.dev else _with_held_out(run)
    hmm = Hmm.train(run, settings.hmm)
    examples = collect_examples(run, settings)
    stages = {name: examples.pop(name) for name in list(examples) if is_inflection_model(name)}
    other_models = fit_models(examples, settings)
    guessed = [first_guess(hmm, ask(s, s.forms, run.lexicon)) for s in run.dev]

    def merit(groups: tuple[str, ...]) -> float:
        trial = replace(settings, features=groups)
        models = fit_models({name: _only(groups, e) for name, e in stages.items()}, trial)
        cascade = Cascade(chain(trial), other_models | models, hmm)
        tagged = [
            replace(
                gold, readings=cascade.classify(hmm.start(Question.among(d.forms, d.remaining)), g)
            )
            for gold, (d, g) in zip(run.dev, guessed, strict=True)
        ]
        scores = score(run.dev, tagged)
        return (scores["IFtag"] or 0) + (scores["IFtag+lemma"] or 0)

    return replace(settings, features=select_groups(settings.features, merit))


def _with_held_out(run: TrainingRun) -> TrainingRun:
    if len(run.train) < 2:
        raise FlexaoError("model.select needs a dev corpus, or more than one training sentence")
    train = [sentence for number, sentence in enumerate(run.train) if number % _HELD_OUT_EVERY]
    dev = run.train[::_HELD_OUT_EVERY]
    return replace(run, train=train, dev=dev, lexicon=type(run.lexicon).learn(train))


def _only(groups: Sequence[str], examples: Sequence[Example]) -> list[Example]:
    wanted = set(groups)
    return [
        example._replace(features=tuple(f for f in example.features if group_of(f) in wanted))
        for example in examples
    ]
