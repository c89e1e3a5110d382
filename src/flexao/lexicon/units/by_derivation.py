"""Adverbs in -mente, and degrees of a known word that are too rare for the inventory."""

from flexao.lexicon.accents import accented_spellings
from flexao.lexicon.nominals.degree import derivation, parse_base
from flexao.lexicon.nominals.endings import masculines, singulars
from flexao.lexicon.nominals.inventory import AGREEMENT, parse_known
from flexao.words.reading import Reading

_STRESSED_PLURALS = {"õez": "ãoz", "ãez": "ãoz", "aiz": "alz", "eiz": "elz", "oiz": "olz"}


def _adverb(word: str) -> list[Reading]:
    stem = word.removesuffix("mente")
    degree = "superlative" if stem.endswith("issima") else None
    known = degree or any(map(parse_known, (stem, *accented_spellings(stem))))
    return [Reading(word, "ADV", degree=degree, source="derived" if known else "guessed")]


def _degrees(singular: str, number: str) -> list[Reading]:
    feminine = singular.endswith("a")
    feats = AGREEMENT["Fem" if feminine else "Masc", number]
    lemmas = {"NOUN": singular, "ADJ": masculines(singular)[0] if feminine else singular}
    readings = []
    for upos, lemma in lemmas.items():
        if not (derived := derivation(lemma)):
            continue
        bases = [parse for parse in parse_base(derived.base, number) if parse[1] == upos]
        if upos == "ADJ" if derived.degree == "superlative" else bases:
            # The base's gender stands: um probleminha.
            kept = bases[0][2] if upos == "NOUN" and len(bases) == 1 and feminine else feats
            readings.append(Reading(lemma, upos, kept, None, derived.degree, "derived"))
    return readings


def diminutives(word: str) -> list[Reading]:
    """`gatinho` is a cat before it is a form of `gatinhar`."""
    return analyse(word) if word.endswith(("inho", "inha", "inhas")) else []


def analyse(word: str) -> list[Reading]:
    if not word.isalpha():
        return []
    if word.endswith("mente") and len(word) > len("mente") + 2:
        return _adverb(word)
    if not (candidates := singulars(word)):
        return _degrees(word, "Sing")
    singular = candidates[0]
    # Before -zinho the base is pluralised too: pãezinhos, animaizinhos.
    for plural, plain in _STRESSED_PLURALS.items():
        if plural in singular and (found := _degrees(singular.replace(plural, plain), "Plur")):
            return found
    return _degrees(singular, "Plur")
