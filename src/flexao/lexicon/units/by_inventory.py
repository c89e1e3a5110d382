"""Nouns and adjectives whose lemma is in the inventory."""

from functools import lru_cache

from flexao.lexicon.nominals.degree import derivation
from flexao.lexicon.nominals.inventory import parse_known
from flexao.words.reading import Reading


@lru_cache(maxsize=1 << 12)
def analyse(word: str) -> tuple[Reading, ...]:
    readings = []
    previous = degree = None
    for lemma, upos, feats in parse_known(word):
        if lemma != previous:
            derived, previous = derivation(lemma), lemma
            degree = derived.degree if derived else None
        readings.append(Reading(lemma, upos, feats, None, degree, "nominal"))
    return tuple(readings)
