"""A verb that arrives unsplit from its pronouns, as `vê-la` or `dir-lhe-emos`, is that verb."""

import re

from flexao.lexicon.units import by_paradigm
from flexao.lexicon.verbs import analyse_verb
from flexao.words.reading import Reading

_PRONOUN = "me|te|se|lhes?|[nv]os?|(?:[lnmt]|lh)?[oa]s?"
_FUTURE = "ei|ás?|emos|eis|ão|ias?|íamos|íeis|iam"
_JOINED = re.compile(rf"(.+?)-({_PRONOUN})(?:-(?:{_PRONOUN}))?(?:-({_FUTURE}))?")
_UNSHORTENED = {"á": "ar", "ê": "er", "i": "ir", "í": "ir", "ô": "or"}


def analyse(word: str) -> list[Reading]:
    if "-" not in word or not (match := _JOINED.fullmatch(word)):
        return []
    verb, pronoun, future = match.groups()
    if future:
        return by_paradigm.analyse(verb[:-1] + _UNSHORTENED.get(verb[-1], verb[-1]) + future)
    return by_paradigm.with_auxiliaries(analyse_verb(verb, before=pronoun))
