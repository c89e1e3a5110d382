"""The verbs that word frequencies alone attest."""

import math
import re
import unicodedata
from collections.abc import Mapping

from flexao.errors import FlexaoError
from flexao.lexicon.verbs.analysis import could_be_verb
from flexao.lexicon.verbs.building.frequencies import (
    TELLING_CELLS,
    Frequencies,
    VerbFrequencies,
    forms_of,
)
from flexao.lexicon.verbs.data_files import read_words
from flexao.lexicon.verbs.grammar import grammar

_ENOUGH_FORMS = 4
_MISSPELLING_RATIO = 100
_SILENT_CONSONANT = re.compile("[cp](?=[cçt])")


def _unaccented(word: str) -> str:
    return unicodedata.normalize("NFD", word).encode("ascii", "ignore").decode()


def _near_spellings(word: str) -> set[str]:
    """Two words share one of these when they are about one keystroke apart."""
    plain = _unaccented(word)
    return {plain, *(plain[:i] + plain[i + 1 :] for i in range(len(plain)))}


def _is_old_spelling(lemma: str, verbs: Mapping[str, float]) -> bool:
    modern = _SILENT_CONSONANT.sub("", lemma).replace("ü", "u")
    return modern != lemma and modern in verbs


def attested_verbs(words: Frequencies, frequencies: VerbFrequencies) -> dict[str, float]:
    """Infinitives with enough forms that no commoner verb explains, misspellings aside."""
    listed = read_words("listed.txt")
    kept = {*grammar().named_verbs, *(verb for verb in listed if verb[0] != "!")}
    dropped = {verb[1:] for verb in listed if verb[0] == "!"}
    if strange := sorted(verb for verb in kept if grammar().model_of(verb) is None):
        raise FlexaoError(f"{strange[0]!r} is not the infinitive of a verb", "listed.txt")
    candidates = {word for word in words if word[-1:] == "r" and could_be_verb(word)}
    zipfs = {lemma: frequencies.zipf(lemma) for lemma in (candidates | kept) - dropped}
    verbs: dict[str, float] = {}
    explained: set[str] = set()
    nearby: dict[str, float] = {}
    # Old spellings come last, when their modern twins are in.
    for lemma in sorted(
        zipfs, key=lambda v: (v not in kept, _is_old_spelling(v, zipfs), -zipfs[v], v)
    ):
        own = {f for f in forms_of(lemma) if f in words and _unaccented(f) not in explained}
        spellings = _near_spellings(lemma)
        rival = max(nearby.get(spelling, 0) for spelling in spellings)
        telling = [form in own for form in forms_of(lemma, TELLING_CELLS)]
        well_attested = (
            len(own) >= _ENOUGH_FORMS
            and sum(telling) >= 2
            and any(telling[:3])
            and rival < zipfs[lemma] + math.log10(_MISSPELLING_RATIO)
        )
        if lemma in kept or well_attested or _is_old_spelling(lemma, verbs):
            verbs[lemma] = zipfs[lemma]
            explained.update(_unaccented(form) for form in forms_of(lemma) if form in words)
            nearby.update({s: max(zipfs[lemma], nearby.get(s, 0)) for s in spellings})
    return verbs
