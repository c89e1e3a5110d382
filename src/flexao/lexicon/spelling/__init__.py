"""Old and informal spellings, and the standard ones that they stand for."""

from collections.abc import Sequence

from flexao.lexicon.lexicon import Lexicon
from flexao.lexicon.nominals.degree import derivation
from flexao.words.sentence import Sentence


def standard_forms(forms: Sequence[str], lexicon: Lexicon) -> Sequence[str]:
    """A sentence's words as the systems are to see them."""
    return forms


class Normaliser:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon

    def norms(self, sentence: Sentence) -> Sequence[str]:
        return standard_forms(sentence.forms, self._lexicon)

    def bases(self, sentence: Sentence) -> Sequence[str]:
        return [
            derived.base if r.degree and (derived := derivation(r.lemma)) else r.lemma
            for r in sentence.readings
        ]
