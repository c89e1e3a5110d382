"""Diminutives, augmentatives and superlatives."""

from functools import cache
from typing import NamedTuple

from flexao.lexicon.accents import accented_spellings
from flexao.lexicon.nominals.inventory import AGREEMENT, Parse, in_dictionary, parse_singular
from flexao.lexicon.tables import Endings, rows
from flexao.lexicon.verbs import analyse_whole_verb

_SHORTEST_BASE = 3


class Derivation(NamedTuple):
    degree: str
    base: str


class _Suffix(NamedTuple):
    degree: str
    replaces: list[str]
    doubtful: bool


@cache
def _suffixes() -> Endings[_Suffix | None]:
    table: dict[str, _Suffix | None] = {}
    for degree, endings, *rest in rows("degrees.tsv", 4, optional=2):
        for ending in endings.split():
            replaces = [old.strip("^_") for old in rest[0].split()] if rest else []
            table[ending] = _Suffix(degree, replaces, len(rest) > 1) if rest else None
    return Endings(table)


def parse_base(base: str, number: str) -> list[Parse]:
    """As a noun or an adjective, which any participle can be: agarrada, agarradinha."""
    parses = parse_singular(base, number)
    if not base.endswith(("do", "da")) or any(upos == "ADJ" for _, upos, _ in parses):
        return parses
    if any("VerbForm=Part" in verb.feats for verb in analyse_whole_verb(base)):
        gender = "Fem" if base[-1] == "a" else "Masc"
        return [*parses, (base[:-1] + "o", "ADJ", AGREEMENT[gender, number])]
    return parses


def derivation(lemma: str) -> Derivation | None:
    """The degree of a singular, and the known word that it comes from."""
    for stem, suffix in _suffixes().matches(lemma):
        if suffix is None:
            return None
        if suffix.doubtful and (in_dictionary(lemma) or lemma.endswith(("ção", "são"))):
            continue
        bases = [
            base
            for old in suffix.replaces
            # The suffix takes the stress, and the base's accent with it: café, cafezinho.
            for base in (stem + old, *accented_spellings(stem + old))
            if (len(base) >= _SHORTEST_BASE or not base.isascii()) and parse_base(base, "Sing")
        ]
        if bases:
            return Derivation(suffix.degree, bases[0])
    return None
