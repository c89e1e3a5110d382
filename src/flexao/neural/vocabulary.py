"""Names of features, outputs and priors, as the network numbers them."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import repeat
from typing import Any

import numpy as np

from flexao.neural.description import Candidate
from flexao.neural.heads import HEADS
from flexao.words import Features, Reading

COLUMNS = len(HEADS)
"""Outputs that add up to one candidate's score."""


def _numbered(names: Sequence[str]) -> dict[str, int]:
    return dict(zip(names, range(len(names)), strict=True))


@dataclass
class Vocabulary:
    features: list[str]
    """The first is empty, and stands for any unknown feature: its embedding is zero."""
    outputs: list[str]
    """First one for each head's unknown values, in the order of `HEADS`; then the categories."""
    priors: list[str]
    """The first is empty."""
    every_tag: list[Reading] = field(default_factory=list)
    """Only for a model without the mask."""

    def __post_init__(self) -> None:
        self._feature = _numbered(self.features).get
        self._output = _numbered(self.outputs).get
        self._prior = _numbered(self.priors).get
        self._row = lru_cache(maxsize=1 << 15)(self._numbered_row)
        self.categories = COLUMNS + sum(name.startswith("category:") for name in self.outputs)
        """A bound on the first column of any candidate, which is its label for the CRF."""

    def feature_ids(self, names: Iterable[str]) -> list[int]:
        return list(map(self._feature, names, repeat(0)))

    def number(self, candidates: Iterable[Candidate]) -> tuple[np.ndarray, np.ndarray]:
        """For each candidate, a row of the outputs and a row of the priors that make its score."""
        rows = np.frombuffer(b"".join(map(self._row, candidates)), np.uint16)
        rows = rows.reshape(-1, COLUMNS + 2)
        return rows[:, :COLUMNS], rows[:, COLUMNS:]

    def _numbered_row(self, candidate: Candidate) -> bytes:
        columns = map(self._output, (*candidate.tag, candidate.lemma), range(COLUMNS))
        return array("H", [*columns, *map(self._prior, candidate.priors, repeat(0))]).tobytes()

    def to_json(self) -> dict[str, Any]:
        tags = [tag[1:] for tag in self.every_tag]
        return {
            "features": self.features,
            "outputs": self.outputs,
            "priors": self.priors,
            "every_tag": tags,
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Vocabulary":
        tags = [Reading("", upos, Features(f), *rest) for upos, f, *rest in stored["every_tag"]]
        return cls(stored["features"], stored["outputs"], stored["priors"], tags)
