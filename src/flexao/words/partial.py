"""Labels that say only part of a reading, or allow several."""

from typing import NamedTuple

from flexao.words.features import NO_FEATURES, Features
from flexao.words.reading import Reading
from flexao.words.sentence import Sentence


class Constraint(NamedTuple):
    """What a reading must say. An empty field allows anything."""

    upos: frozenset[str] = frozenset()
    feats: Features = NO_FEATURES
    """`Mood=Imp,Sub|Person=3,_`: commas give alternatives, and `_` is the feature's absence."""
    lemmas: frozenset[str] = frozenset()
    case: frozenset[str] = frozenset()

    def admits(self, reading: Reading) -> bool:
        return (
            (not self.upos or reading.upos in self.upos)
            and (not self.lemmas or reading.lemma in self.lemmas)
            and (not self.case or reading.case in self.case)
            and all(
                reading.feats.get(name, "_") in values.split(",")
                for name, values in self.feats.items()
            )
        )


PartialLabel = tuple[Constraint, ...]
"""A reading is right if any of these admits it. With none, the word is unlabelled."""


class PartlyLabelled(NamedTuple):
    sentence: Sentence
    """Its words, split as the segmenter splits them. Its own readings are not used."""
    labels: list[PartialLabel]
