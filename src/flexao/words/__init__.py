"""Sentences, tokens, words and their readings."""

from flexao.words.features import Features
from flexao.words.reading import UD_CATEGORIES, VERBS, Reading
from flexao.words.sentence import Columns, Multiword, Sentence, Tree
from flexao.words.views import Alternative, Token, Word

__all__ = [
    "UD_CATEGORIES",
    "VERBS",
    "Alternative",
    "Columns",
    "Features",
    "Multiword",
    "Reading",
    "Sentence",
    "Token",
    "Tree",
    "Word",
]
