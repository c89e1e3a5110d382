"""MorphoBr: `form TAB lemma+V+PRF+3+PL`."""

from collections.abc import Sequence
from functools import lru_cache

from flexao.lexicon.imported.conventions import dictionary_labels, meaning_of
from flexao.lexicon.imported.entries import (
    SEVERAL_WORDS,
    UNKNOWN_TAG,
    Entry,
    Label,
    Unusable,
    single_word,
)

_CATEGORIES = {"V": "VERB", "N": "NOUN", "A": "ADJ", "ADV": "ADV"}
_TAGS = {
    "PRS": "Mood=Ind|Tense=Pres", "PRF": "Mood=Ind|Tense=Past", "IMPF": "Mood=Ind|Tense=Imp",
    "PQP": "Mood=Ind|Tense=Pqp", "FUT": "Mood=Ind|Tense=Fut", "COND": "Mood=Cnd",
    "SBJR": "Mood=Sub|Tense=Pres", "SBJP": "Mood=Sub|Tense=Imp", "SBJF": "Mood=Sub|Tense=Fut",
    "IMP": "Mood=Imp", "INF": "VerbForm=Inf", "GRD": "VerbForm=Ger", "PTPST": "VerbForm=Part",
    "1": "Person=1", "2": "Person=2", "3": "Person=3", "SG": "Number=Sing", "PL": "Number=Plur",
    "M": "Gender=Masc", "F": "Gender=Fem", "NEG": "Polarity=Neg",
    "DIM": "degree=diminutive", "AUG": "degree=augmentative", "SUPER": "degree=superlative",
}  # fmt: skip


@lru_cache(maxsize=4096)
def _labels(tags: str) -> tuple[Label, ...]:
    category, *rest = tags.split("+")
    if category.startswith("V."):
        raise Unusable(SEVERAL_WORDS)
    if category not in _CATEGORIES:
        raise Unusable(UNKNOWN_TAG, category)
    return dictionary_labels(_CATEGORIES[category], meaning_of(rest, _TAGS))


class MorphoBr:
    name = "MorphoBr"

    def entries(self, line: str) -> Sequence[Entry]:
        form, _, analysis = line.rpartition("\t" if "\t" in line else " ")
        lemma, _, tags = analysis.partition("+")
        if form and tags:
            return single_word(form, lemma, _labels(tags))
        if line[0] == "#":
            return ()
        raise Unusable("not FORM, a tab, and LEMMA+TAGS")
