"""Forms of known verbs, and of the auxiliaries among them."""

from functools import cache

from flexao.lexicon.tables import rows
from flexao.lexicon.verbs import analyse_verb
from flexao.words.reading import Reading


@cache
def _auxiliaries() -> frozenset[str]:
    lists = [lemmas for upos, _, lemmas in rows("auxiliaries.tsv", 3) if upos == "AUX"]
    return frozenset(" ".join(lists).split())


def analyse(word: str) -> list[Reading]:
    verbs = analyse_verb(word)
    return with_auxiliaries(verbs) if verbs else []


def with_auxiliaries(verbs: tuple[Reading, ...]) -> list[Reading]:
    auxiliaries = _auxiliaries()
    return [*(verb._replace(upos="AUX") for verb in verbs if verb.lemma in auxiliaries), *verbs]
