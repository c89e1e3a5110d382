"""Forms that stand for another spelling: old, typed without accents, or shortened as in chat."""

from functools import lru_cache

from flexao.lexicon.nominals.inventory import AGREEMENT
from flexao.lexicon.units import by_derivation, by_hyphen, by_paradigm, respelling
from flexao.words.features import NO_FEATURES
from flexao.words.reading import VERBS, Reading

SOURCES = ("unaccented", "abbreviation")


@lru_cache(maxsize=1 << 10)
def readings_of(variant: "respelling.Variant") -> tuple[Reading, ...]:
    spelling, kind, upos, _, lemma = variant
    source = "abbreviation" if kind == respelling.CHAT else "unaccented"
    if lemma and upos:
        feats = AGREEMENT["Masc", "Sing"] if upos in ("NOUN", "ADJ", "PRON") else NO_FEATURES
        return (Reading(lemma, upos, feats, source=source),)
    found = (
        respelling.known(spelling)
        or by_derivation.analyse(spelling)
        or by_paradigm.with_clitics(spelling)
        or by_hyphen.analyse(spelling)
    )
    return tuple(Reading(*reading[:5], source) for reading in found if fits(reading, variant))


def fits(reading: Reading, variant: "respelling.Variant") -> bool:
    """Whether it has the category, if any, that the word as written tells: `fôra` is a verb."""
    return variant.upos in (None, "VERB" if reading.upos in VERBS else reading.upos)


def analyse(word: str) -> list[Reading]:
    """The readings of the words that `word` may stand for."""
    return [r for v in respelling.variants(word) if v.doubt != "?" for r in readings_of(v)]


def current(readings: list[Reading]) -> list[Reading]:
    return respelling.current(readings)


def may_be_name(word: str) -> bool:
    """`Mello` is a name before it is `melo`."""
    found = respelling.variants(word)
    return bool(found) and found[0].kind != respelling.UNACCENTED and not respelling.known(word)
