"""Choosing the vocabulary, and turning the catalogue into arrays by it."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flexao.neural.fitting.examples import Catalogue, Examples
from flexao.neural.heads import HEADS
from flexao.neural.ragged import padded, sizes_of, starts_of
from flexao.neural.settings import NetworkSettings
from flexao.neural.spelling import spelling_features
from flexao.neural.vocabulary import Vocabulary
from flexao.words import Reading

_LEAST_FEATURE_COUNT = 2
_LEAST_WINS = {"joint": 4, "lemma": 4}
"""Rarer whole tags are left to the other heads, and rarer lemma edits to the priors."""


class Tables(NamedTuple):
    """By entry, and by the entries' candidates end to end."""

    forms: list[str]
    features: np.ndarray
    sizes: np.ndarray
    starts: np.ndarray
    columns: np.ndarray
    priors: np.ndarray


def _candidate_rows(catalogue: Catalogue) -> tuple[np.ndarray, np.ndarray]:
    rows = [entry.candidates for entry in catalogue.entries]
    return np.array([candidate for row in rows for candidate in row], np.intp), sizes_of(rows)


def _outputs(catalogue: Catalogue, sources: Sequence[Examples], joint_only: bool) -> list[str]:
    candidates, sizes = _candidate_rows(catalogue)
    wins = np.zeros(len(catalogue.candidates))
    for source in sources:
        rows = (
            np.repeat(starts_of(sizes)[source.entries], source.target_sizes) + source.target_ranks
        )
        # A teacher's many words need more evidence to earn an output, which costs time to run.
        weights = source.target_weights * (0.1 if source.soft else 1)
        wins += np.bincount(candidates[rows], weights, len(wins))
    totals: dict[str, float] = {}
    for candidate, won in zip(catalogue.candidates, wins.tolist(), strict=True):
        for name in (*candidate.tag, candidate.lemma):
            totals[name] = totals.get(name, 0) + won
    least = _LEAST_WINS
    if joint_only:
        least = {**dict.fromkeys(HEADS, 2**62), "joint": 1, "lemma": least["lemma"]}
    kept = [name for name, won in totals.items() if won >= least.get(name.partition(":")[0], 0)]
    kept.sort(key=lambda name: (HEADS.index(name.partition(":")[0]), name))
    return [*(f"{head}?" for head in HEADS), *kept]


def choose_vocabulary(
    catalogue: Catalogue,
    sources: Sequence[Examples],
    settings: NetworkSettings,
    every_tag: list[Reading],
) -> Vocabulary:
    uses = np.zeros(len(catalogue.entries))
    for source in sources:
        # A word seen once, in an example that is read once more as a variation, is still rare.
        weight = 1 if source is sources[0] else min(1, source.share) if source.soft else 0.25
        uses += weight * np.bincount(source.entries, minlength=len(uses))
    counts = defaultdict[str, float](float)
    for entry, used in zip(catalogue.entries, uses.tolist(), strict=True):
        for name in (*spelling_features(entry.form), entry.verb, *entry.features):
            counts[name] += used
    counts.pop("", None)
    common = sorted(counts, key=lambda name: (-counts[name], name))[: settings.max_features - 1]
    features = [name for name in common if counts[name] >= _LEAST_FEATURE_COUNT]
    priors = sorted({"", *(name for each in catalogue.candidates for name in each.priors)})
    outputs = _outputs(catalogue, sources, settings.heads == "joint")
    return Vocabulary(["", *features], outputs, priors, every_tag)


def number_catalogue(catalogue: Catalogue, vocabulary: Vocabulary) -> Tables:
    features = [
        vocabulary.feature_ids((*spelling_features(entry.form), entry.verb, *entry.features))
        for entry in catalogue.entries
    ]
    candidates, sizes = _candidate_rows(catalogue)
    columns, priors = vocabulary.number(catalogue.candidates)
    forms = [entry.form for entry in catalogue.entries]
    return Tables(
        forms, padded(features), sizes, starts_of(sizes), columns[candidates], priors[candidates]
    )
