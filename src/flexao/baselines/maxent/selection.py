"""Greedy backward selection over groups of features (Pinto, section 5.5.6)."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from flexao.baselines.hmm import Hmm
from flexao.baselines.maxent.cascade import Cascade, first_guess
from flexao.baselines.maxent.fitting import Example
from flexao.baselines.maxent.settings import MaxentSettings
from flexao.baselines.maxent.tasks import chain
from flexao.baselines.maxent.training import collect_examples, fit_models, is_inflection_model
from flexao.baselines.maxent.verb_features import group_of
from flexao.errors import FlexaoError
from flexao.evaluation.scores import score
from flexao.systems.protocol import Question, TrainingRun

_HELD_OUT_EVERY = 10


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
    guessed = [first_guess(hmm, Question(sentence.forms)) for sentence in run.dev]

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
