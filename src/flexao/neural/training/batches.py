"""Batches, as pure functions of the seed, so that a resumed run sees the same ones."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, Protocol

import numpy as np
import torch
from torch import Tensor

from flexao.neural.features import IDENTITY
from flexao.neural.ragged import ranges, starts_of
from flexao.neural.settings import TrainingSettings
from flexao.neural.training.examples import flat
from flexao.neural.training.numbering import Tables
from flexao.neural.training.sources import Source


class Batch(NamedTuple):
    features: Tensor
    sentences: list[list[str]]
    owners: Tensor
    """The word of each candidate."""
    columns: Tensor
    priors: Tensor
    targets: Tensor
    """The weight of each candidate."""
    soft: Tensor
    """Whether each word's weights are a teacher's."""
    importance: Tensor
    """Of each word in the loss."""
    arcs: list[Tensor]
    """Of the first sentences, which are the gold ones, if trees are learnt."""

    @property
    def inputs(self) -> tuple[Tensor, list[list[str]], Tensor, Tensor, Tensor]:
        return self.features, self.sentences, self.owners, self.columns, self.priors


class Pool(Protocol):
    """Sentences of which each epoch takes a share."""

    @property
    def lengths(self) -> np.ndarray: ...

    @property
    def share(self) -> float: ...


def plan_epoch(
    sources: Sequence[Pool], epoch: int, seed: int, batch_words: int, by_length: bool
) -> list[np.ndarray]:
    """Each batch as rows of (source, sentence). A source is used up before any of it repeats."""
    chosen = []
    for number, source in enumerate(sources):
        size = len(source.lengths)
        taken = np.arange(
            round(epoch * source.share * size), round((epoch + 1) * source.share * size)
        )
        for lap in np.unique(taken // size).tolist():
            order = np.random.default_rng([seed, number, lap]).permutation(size)
            sentences = order[taken[taken // size == lap] % size]
            chosen.append(
                np.column_stack(
                    [np.full_like(sentences, number), sentences, source.lengths[sentences]]
                )
            )
    random = np.random.default_rng([seed, len(sources), epoch])
    rows = random.permutation(np.concatenate(chosen))
    if by_length:
        rows = rows[np.argsort(rows[:, 2] * random.uniform(0.9, 1.1, len(rows)), kind="stable")]
    batch_of_row = starts_of(rows[:, 2]) // batch_words
    batches = np.split(rows[:, :2], np.flatnonzero(np.diff(batch_of_row)) + 1)
    return [batches[index] for index in random.permutation(len(batches))]


def make_batch(
    rows: np.ndarray,
    sources: Sequence[Source],
    tables: Tables,
    device: torch.device,
    noise: tuple[TrainingSettings, np.random.Generator] | None = None,
) -> Batch:
    parts = []
    for number in np.unique(rows[:, 0]).tolist():
        source = sources[number]
        table = source.examples.sentences[rows[rows[:, 0] == number, 1].tolist()]
        types, lengths = flat(table, "types")
        parts.append((
            lengths, types + tables.first_types[number],
            np.full(len(types), source.kind == "teacher"), np.full(len(types), source.weight),
            *(flat(table, name)[0] for name in ("target_sizes", "ranks", "weights")),
        ))  # fmt: skip
    lengths, types, soft, importance, label_sizes, ranks, weights = map(
        np.concatenate, zip(*parts, strict=True)
    )
    sizes = tables.sizes[types]
    candidates = tables.candidates[ranges(tables.starts[types], sizes)]
    targets = np.bincount(
        np.repeat(starts_of(sizes), label_sizes) + ranks, weights, len(candidates)
    )
    features = tables.features[types]
    if noise is not None:
        features = _drop_features(features, *noise)
    forms = [tables.forms[each] for each in types.tolist()]
    trees = sources[0].trees

    def tensor(array: np.ndarray) -> Tensor:
        return torch.from_numpy(array).to(device)

    return Batch(
        tensor(features),
        [forms[start:end] for start, end in pairwise([0, *np.cumsum(lengths).tolist()])],
        tensor(np.repeat(np.arange(len(types)), sizes)),
        tensor(tables.columns[candidates].astype(np.int64)),
        tensor(tables.priors[candidates].astype(np.int64)),
        tensor(targets.astype(np.float32)),
        tensor(soft),
        tensor(importance.astype(np.float32)),
        [tensor(trees.arcs[each]) for each in rows[rows[:, 0] == 0, 1]] if trees else [],
    )


def _drop_features(
    features: np.ndarray, settings: TrainingSettings, random: np.random.Generator
) -> np.ndarray:
    dropped = random.random(features.shape, np.float32) < settings.feature_dropout
    dropped[:, IDENTITY] = random.random((len(features), 1)) < settings.form_dropout
    return np.where(dropped, 0, features)
