"""Choosing the vocabulary, and numbering the word types of all sources by it."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flexao.neural import heads as declared
from flexao.neural.heads import Parts, classify
from flexao.neural.network_settings import NetworkSettings
from flexao.neural.ragged import sizes_of, starts_of
from flexao.neural.training.examples import flat
from flexao.neural.training.sources import Source
from flexao.neural.vocabulary import Vocabulary
from flexao.words import Reading

_LEAST_FEATURE_COUNT = 2
_ROWS_AT_ONCE = 50_000


class Tables(NamedTuple):
    """The types of all sources, and their distinct candidates, one source after another."""

    first_types: np.ndarray
    """(sources)"""
    forms: list[str]
    features: np.ndarray
    """(types, any)"""
    sizes: np.ndarray
    starts: np.ndarray
    """(types) into `candidates`, which index `columns` and `priors`."""
    candidates: np.ndarray
    columns: np.ndarray
    priors: np.ndarray


def _usage(source: Source) -> tuple[np.ndarray, np.ndarray]:
    """How often each of its features is met, and how often each of its candidates is right."""
    examples = source.examples
    candidates, sizes = flat(examples.types.data, "candidates")
    uses, wins = np.zeros(len(sizes)), np.zeros(len(examples.candidates))
    for rows in examples.sentences.iter(_ROWS_AT_ONCE):
        types, targets, ranks, weights = (
            flat(rows, name)[0] for name in ("types", "target_sizes", "ranks", "weights")
        )
        uses += np.bincount(types, targets > 0, len(uses))
        if source.kind == "partial":
            weights = weights / np.repeat(targets, targets)
        right = candidates[np.repeat(starts_of(sizes)[types], targets) + ranks]
        wins += np.bincount(right, weights, len(wins))
    # A word seen once, in an example that is read once more as a variation, is still rare.
    uses *= {"gold": 1, "augmented": 0.25}.get(source.kind, min(1, source.share))
    # Uncertain labels need more evidence to earn an output, which costs time to run.
    wins *= 1 if source.kind in ("gold", "augmented") else 0.1
    features, sizes = flat(examples.types.data, "features")
    return np.bincount(features, np.repeat(uses, sizes), len(examples.features)), wins


def choose_vocabulary(
    sources: Sequence[Source], settings: NetworkSettings, every_tag: Sequence[Reading]
) -> Vocabulary:
    heads = declared.HEADS
    least = [head.least_count for head in heads]
    if settings.heads == "joint":
        least = [{"joint": 1, "lemma": head.least_count}.get(head.name, 2**62) for head in heads]
    counts, wins = defaultdict[str, float](float), defaultdict[Parts, float](float)
    priors = {""}
    for source in sources:
        used, won = _usage(source)
        for name, times in zip(source.examples.features, used.tolist(), strict=True):
            counts[name] += times
        for candidate, times in zip(source.examples.candidates, won.tolist(), strict=True):
            wins[candidate.parts] += times
            priors.update(candidate.priors)
    counts.pop("", None)
    common = sorted(counts, key=lambda name: (-counts[name], name))[: settings.max_features - 1]
    features = [name for name in common if counts[name] >= _LEAST_FEATURE_COUNT]
    totals = defaultdict[tuple[int, str], float](float)
    for parts, times in wins.items():
        for output in enumerate(classify(heads, parts)):
            totals[output] += times
    kept = [name for (head, name), times in sorted(totals.items()) if times >= least[head]]
    outputs = [*(f"{head.name}?" for head in heads), *kept]
    return Vocabulary(heads, ["", *features], outputs, sorted(priors), list(every_tag))


def number_sources(sources: Sequence[Source], vocabulary: Vocabulary) -> Tables:
    every = [source.examples for source in sources]
    first_candidates = starts_of(sizes_of([examples.candidates for examples in every]))
    parts = []
    for examples, first in zip(every, first_candidates, strict=True):
        features, widths = flat(examples.types.data, "features")
        candidates, sizes = flat(examples.types.data, "candidates")
        ids = np.array(vocabulary.feature_ids(examples.features), np.int32)
        parts.append((ids[features], widths, candidates + first, sizes))
    features, widths, candidates, sizes = map(np.concatenate, zip(*parts, strict=True))
    matrix = np.zeros((len(widths), widths.max()), np.int32)
    matrix[np.arange(matrix.shape[1]) < widths[:, None]] = features
    return Tables(
        starts_of(sizes_of([examples.types for examples in every])),
        [form for examples in every for form in examples.types.data["form"].to_pylist()],
        matrix,
        sizes,
        starts_of(sizes),
        candidates,
        *vocabulary.number(each for examples in every for each in examples.candidates),
    )
