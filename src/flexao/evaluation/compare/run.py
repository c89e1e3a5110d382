"""One system's answers on one fold."""

import gc
import time
from dataclasses import dataclass, field

from flexao.evaluation.compare.folds import Fold
from flexao.evaluation.compare.plan import Entry, training_config
from flexao.evaluation.gold_corpus import Labels
from flexao.evaluation.scores import all_forms, all_readings
from flexao.tagger import Tagger, load
from flexao.words import Reading

PREDICTED, GOLD = "predicted_category", "gold_category"
"""The two conditions that every system is scored in."""


@dataclass
class Run:
    readings: dict[str, list[Reading]]
    """By condition, the test words end to end."""
    own_counts: dict[str, dict[str, list[int]]] = field(default_factory=dict)
    """By condition, the numerator and denominator of figures that only this system has."""
    train_seconds: float | None = None
    tag_seconds: float | None = None


def _tag(tagger: Tagger, fold: Fold) -> Run:
    # Look-ups are cached across systems, so whoever came first would be charged for them.
    for form in set(all_forms(fold.test)):
        tagger.lexicon.readings(form)
    tagger.tag_words([["."]])
    gc.collect()
    gc.freeze()  # or every collection walks the corpora, at the tagger's expense
    try:
        started = time.process_time()
        tagged = {PREDICTED: list(tagger.tag_sentences(fold.test))}
        seconds = time.process_time() - started
    finally:
        gc.unfreeze()
    tagged[GOLD] = list(tagger.tag_sentences(fold.test, keep_upos=True))
    run = Run({name: all_readings(found) for name, found in tagged.items()}, tag_seconds=seconds)
    if count := getattr(tagger.system, "own_counts", None):
        for condition, sentences in tagged.items():
            counts = count(fold.test, sentences)
            run.own_counts[condition] = {name: list(map(int, n)) for name, n in counts.items()}
    return run


def run_system(entry: Entry, fold: Fold, labels: Labels) -> Run:
    if entry.trains:
        from flexao.training.pipeline import train_tagger

        started = time.process_time()
        tagger = train_tagger(training_config(entry), fold.train, fold.dev)
        seconds: float | None = time.process_time() - started
    else:
        tagger, seconds = load(entry.model), None
    labels.require_tagset(tagger.lexicon.own_tagset, "the model")
    run = _tag(tagger, fold)
    run.train_seconds = seconds
    return run
