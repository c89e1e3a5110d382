"""What the lexicon says about a lower-case word. It is opened only when a decision needs it."""

from functools import cache

from flexao.lexicon import Lexicon
from flexao.lexicon.verbs import analyse_verb
from flexao.segmenter.tables import CLITICS, CONTRACTIONS, LISTS
from flexao.words.normal import normal_form
from flexao.words.reading import VERBS, Reading

_ATTESTED = ("listed", "nominal", "verb")


@cache
def _lexicon() -> Lexicon:
    return Lexicon()


def verb_readings(word: str) -> list[Reading]:
    """Those of known verbs, but not participles, which take no pronoun and act as adjectives."""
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
    return not is_attested(word) and any(reading.upos in VERBS for reading in readings)


def has_form(word: str, verb_form: str) -> bool:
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


def is_finite_verb_only(word: str) -> bool:
    finite = has_form(word, "Fin") and not has_form(word, "Inf")
    return finite and not is_nominal(word) and not is_function_word(word)


def is_feminine(word: str) -> bool:
    return any(r.source == "nominal" and "Gender=Fem" in r.feats for r in _lexicon().analyse(word))


def is_function_word(word: str) -> bool:
    return word in CONTRACTIONS or any(
        reading.source == "listed" and reading.upos != "NOUN"
        for reading in _lexicon().analyse(word)
    )


def is_shortened_verb(word: str) -> bool:
    """Whether a known verb is so spelt before `-lo`."""
    return bool(analyse_verb(word, "lo"))


def commonness(readings: list[Reading]) -> float:
    return max(map(_lexicon().zipf, readings), default=0.0)


def is_broken_word(head: str, tail: str) -> bool:
    """Is the hyphen between these two only there because a line ended?"""
    head, tail = normal_form(head), normal_form(tail)
    if not (head + tail).isalpha() or tail.istitle():
        return False
    head, tail = head.lower(), tail.lower()
    if head.endswith("l") and tail in LISTS["article"]:  # vel-o; no syllable breaks there
        return False
    if tail == "mente" and len(head) > 3:
        return True
    if not _is_analysable(head + tail) or (tail in CLITICS and is_verb(head)):
        return False
    if tail in ("mento", "mentos", "dor", "dora", "dores", "doras"):  # Words, but here suffixes.
        return True
    first_part = head in LISTS["prefix"] or (len(head) > 3 and is_attested(head))
    return not (first_part and len(tail) > 2 and is_attested(tail))


def _is_analysable(word: str) -> bool:
    """Also a known word in another spelling, or one derived from it."""
    return any(reading.source != "guessed" for reading in _lexicon().analyse(word))


def is_attested(word: str) -> bool:
    return any(reading.source in _ATTESTED for reading in _lexicon().analyse(word))
