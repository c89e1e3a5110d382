"""DELAF, with the codes of Unitex's Portuguese dictionaries: `amava,amar.V:I1s:I3s`."""

import re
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

_LINE = re.compile(r"((?:[^\\,]|\\.)++),((?:[^\\.]|\\.)*+)\.([A-Z][^/]*+)(?:/.*)?")
_ESCAPE = re.compile(r"\\(.)")
# The first of these whose codes the entry has, among others, gives its categories.
_CATEGORIES = {
    "V": ["VERB"], "N+Pr": ["PROPN"], "N": ["NOUN"], "A": ["ADJ"], "ADV": ["ADV"], "PREP": ["ADP"],
    "CONJ": ["CCONJ", "SCONJ"], "INTERJ": ["INTJ"], "SIGL": ["PROPN"], "ABREV": ["NOUN"],
    "DET+Num": ["NUM"], "DET": ["DET"], "PRO+Pos": ["DET"], "PRO+Pes": ["PRON"],
    "PRO+Tra": ["PRON"], "PRO": ["PRON", "DET"],
}  # fmt: skip
_TRAITS = {
    "Art": "PronType=Art", "Def": "Definite=Def", "Dem": "PronType=Dem", "Ind": "PronType=Ind",
    "Rel": "PronType=Rel", "Int": "PronType=Int", "Pos": "PronType=Prs", "Pes": "PronType=Prs",
    "Tra": "PronType=Prs", "ABREV": "Abbr=Yes", "Num": "NumType=Card",
}  # fmt: skip
_SHARED = {
    "m": "Gender=Masc", "f": "Gender=Fem", "s": "Number=Sing", "p": "Number=Plur",
    "1": "Person=1", "2": "Person=2", "3": "Person=3", "4": "Person=3",
}  # fmt: skip
_DEGREES = {"D": "degree=diminutive", "A": "degree=augmentative", "S": "degree=superlative"}
_CODES = {
    "VERB": _SHARED | {
        "W": "VerbForm=Inf", "V": "VerbForm=Inf", "G": "VerbForm=Ger", "K": "VerbForm=Part",
        "P": "Mood=Ind|Tense=Pres", "I": "Mood=Ind|Tense=Imp", "J": "Mood=Ind|Tense=Past",
        "F": "Mood=Ind|Tense=Fut", "Q": "Mood=Ind|Tense=Pqp", "M": "Mood=Ind|Tense=Pqp",
        "S": "Mood=Sub|Tense=Pres", "T": "Mood=Sub|Tense=Imp", "U": "Mood=Sub|Tense=Fut",
        "Y": "Mood=Imp", "C": "Mood=Cnd",
    },
    "PRON": _SHARED | {
        "N": "Case=Nom|case=nominative", "A": "Case=Acc|case=accusative",
        "D": "Case=Dat|case=dative", "O": "case=oblique", "R": "Case=Acc|case=reflexive",
    },
    "NUM": _SHARED | {
        "C": "NumType=Card", "O": "NumType=Ord", "M": "NumType=Mult", "F": "NumType=Frac",
        "L": "NumType=Sets",
    },
}  # fmt: skip


def _inflected(upos: str, traits: list[str], code: str) -> tuple[Label, ...]:
    values = meaning_of((trait for trait in traits if trait in _TRAITS), _TRAITS)
    values |= meaning_of(code, _CODES.get(upos) or _SHARED | _DEGREES)
    if "Art" in traits and "Ind" in traits:
        values |= {"PronType": "Art", "Definite": "Ind"}
    if upos == "DET":
        values.pop("Person", None)
    if values.get("NumType") == "Ord":
        upos = "ADJ"
    elif upos == "NUM":
        values = {"NumType": values["NumType"]}
    return dictionary_labels(upos, values)


@lru_cache(maxsize=4096)
def _labels(text: str) -> tuple[Label, ...]:
    head, *codes = text.strip().split(":")
    category, *rest = traits = head.split("+")
    if "X" in category[1:-1] or (category == "V" and "PRO" in rest):
        raise Unusable(SEVERAL_WORDS)
    for key, categories in _CATEGORIES.items():
        first, *others = key.split("+")
        if first == category and set(others) <= set(rest):
            pairs = ((upos, code) for upos in categories for code in codes or [""])
            return tuple(label for upos, code in pairs for label in _inflected(upos, traits, code))
    raise Unusable(UNKNOWN_TAG, category)


class Delaf:
    name = "DELAF"

    def entries(self, line: str) -> Sequence[Entry]:
        if line[0] in "/#":
            return ()
        if not (match := _LINE.fullmatch(line)):
            raise Unusable("not FORM,LEMMA.CODES")
        form, lemma, codes = match.groups()
        if "\\" in line:
            form, lemma = _ESCAPE.sub(r"\1", form), _ESCAPE.sub(r"\1", lemma)
        return single_word(form, lemma.strip() or form, _labels(codes))
