"""The classifiers that follow the category, one task after another: lemma, case, inflection."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from flexao.baselines.draft import Draft
from flexao.baselines.hmm import Hmm
from flexao.baselines.labels import category, grouped, supported
from flexao.baselines.maxent.features import Context, is_personal, is_verb, mood, verb_features
from flexao.baselines.maxent.settings import MaxentSettings
from flexao.systems.protocol import Question
from flexao.words import Reading

_TONIC_CASES = ("nominative", "oblique")
_LETTERS = {"t": "Tense", "p": "Person", "n": "Number"}


class Classifier(NamedTuple):
    """Log-linear: maximum entropy and Naive Bayes both come down to it."""

    biases: dict[str, float]
    """By class; it knows no others."""
    weights: dict[str, dict[str, float]]
    """By feature, then class."""

    def probabilities(self, features: Sequence[str], admissible: Iterable[str]) -> dict[str, float]:
        """Over the admissible classes that it knows, which may be none."""
        rows = [self.weights[feature] for feature in features if feature in self.weights]
        scores = {
            label: self.biases[label] + sum(row.get(label, 0.0) for row in rows)
            for label in admissible
            if label in self.biases
        }
        best = max(scores.values(), default=0.0)
        odds = {label: math.exp(score - best) for label, score in scores.items()}
        total = sum(odds.values())
        return {label: value / total for label, value in odds.items()}


class Task(Protocol):
    def model(self, context: Context, index: int) -> str | None:
        """The name of the model for this word; None if the task is not about it."""

    def label(self, reading: Reading) -> str: ...

    def features(self, context: Context, index: int) -> list[str]: ...


class LemmaTask:
    """One model for each verb form."""

    def model(self, context: Context, index: int) -> str | None:
        return f"lemma {context.form(index)}" if is_verb(context.readings[index]) else None

    def label(self, reading: Reading) -> str:
        return reading.lemma

    def features(self, context: Context, index: int) -> list[str]:
        # UD's split of verbs into VERB and AUX has already said much about the lemma.
        features = [f"category={context.readings[index].upos}"]
        for offset in (-2, -1, 1, 2):
            neighbour = context.reading(index + offset)
            kind = mood(neighbour) if is_verb(neighbour) else category(neighbour)
            features += [f"word{offset}={context.form(index + offset)}", f"pos{offset}={kind}"]
        return features


class CaseTask:
    """One model for nominative or oblique, and one for accusative, dative or reflexive."""

    def model(self, context: Context, index: int) -> str | None:
        reading = context.readings[index]
        if not is_personal(reading) or reading.case is None:
            return None
        return "case NO" if reading.case in _TONIC_CASES else "case ADR"

    def label(self, reading: Reading) -> str:
        return reading.case or ""

    def features(self, context: Context, index: int) -> list[str]:
        tonic = context.readings[index].case in _TONIC_CASES
        own = _tonic_features(context, index) if tonic else _clitic_features(context, index)
        return [f"word={context.form(index)}", *own]


def _agreement(reading: Reading) -> str:
    return f"{reading.feats.get('Person', '')}{reading.feats.get('Number', '')}"


def _inflection_features(verb: Reading, side: str = "") -> list[str]:
    return [
        f"verbpos{side}={mood(verb)}{verb.feats.get('Tense', '')}",
        f"png{side}={_agreement(verb)}{verb.feats.get('Gender', '')}",
    ]


def _tonic_features(context: Context, index: int) -> list[str]:
    features = []
    for offset in (-1, 1):
        neighbour = context.reading(index + offset)
        features += [f"lemma{offset}={neighbour.lemma}", f"pos{offset}={category(neighbour)}"]
        if is_verb(neighbour):
            features += _inflection_features(neighbour, str(offset))
    return features


def _clitic_features(context: Context, index: int) -> list[str]:
    place = context.first((index + offset for offset in (-1, 1, -2, 2)), is_verb)
    if place is None:
        return []
    verb = context.readings[place]
    return [
        f"lemma={verb.lemma}",
        f"enclitic={place == index - 1}",
        f"notreflex={_agreement(verb) != _agreement(context.readings[index])}",
        *_inflection_features(verb),
    ]


@dataclass(frozen=True)
class InflectionTask:
    """One stage, such as `mtn`."""

    letters: str
    groups: Sequence[str]

    def model(self, context: Context, index: int) -> str | None:
        return f"inflection {self.letters}" if is_verb(context.readings[index]) else None

    def label(self, reading: Reading) -> str:
        return "/".join(
            mood(reading) if letter == "m" else reading.feats.get(_LETTERS[letter]) or ""
            for letter in self.letters
        )

    def features(self, context: Context, index: int) -> list[str]:
        return verb_features(context, index, self.groups)


def chain(settings: MaxentSettings) -> list[Task]:
    stages = [InflectionTask(stage, settings.features) for stage in settings.staging.split("_")]
    if settings.lemma == "first":
        return [LemmaTask(), CaseTask(), *stages]
    return [CaseTask(), *stages, LemmaTask()]


def first_guess(hmm: Hmm, question: Question) -> tuple[Draft, list[Reading]]:
    """A draft with its categories decided, and whole readings for the features to look at."""
    draft = hmm.start(question)
    hmm.categorise(draft)
    return draft, hmm.finish(hmm.start(Question.among(draft.forms, draft.remaining))).readings


class Cascade:
    def __init__(self, tasks: Sequence[Task], models: dict[str, Classifier], hmm: Hmm) -> None:
        self._tasks, self._models, self._hmm = tasks, models, hmm

    def classify(self, draft: Draft, guesses: Sequence[Reading]) -> list[Reading]:
        """Run each task over the sentence; return the guesses as its decisions have mended them."""
        context = Context(draft.forms, list(guesses))
        for task in self._tasks:
            for index, readings in enumerate(draft.remaining):
                if len(readings) > 1 and (name := task.model(context, index)) in self._models:
                    self._decide(task, self._models[name], draft, context, index)
        return context.readings

    def _decide(
        self, task: Task, model: Classifier, draft: Draft, context: Context, index: int
    ) -> None:
        readings = draft.remaining[index]
        groups = grouped(readings, task.label)
        if len(groups) == 1:
            return
        admissible = grouped(supported(readings), task.label)
        probabilities = model.probabilities(task.features(context, index), admissible)
        if probabilities:
            draft.pick(
                index, groups, probabilities, max(probabilities, key=probabilities.__getitem__)
            )
            if context.readings[index] not in draft.remaining[index]:
                context.readings[index] = self._hmm.likeliest(draft, index)
