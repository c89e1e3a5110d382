"""Names of features, outputs and priors, as the network numbers them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any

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
        self._tag_columns: dict[tuple[str, ...], tuple[int, ...]] = {}
        self.categories = COLUMNS + sum(name.startswith("category:") for name in self.outputs)
        """A bound on the first column of any candidate, which is its label for the CRF."""

    def feature_ids(self, names: Iterable[str]) -> list[int]:
        return list(map(self._feature, names, repeat(0)))

    def columns(self, candidate: Candidate) -> tuple[int, ...]:
        tag = self._tag_columns.get(candidate.tag)
        if tag is None:
            tag = tuple(map(self._output, candidate.tag, range(COLUMNS)))
            self._tag_columns[candidate.tag] = tag
        return (*tag, self._output(candidate.lemma, COLUMNS - 1))

    def prior_ids(self, candidate: Candidate) -> tuple[int, int]:
        return self._prior(candidate.priors[0], 0), self._prior(candidate.priors[1], 0)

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
