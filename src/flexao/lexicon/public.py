"""`flexao.analyse` and `flexao.conjugate`."""

from functools import cache

from flexao.lexicon.learnt.knowledge import FILE_NAME
from flexao.lexicon.lexicon import Lexicon
from flexao.lexicon.verbs import InflectedForm, paradigm
from flexao.locations import shipped
from flexao.words.normal import normal_form
from flexao.words.reading import Reading


@cache
def shipped_lexicon() -> Lexicon:
    folder = shipped("fast")
    return Lexicon.load(folder) if (folder / FILE_NAME).exists() else Lexicon()


def analyse(form: str) -> list[Reading]:
    """Every reading of one word, out of context, likeliest first."""
    form = normal_form(form).strip()
    return list(shipped_lexicon().analyse(form)) if form else []


def conjugate(lemma: str) -> list[InflectedForm]:
    """Every form of a verb, each with its features and a note if it is a variant."""
    return paradigm(normal_form(lemma).strip().lower())
