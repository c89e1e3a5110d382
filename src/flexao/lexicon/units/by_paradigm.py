"""Forms of known verbs, and of the auxiliaries among them."""

import re
from functools import cache

from flexao.lexicon.tables import rows
from flexao.lexicon.verbs import analyse_verb, analyse_whole_verb
from flexao.words.reading import Reading


@cache
def _auxiliaries() -> frozenset[str]:
    lists = [lemmas for upos, _, lemmas in rows("auxiliaries.tsv", 3) if upos == "AUX"]
    return frozenset(" ".join(lists).split())


def analyse(word: str) -> list[Reading]:
    verbs = analyse_whole_verb(word)
    return with_auxiliaries(verbs) if verbs else []


def shortened(word: str) -> list[Reading]:
    """`fazê` and `vamo` are nothing else, so they need no clitic in sight."""
    return with_auxiliaries(analyse_verb(word))


def with_auxiliaries(verbs: tuple[Reading, ...]) -> list[Reading]:
    auxiliaries = _auxiliaries()
    return [*(verb._replace(upos="AUX") for verb in verbs if verb.lemma in auxiliaries), *verbs]


_PRONOUN = "me|te|se|lhes?|[nv]os?|(?:[lnmt]|lh)?[oa]s?"
_FUTURE = "ei|ás?|emos|eis|ão|ias?|íamos|íeis|iam"
_JOINED = re.compile(rf"(.+?)-({_PRONOUN})(?:-(?:{_PRONOUN}))?(?:-({_FUTURE}))?")
_UNSHORTENED = {"á": "ar", "ê": "er", "i": "ir", "í": "ir", "ô": "or"}


def with_clitics(word: str) -> list[Reading]:
    """A verb that arrives unsplit from its pronouns, as `vê-la` or `dir-lhe-emos`."""
    if "-" not in word or not (match := _JOINED.fullmatch(word)):
        return []
    verb, pronoun, future = match.groups()
    if future:
        return analyse(verb[:-1] + _UNSHORTENED.get(verb[-1], verb[-1]) + future)
    return with_auxiliaries(analyse_verb(verb, before=pronoun))
