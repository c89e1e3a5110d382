"""Unknown words, from their ending alone."""

from flexao.lexicon.nominals.endings import classes_by_ending
from flexao.lexicon.nominals.inventory import parse_by_ending
from flexao.lexicon.verbs import analyse_verb, guess_verb, guess_whole_verb
from flexao.lexicon.verbs.analysis import is_prefixed_verb
from flexao.words.reading import Reading

# No new verb ends in -inhar, -osar or -ivar.
_NOMINAL_SUFFIXES = ("inho", "inha", "oso", "osa", "ivo", "iva")
_VERBAL_SUFFIXES = ("izar", "ificar", "ear", "ejar", "ionar")
_ALSO_VERBAL = ("grama", "gramas", "forme", "formes")


def participles(word: str) -> list[Reading]:
    """A known adjective such as `desinformado` may come from a verb that we lack; not `delgado`."""
    if not word.endswith(("ado", "ada", "ados", "adas")) or analyse_verb(word):
        return []
    verbs = [verb for verb in guess_verb(word) if "VerbForm=Part" in verb.feats]
    return [v for v in verbs if v.lemma.endswith(_VERBAL_SUFFIXES) or is_prefixed_verb(v.lemma)]


def analyse(word: str) -> list[Reading]:
    nominals = [Reading(*parse, None, None, "guessed") for parse in parse_by_ending(word)]
    singular = word.removesuffix("s")
    surely_nominal = classes_by_ending(singular)[1] or singular.endswith(_NOMINAL_SUFFIXES)
    verbs = () if surely_nominal and not word.endswith(_ALSO_VERBAL) else guess_whole_verb(word)
    # A long verb ending (tuitávamos, tuitando) says more than a noun's last letter.
    if verbs and word.endswith(("r", "m", "ou", "ei", "ndo", "mos", "va", "sse")):
        return [*verbs, *nominals]
    return [*nominals, *verbs]
