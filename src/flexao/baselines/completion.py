"""Incomplete gold labels made complete, for methods that count one label a word."""

from collections import Counter
from collections.abc import Sequence
from functools import cache

from flexao.baselines.labels import full_tag
from flexao.systems.protocol import TrainingRun
from flexao.words import Reading
from flexao.words.gold import agrees


def _may_be_incomplete(gold: Reading) -> bool:
    if "VerbForm=Fin" in gold.feats:
        return not all(map(gold.feats.get, ("Mood", "Tense", "Person", "Number")))
    return gold.upos == "PRON" and gold.case is None


def completed_gold(run: TrainingRun) -> list[Sequence[Reading]]:
    """Each sentence's readings; an incomplete one becomes the commonest that agrees with it."""
    frequency = Counter(full_tag(gold) for sentence in run.train for gold in sentence.readings)

    @cache
    def complete(form: str, gold: Reading) -> Reading:
        if not _may_be_incomplete(gold):
            return gold
        agreeing = [reading for reading in run.lexicon.readings(form) if agrees(gold, reading)]
        return max(agreeing, key=lambda reading: frequency[full_tag(reading)], default=gold)

    return [list(map(complete, sentence.forms, sentence.readings)) for sentence in run.train]
