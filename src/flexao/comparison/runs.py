"""One system's answers on one fold, cached under a key that follows all that shapes them."""

import gc
import gzip
import hashlib
import json
import os
import time
import zlib
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from flexao import __version__
from flexao.atomic import atomic_file
from flexao.comparison.folds import Fold
from flexao.comparison.plan import SystemSpec, training_config
from flexao.digests import code_digest, content_digest
from flexao.evaluation.gold_corpus import Labels
from flexao.evaluation.scores import all_forms, all_readings
from flexao.locations import cache_folder, resolve_data
from flexao.systems.checkpoint import find_checkpoint
from flexao.tagger import Tagger, load
from flexao.words import Features, Reading

PREDICTED, GOLD = "predicted_category", "gold_category"
"""The two conditions that every system is scored in."""
_FORMAT = 1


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


def run_system(spec: SystemSpec, fold: Fold, labels: Labels) -> Run:
    if spec.trains:
        from flexao.training.pipeline import train_tagger

        started = time.process_time()
        tagger = train_tagger(training_config(spec), fold.train, fold.dev)
        seconds: float | None = time.process_time() - started
    else:
        tagger, seconds = load(spec.model), None
    labels.require_tagset(tagger.lexicon.own_tagset, "the model")
    run = _tag(tagger, fold)
    run.train_seconds = seconds
    return run


def _named_files(setting: Any) -> Iterator[str]:
    """The content of every file or folder that a setting names."""
    if isinstance(setting, dict | list | tuple):
        for item in setting.values() if isinstance(setting, dict) else setting:
            yield from _named_files(item)
    elif isinstance(setting, str) and setting and os.path.exists(resolve_data(setting)):  # noqa: PTH110
        yield content_digest(resolve_data(setting))


def run_key(spec: SystemSpec, fold: Fold) -> str:
    parts: list[Any] = [_FORMAT, __version__, code_digest(), fold.test_digest]
    if spec.trains:
        config = training_config(spec)
        settings = [asdict(config.settings()), asdict(config.rules)]
        parts += [fold.training_digest, config.system, config.seed, settings]
        parts += _named_files(settings)
    else:
        parts.append(content_digest(find_checkpoint(spec.model)))
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def _path(key: str) -> Path:
    return cache_folder() / "compare" / f"{key}.json.gz"


def store_run(key: str, run: Run) -> None:
    distinct: dict[Reading, int] = {}
    numbered = {
        condition: [distinct.setdefault(reading, len(distinct)) for reading in readings]
        for condition, readings in run.readings.items()
    }
    stored = {**vars(run), "readings": numbered, "distinct": list(distinct)}
    with atomic_file(_path(key)) as draft:
        draft.write_bytes(gzip.compress(json.dumps(stored).encode(), compresslevel=3))


def cached_run(key: str) -> Run | None:
    """None when the run is missing or damaged: either way it is made again."""
    try:
        stored = json.loads(gzip.decompress(_path(key).read_bytes()))
        distinct = [
            Reading(lemma, upos, Features(feats), *rest)
            for lemma, upos, feats, *rest in stored.pop("distinct")
        ]
        numbered = stored.pop("readings")
        return Run(
            {name: [distinct[i] for i in found] for name, found in numbered.items()}, **stored
        )
    except (OSError, EOFError, zlib.error, ValueError, LookupError, TypeError):
        return None
