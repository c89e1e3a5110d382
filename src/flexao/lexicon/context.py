"""What a word's neighbours rule out for certain.

A verb and the pronouns joined to it constrain each other (`vê-la`, `ama-lo`, `viram-nos`), and a
fixed phrase settles the category of its last word.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from flexao.lexicon.tables import rows
from flexao.lexicon.units import by_paradigm
from flexao.lexicon.verbs import analyse_verb, analyse_whole_verb, guess_verb
from flexao.lexicon.verbs.shortening import L_CLITICS, shorten, takes_enclitic
from flexao.words.reading import VERBS, Reading
from flexao.words.sentence import Sentence

_PRONOUNS = frozenset(
    ("me", "te", "se", "lhe", "lhes", "vo", "vos", "o", "a", "os", "as", "no", "na", "nos", "nas")
    + L_CLITICS
)
_CLITIC_CASES = ("accusative", "dative", "reflexive")
_TELLING = frozenset(
    spelling for word in (*L_CLITICS, "nos") for spelling in (word, word.upper(), word.title())
)
_NASAL_ENDINGS = ("m", "ão", "õe")


class Enclisis(NamedTuple):
    host: str
    clitics: tuple[str, ...]
    inside: bool = False
    """Whether the clitics stood inside the verb: dir-lhe-ei."""
    governed: bool = False
    """Whether the word before may call for an infinitive, so that `usa-lo` may be `usá-lo`."""


def _is_shortened(word: str, clitic: str) -> bool:
    """Whether two loose words must be a shortened verb and its clitic."""
    if clitic == "nos":
        return word.endswith("mo") and analyse_verb(word, clitic) != analyse_whole_verb(word)
    if clitic != "la":
        return bool(analyse_verb(word, clitic))
    # `la` is also `lá` without its accent: fica la, está la.
    return word != "está" and analyse_verb(word) != analyse_whole_verb(word)


def hosts(sentence: Sentence, forms: Sequence[str]) -> Iterator[tuple[int, int, bool]]:
    """Each word with clitics: its index, the index after them, and whether they stand inside it."""
    for index, token in sentence.multiwords.items():
        if "-" in token.form and token.size > 1 and forms[index + 1].lower() in _PRONOUNS:
            ending = token.form.rpartition("-")[2].lower()
            inside = token.form.count("-") > 1 and ending in ("ei", "á", "ás", "emos", "eis", "ão")
            yield index, index + token.size, inside or ending.startswith(("ia", "ía", "íe"))
    # Words that came already split have lost their hyphens, so only the spelling can tell.
    if sentence.spans is None and not _TELLING.isdisjoint(forms):
        for index, form in enumerate(forms[1:]):
            loose = form in _TELLING and not {index, index + 1} & sentence.multiwords.keys()
            if loose and _is_shortened(forms[index].lower(), form.lower()):
                yield index, index + 2, False


def may_govern_infinitive(readings: Sequence[Reading]) -> bool:
    """A verb or a preposition. `tu`, `que` and `se` lead to a finite verb."""
    return readings[0].upos in VERBS or any(reading.upos == "ADP" for reading in readings)


def shortened_verbs(enclisis: Enclisis, is_known: bool) -> list[Reading]:
    """The host's readings as a form that lost its last consonant to the clitic."""
    word, clitic = enclisis.host.lower(), enclisis.clitics[0].lower()
    if enclisis.inside or not (clitic in L_CLITICS or (clitic[:2] == "no" and word[-2:] == "mo")):
        return []
    verbs = analyse_verb(word, clitic)
    if enclisis.governed or not verbs:
        unaccented = shorten(word + "r")
        verbs += tuple(v for v in analyse_verb(unaccented, "lo") if "VerbForm=Inf" in v.feats)
    if clitic not in L_CLITICS:
        verbs = tuple(verb for verb in verbs if "Number=Plur" in verb.feats)
    return by_paradigm.with_auxiliaries(verbs or (() if is_known else guess_verb(word, clitic)))


def hosting(readings: Sequence[Reading], enclisis: Enclisis) -> list[Reading]:
    """Those that can bear these clitics at their end, or inside."""
    verbs = [r for r in readings if r.upos in VERBS]
    if not verbs:
        return [r for r in readings if r.lemma == "eis"]
    if enclisis.clitics[0].lower() == "se":  # `vende-se` is no order to tu
        verbs = [v for v in verbs if v.feats.get("Person", "3") == "3"]
    if enclisis.inside:
        return [v for v in verbs if "Mood=Cnd" in v.feats or _is_future(v)]
    # People do write `faria-o` and `dirá-se`; a participle or `se fizer-o`, hardly.
    return [v for v in verbs if takes_enclitic(v.feats) or "=Cnd" in v.feats or _is_future(v)]


def _is_future(verb: Reading) -> bool:
    return "Mood=Ind" in verb.feats and "Tense=Fut" in verb.feats


def as_clitic(readings: Sequence[Reading], enclisis: Enclisis, place: int) -> list[Reading]:
    """Those that the clitic in this place can have."""
    pronouns = [r for r in readings if r.case in _CLITIC_CASES]
    if enclisis.clitics[place].lower() not in ("no", "nos"):
        return pronouns
    # They stand for `o` and `os` only after a nasal, and `no` for `nos` only before `lo`.
    first = [r for r in pronouns if "Person=1" in r.feats]
    if place + 1 < len(enclisis.clitics):
        return first
    if enclisis.clitics[place].lower() == "no":
        return [r for r in pronouns if r not in first]
    return pronouns if enclisis.host.lower().endswith(_NASAL_ENDINGS) and not place else first


@cache
def _phrases() -> tuple[frozenset[str], list[tuple[list[str], str]]]:
    phrases = [(phrase.split(), upos) for upos, phrase in rows("phrases.tsv", 2)]
    last = {spell(words[-1]) for words, _ in phrases for spell in (str, str.upper)}
    return frozenset(last), phrases


def phrase_ends(forms: Sequence[str]) -> list[tuple[int, str]]:
    """The index and the category of each word that ends a fixed phrase."""
    last_words, phrases = _phrases()
    if last_words.isdisjoint(forms):
        return []
    return [
        (end - 1, upos)
        for end, form in enumerate(forms, 1)
        if form in last_words
        for words, upos in phrases
        if [word.lower() for word in forms[max(0, end - len(words)) : end]] == words
    ]
