"""A reading: one way to understand a word."""

from typing import NamedTuple

from flexao.words.features import NO_FEATURES, Features
from flexao.words.string_tag import string_tag

UD_CATEGORIES = (
    "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM",
    "PART", "PRON", "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X",
)  # fmt: skip
VERBS = ("VERB", "AUX")
CASES = ("nominative", "accusative", "dative", "oblique", "reflexive")
DEGREES = ("comparative", "superlative", "augmentative", "diminutive")
UNSTATED = "_"
"""The lemma or category of a word whose corpus does not give it."""


class Reading(NamedTuple):
    """Lemma, category and features. Case and degree stand apart, as FEATS follows Bosque."""

    lemma: str
    upos: str
    feats: Features = NO_FEATURES
    case: str | None = None
    """One of `CASES`, on personal pronouns."""
    degree: str | None = None
    """One of `DEGREES`; None is the plain degree."""
    source: str = ""
    """The lexicon unit that proposed it; `guessed` when by analogy."""
    own_tagset: bool = False
    """Whether `upos` is a tag of the training corpus's own, even one spelt like UD's."""

    @property
    def tag(self) -> str:
        """The 11-position STRING tag; in a corpus's own tagset, that corpus's tag."""
        if self.own_tagset:
            return self.upos
        return string_tag(self.upos, self.feats, self.case, self.degree, self.source == "guessed")
