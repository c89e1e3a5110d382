"""Forms that stand for another spelling: typed without accents, or shortened as in chat."""

from collections.abc import Callable
from functools import cache

from flexao.lexicon.accents import accented_endings, accented_spellings
from flexao.lexicon.tables import rows
from flexao.lexicon.verbs import analyse_verb
from flexao.words.reading import VERBS, Reading


@cache
def _full_forms() -> dict[str, list[str]]:
    table = rows("short_forms.tsv", 2)
    return {short: full.split() for shorts, full in table for short in shorts.split()}


def analyse(word: str, known: Callable[[str], list[Reading]], is_known: bool) -> list[Reading]:
    """The `known` readings of the words that `word` may stand for."""
    full = _full_forms().get(word, [])
    accented = accented_spellings(word)
    if not (accented or is_known) and word.isascii():
        accented = accented_endings(word)
    if not (full or accented):
        return []
    spellings = [(s, "abbreviation") for s in full] + [(s, "unaccented") for s in accented]
    readings = []
    for spelling, source in spellings:
        found = known(spelling)
        if is_known or source == "abbreviation":
            # `esta` may be `está`, but hardly the `está` of `está-lo`.
            whole = {verb.feats for verb in analyse_verb(spelling, before="me")}
            found = [r for r in found if r.upos not in VERBS or r.feats in whole]
        readings += [Reading(*reading[:5], source) for reading in found]
    return readings
