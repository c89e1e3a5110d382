"""Gold dependency trees, in numbers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flexao.words import Sentence

UNKNOWN = -100
"""Torch's losses pass over this target."""


class Trees(NamedTuple):
    relations: list[str]
    arcs: list[np.ndarray]
    """For each sentence, (words, 2): the place of the word's head, and its relation's number.

    The root is its own head.
    """

    @classmethod
    def of(cls, sentences: Sequence[Sentence]) -> "Trees":
        numbers: dict[str, int] = {}
        arcs = [np.full((len(sentence.forms), 2), UNKNOWN) for sentence in sentences]
        for sentence, own in zip(sentences, arcs, strict=True):
            for word, (head, deprel) in enumerate(map(sentence.arc, range(len(own)))):
                if head is not None and head <= len(own):
                    relation = numbers.setdefault(deprel or "_", len(numbers))
                    own[word] = head - 1 if head else word, relation
        return cls(list(numbers), arcs)
