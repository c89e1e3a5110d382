"""All that can be worked out about a word without its context, in arrays."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from flexao.neural.description import Describer
from flexao.neural.ragged import padded, sizes_of
from flexao.neural.vocabulary import Vocabulary
from flexao.words import Reading

Key = str | tuple[str, tuple[Reading, ...]]
"""A form, alone or with the only readings that may compete for it."""


class WordTypes(NamedTuple):
    lexical: np.ndarray
    """A row of feature ids for each type, its verb lemma's first."""
    sizes: np.ndarray
    """How many candidates each has."""
    columns: np.ndarray
    """A row for each candidate: the outputs that add up to its score."""
    bias: np.ndarray
    readings: list[Sequence[Reading]]


def form_of(key: Key) -> str:
    return key if isinstance(key, str) else key[0]


def describe_types(
    keys: Sequence[Key], describer: Describer, vocabulary: Vocabulary, priors: np.ndarray
) -> WordTypes:
    described = [describer(key) if isinstance(key, str) else describer(*key) for key in keys]
    columns, prior_ids = vocabulary.number(chain.from_iterable(d.candidates for d in described))
    readings = [each.readings for each in described]
    return WordTypes(
        padded([vocabulary.feature_ids((each.verb, *each.features)) for each in described]),
        sizes_of(readings),
        columns,
        priors[prior_ids[:, 0]] + priors[prior_ids[:, 1]],
        readings,
    )
