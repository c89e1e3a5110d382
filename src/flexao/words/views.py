"""Words and tokens: light views of a sentence."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from flexao.words.features import Features
from flexao.words.reading import UNSTATED, Reading

if TYPE_CHECKING:
    from flexao.words.sentence import Sentence

_UNTAGGED = Reading(UNSTATED, UNSTATED)


class Alternative(NamedTuple):
    """A reading that lost, and its probability."""

    reading: Reading
    probability: float


class Word:
    """A syntactic word: `no` holds two, `em` and `o`."""

    __slots__ = ("_index", "_sentence")

    def __init__(self, sentence: Sentence, index: int) -> None:
        self._sentence, self._index = sentence, index

    @property
    def form(self) -> str:
        return self._sentence.forms[self._index]

    @property
    def reading(self) -> Reading:
        readings = self._sentence.readings
        return readings[self._index] if readings else _UNTAGGED

    @property
    def lemma(self) -> str:
        return self.reading.lemma

    @property
    def norm(self) -> str:
        """Today's standard spelling: `ele` for `elle`, `você` for `vc`, `ação` for `acção`."""
        return self._sentence.norms[self._index]

    @property
    def base(self) -> str:
        """The lemma without its degree: `casa` for `casinhas`, `belo` for `belíssima`."""
        return self._sentence.bases[self._index]

    @property
    def upos(self) -> str:
        return self.reading.upos

    @property
    def feats(self) -> Features:
        return self.reading.feats

    @property
    def tag(self) -> str:
        return self.reading.tag

    @property
    def case(self) -> str | None:
        return self.reading.case

    @property
    def sense(self) -> str | None:
        return self._sentence.senses.get(self._index)

    @property
    def head(self) -> int | None:
        """The number of its head in the sentence, from 1; 0 for the root; None without a tree."""
        return self._sentence.arc(self._index)[0]

    @property
    def deprel(self) -> str | None:
        return self._sentence.arc(self._index)[1]

    @property
    def start(self) -> int | None:
        """Where its token starts in the string that was tagged; None if there was no string."""
        spans = self._sentence.spans
        return None if spans is None else spans[self._index][0]

    @property
    def end(self) -> int | None:
        spans = self._sentence.spans
        return None if spans is None else spans[self._index][1]

    @property
    def confidence(self) -> float:
        """The probability of its reading."""
        weigh, chosen = self._sentence.weigh, self.reading
        if weigh is None:
            return 1.0
        return min(1.0, sum(p for reading, p in weigh(self._index) if reading == chosen))

    @property
    def alternatives(self) -> list[Alternative]:
        """The other admissible readings, likeliest first."""
        weigh, chosen = self._sentence.weigh, self.reading
        weighed = weigh(self._index) if weigh else ()
        others = [Alternative(reading, p) for reading, p in weighed if reading != chosen]
        return sorted(others, key=lambda alternative: -alternative.probability)

    def __repr__(self) -> str:
        return f"Word({self.form!r}, lemma={self.lemma!r}, upos={self.upos!r}, tag={self.tag!r})"


class Token(NamedTuple):
    """A stretch of text that holds one word or several."""

    form: str
    words: list[Word]

    @property
    def start(self) -> int | None:
        return self.words[0].start

    @property
    def end(self) -> int | None:
        return self.words[0].end
