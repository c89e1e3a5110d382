"""What the lexicon says about a lower-case word. It is opened only when a decision needs it."""

from functools import cache
from typing import TYPE_CHECKING

from flexao.segmenter.tables import CLITICS, LISTS
from flexao.words.normal import normal_form
from flexao.words.reading import VERBS, Reading

if TYPE_CHECKING:
    from flexao.lexicon import Lexicon

_ATTESTED = ("listed", "nominal", "verb")


@cache
def _lexicon() -> "Lexicon":
    from flexao.lexicon import Lexicon

    return Lexicon()


def verb_readings(word: str) -> list[Reading]:
    """Those of known verbs, but not participles, which take no pronoun and act as adjectives."""
    from flexao.lexicon.verbs import analyse_verb

    return [reading for reading in analyse_verb(word) if reading.feats.get("VerbForm") != "Part"]


def is_verb(word: str) -> bool:
    return bool(verb_readings(word))


def may_be_verb(word: str) -> bool:
    """Also a new coinage, or a form typed without its accent; but not a known noun."""
    if is_verb(word):
        return True
    readings = _lexicon().analyse(word)
    if any(reading.source == "unaccented" and reading.upos in VERBS for reading in readings):
        return True
    return not _is_attested(word) and any(reading.upos in VERBS for reading in readings)


def has_form(word: str, verb_form: str) -> bool:
    from flexao.lexicon.verbs import analyse_verb

    return any(reading.feats.get("VerbForm") == verb_form for reading in analyse_verb(word))


def masculine_readings(word: str, number: str) -> list[Reading]:
    """The known readings with which the word could follow `este` or `estes`."""
    return [
        reading
        for reading in _lexicon().analyse(word)
        if reading.source in _ATTESTED
        and reading.feats.get("Gender") == "Masc"
        and reading.feats.get("Number") == number
    ]


def is_nominal(word: str) -> bool:
    return any(r.source == "nominal" for r in _lexicon().analyse(word))


def commonness(readings: list[Reading]) -> float:
    return max(map(_lexicon().zipf, readings), default=0.0)


def is_broken_word(head: str, tail: str) -> bool:
    """Is the hyphen between these two only there because a line ended?"""
    head, tail = normal_form(head), normal_form(tail)
    if not (head + tail).isalpha() or tail.istitle():
        return False
    head, tail = head.lower(), tail.lower()
    if not _is_attested(head + tail) or (tail in CLITICS and is_verb(head)):
        return False
    first_part = head in LISTS["prefix"] or (len(head) > 3 and _is_attested(head))
    return not (first_part and len(tail) > 2 and _is_attested(tail))


def _is_attested(word: str) -> bool:
    return any(reading.source in _ATTESTED for reading in _lexicon().analyse(word))
