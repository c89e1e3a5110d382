"""The paradigm engine. Its tables are the text files in data/."""

from flexao.lexicon.verbs.analysis import (
    analyse_verb,
    analyse_whole_verb,
    guess_verb,
    guess_whole_verb,
)
from flexao.lexicon.verbs.generation import inflect, paradigm
from flexao.lexicon.verbs.inventory import verb_zipf
from flexao.lexicon.verbs.tenses import InflectedForm

__all__ = [
    "InflectedForm",
    "analyse_verb",
    "analyse_whole_verb",
    "guess_verb",
    "guess_whole_verb",
    "inflect",
    "paradigm",
    "verb_zipf",
]
