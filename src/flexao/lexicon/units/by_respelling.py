"""Forms that stand for another spelling: typed without accents, or shortened as in chat."""

from collections.abc import Callable
from functools import cache

from flexao.lexicon.accents import accented_endings, accented_spellings
from flexao.lexicon.tables import rows
from flexao.words.reading import Reading


@cache
def _full_forms() -> dict[str, list[str]]:
    table = rows("short_forms.tsv")
    return {short: full.split() for shorts, full in table for short in shorts.split()}


def analyse(word: str, known: Callable[[str], list[Reading]], is_known: bool) -> list[Reading]:
    """The `known` readings of the words that `word` may stand for."""
    spellings = [(full, "abbreviation") for full in _full_forms().get(word, ())]
    if word.isascii():
        accented = accented_spellings(word) or (() if is_known else accented_endings(word))
        spellings += [(spelling, "unaccented") for spelling in accented]
    return [
        Reading(*reading[:5], source)
        for spelling, source in spellings
        for reading in known(spelling)
    ]
