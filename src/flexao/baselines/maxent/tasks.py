"""The decisions of the chain after the category: lemma, case, and each stage of inflection."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from flexao.baselines.labels import category
from flexao.baselines.maxent.context import Context, is_personal, is_verb, mood
from flexao.baselines.maxent.settings import MaxentSettings
from flexao.baselines.maxent.verb_features import verb_features
from flexao.words import Reading

_TONIC_CASES = ("nominative", "oblique")
_LETTERS = {"t": "Tense", "p": "Person", "n": "Number"}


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
