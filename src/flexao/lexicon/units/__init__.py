"""The built-in analyser: a short ordered list of units, each giving the readings it can justify."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from flexao.lexicon.units import (
    by_abbreviation,
    by_analogy,
    by_derivation,
    by_hyphen,
    by_inventory,
    by_lookup,
    by_paradigm,
    by_respelling,
    by_shape,
)
from flexao.words.notation import plain_word
from flexao.words.reading import Reading

Unit = Callable[[str], Sequence[Reading]]

WORD_UNITS: tuple[Unit, ...] = (
    by_lookup.analyse,  # closed classes and other listed words
    by_abbreviation.analyse,  # sr., fls., aprox.
    by_inventory.analyse,  # known nouns and adjectives
    by_paradigm.analyse,  # known verbs
)
FALLBACK_UNITS: tuple[Unit, ...] = (
    by_paradigm.shortened,  # a verb that has lost its last consonant
    by_derivation.analyse,  # -mente, -inho, -íssimo on a known base
    by_paradigm.with_clitics,  # a verb still joined to its pronouns
    by_hyphen.analyse,  # compounds
    by_hyphen.prefixed,  # a prefix on a known noun or adjective
    by_analogy.analyse,  # the ending alone
)
_CACHED_LENGTH = 64


def distinct(readings: Sequence[Reading]) -> tuple[Reading, ...]:
    """The first of each lemma, category, features and case."""
    if len(readings) == 1:
        return tuple(readings)
    first: dict[tuple[object, ...], Reading] = {}
    for reading in readings:
        first.setdefault(reading[:4], reading)
    return tuple(first.values())


def _known(word: str) -> list[Reading]:
    readings: list[Reading] = []
    for unit in WORD_UNITS:
        readings += unit(word)
    return readings


@lru_cache(maxsize=1 << 13)
def _analyse(word: str) -> tuple[Reading, ...]:
    readings = by_respelling.current(_known(word))
    readings += by_respelling.analyse(word)
    if readings and readings[0].source == "verb":
        readings = by_derivation.diminutives(word) + readings
    elif readings and readings[-1].upos == "ADV" and readings[-1].degree == "diminutive":
        readings += [r for r in by_derivation.analyse(word) if r.upos == "ADJ"]
    elif readings and readings[-1].upos == "ADJ":
        readings += by_analogy.participles(word)
    for unit in FALLBACK_UNITS:
        if readings:
            break
        readings += unit(word)
    return distinct(readings)


def built_in_readings(form: str) -> tuple[Reading, ...]:
    """Never empty. A capitalised form has the readings of its lower case."""
    form = plain_word(form)
    word = form.lower()
    if shaped := by_shape.analyse(form):
        return distinct([*_known(word), *shaped])
    readings = _analyse(word) if len(word) <= _CACHED_LENGTH else _analyse.__wrapped__(word)
    unknown = readings[0].source in ("guessed", "compound")
    if word != form and (unknown or by_respelling.may_be_name(word)):
        return (by_shape.name(form), *readings)
    return readings
