"""What a gold corpus labels, and where its sentences come from."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from flexao.errors import FlexaoError
from flexao.evaluation.scores import all_readings
from flexao.formats.corpus import read_corpus
from flexao.locations import find_corpus
from flexao.words import UD_CATEGORIES, Reading, Sentence
from flexao.words.case import derive_cases
from flexao.words.features import NO_FEATURES
from flexao.words.reading import UNSTATED

_BOSQUE_ID = re.compile(r"C([PF])\d+-")
_NEED_LEMMAS = {"Lemmas", "IFtag+lemma", "FullVerb", "lemma"}
_NEED_FEATURES = {"UFeats", "IFtag", "IFtag+lemma", "FullVerb"}


class Labels(NamedTuple):
    lemmas: bool
    features: bool
    own_tagset: bool

    @classmethod
    def of(cls, sentences: Sequence[Sentence]) -> "Labels":
        readings = all_readings(sentences)
        # A majority, as a stray tag makes no tagset and other tagsets have ADJ too.
        universal = sum(reading.upos in UD_CATEGORIES for reading in readings)
        return cls(
            lemmas=any(reading.lemma != UNSTATED for reading in readings),
            features=any(reading.feats for reading in readings),
            own_tagset=2 * universal < len(readings),
        )

    def can_score(self, measure: str) -> bool:
        return (self.lemmas or measure not in _NEED_LEMMAS) and (
            self.features or measure not in _NEED_FEATURES
        )

    def visible(self, reading: Reading) -> Reading:
        """As much of a predicted reading as this corpus can confirm."""
        return reading if self.features else reading._replace(feats=NO_FEATURES)

    def require_tagset(self, own_tagset: bool, system: str) -> None:
        if own_tagset != self.own_tagset:
            kinds = ("UD categories", "a tagset of its own")
            raise FlexaoError(
                f"the corpus has {kinds[self.own_tagset]}, but {system} has {kinds[own_tagset]}: "
                "train a model on that tagset"
            )


@dataclass(frozen=True)
class CorpusReader:
    format: str = "auto"
    encoding: str | None = None
    columns: tuple[str, ...] = ()

    def _read(self, name: str | Path, split: str | None) -> list[Sentence]:
        source = find_corpus(name)
        sentences = read_corpus(source, self.format, self.encoding, self.columns, split)
        if all(reading.upos == UNSTATED for reading in all_readings(sentences)):
            raise FlexaoError("there are no tagged words in it", source)
        return sentences

    def gold(self, name: str | Path, split: str | None = None) -> list[Sentence]:
        """With five-way case wherever it can be derived."""
        sentences = self._read(name, split)
        for sentence in sentences:
            derive_cases(sentence)
        return sentences

    def predictions(self, name: str | Path) -> list[Sentence]:
        """With five-way case only where the file states it."""
        return self._read(name, None)


def require_trees(sentences: Sequence[Sentence], source: str | Path) -> None:
    for number, sentence in enumerate(sentences, 1):
        if sentence.tree is None:
            name = sentence.comment("sent_id") or number
            cause = f"sentence {name!r} lacks a usable HEAD or DEPREL, which --parse would score"
            raise FlexaoError(cause, source)


def has_own_trees(gold: Sequence[Sentence], system: Sequence[Sentence]) -> bool:
    """Both sides have trees, and the system's are not the gold ones, passed through a tagger."""
    wanted, found = ([sentence.tree for sentence in side] for side in (gold, system))
    return all(wanted) and all(found) and wanted != found


def variety(sentence: Sentence) -> str | None:
    """From a `# variety` comment, or else from Bosque's sentence identifiers."""
    if stated := sentence.comment("variety"):
        return stated
    match = _BOSQUE_ID.match(sentence.comment("sent_id") or "")
    return {"P": "European", "F": "Brazilian"}[match[1]] if match else None


def running_text(sentences: Sequence[Sentence]) -> str:
    return " ".join(s.text or " ".join(token.form for token in s.tokens) for s in sentences)
