"""Names of features, outputs and priors, as the network numbers them."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np

from flexao.neural.heads import Head, Parts, classify
from flexao.neural.mask import Candidate, WordType
from flexao.neural.ragged import padded, sizes_of
from flexao.words import Features, Reading

# Checkpoint format 1 did not store its heads.
_HEADS_OF_FORMAT_1 = (
    ("category", "{upos}"),
    ("mood-tense-number", "{VerbForm}.{Mood}.{Tense}.{Number}"),
    ("person", "{Person}"),
    ("gender", "{Gender}"),
    ("case", "{case}.{Case}"),
    ("rest", "{rest}"),
    ("joint", "{upos} {feats} {case} {degree}", 4),
    ("lemma", "{lemma}", 4),
)


class NumberedTypes(NamedTuple):
    """All that can be worked out about word types without their context, in arrays."""

    features: np.ndarray
    """(types, any) ids of the features of spelling, then of the lexicon's."""
    sizes: np.ndarray
    """(types) how many candidates each has."""
    columns: np.ndarray
    """(candidates, heads) the outputs that add up to each one's score."""
    bias: np.ndarray
    """(candidates) the sum of its priors."""
    readings: Sequence[Sequence[Reading]] = ()
    templates: np.ndarray | None = None
    """(candidates) from a `FormTable`, in place of `readings`: what it makes each one from."""


def _numbered(names: Sequence[str]) -> dict[str, int]:
    return dict(zip(names, range(len(names)), strict=True))


@dataclass
class Vocabulary:
    heads: tuple[Head, ...]
    features: list[str]
    """The first is empty, and stands for any unknown feature: its embedding is zero."""
    outputs: list[str]
    """First one for each head's unknown classes; then each head's classes, head by head."""
    priors: list[str]
    """The first is empty."""
    every_tag: list[Reading] = field(default_factory=list)
    """Only for a model without the mask."""

    def __post_init__(self) -> None:
        self._output = _numbered(self.outputs).get
        self._prior = _numbered(self.priors).get
        self._row = lru_cache(maxsize=1 << 15)(self._numbered_row)
        self._columns = lru_cache(maxsize=1 << 13)(self._numbered_columns)
        first = f"{self.heads[0].name}:"
        self.categories = len(self.heads) + sum(name.startswith(first) for name in self.outputs)
        """A bound on the first column of any candidate, which is its label for the CRF."""

    @cached_property
    def _feature_ids(self) -> dict[str, int]:
        """A text whose forms are all precomputed never needs it."""
        return _numbered(self.features)

    def feature_ids(self, names: Iterable[str]) -> list[int]:
        return list(map(self._feature_ids.get, names, repeat(0)))

    def number(self, candidates: Iterable[Candidate]) -> tuple[np.ndarray, np.ndarray]:
        """For each candidate, a row of the outputs and a row of the priors that make its score."""
        heads = len(self.heads)
        rows = np.frombuffer(b"".join(map(self._row, candidates)), np.uint16).reshape(-1, heads + 2)
        return rows[:, :heads], rows[:, heads:]

    def number_types(self, types: Sequence[WordType], priors: np.ndarray) -> NumberedTypes:
        columns, prior_ids = self.number(chain.from_iterable(each.candidates for each in types))
        readings = [each.readings for each in types]
        return NumberedTypes(
            padded([self.feature_ids(each.features) for each in types]),
            sizes_of(readings),
            columns,
            priors[prior_ids[:, 0]] + priors[prior_ids[:, 1]],
            readings,
        )

    def _numbered_row(self, candidate: Candidate) -> bytes:
        priors = map(self._prior, candidate.priors, repeat(0))
        return array("H", [*self._columns(candidate.parts), *priors]).tobytes()

    def _numbered_columns(self, parts: Parts) -> list[int]:
        return list(map(self._output, classify(self.heads, parts), range(len(self.heads))))

    def to_json(self) -> dict[str, Any]:
        return {
            "heads": self.heads,
            "features": self.features,
            "outputs": self.outputs,
            "priors": self.priors,
            "every_tag": [tag[1:] for tag in self.every_tag],
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Vocabulary":
        heads = tuple(Head(*head) for head in stored.get("heads", _HEADS_OF_FORMAT_1))
        tags = [Reading("", upos, Features(f), *rest) for upos, f, *rest in stored["every_tag"]]
        return cls(heads, stored["features"], stored["outputs"], stored["priors"], tags)
