"""Unknown words, from their ending alone."""

from flexao.lexicon.nominals.inventory import parse_by_ending
from flexao.lexicon.verbs import analyse_verb, guess_verb
from flexao.words.reading import Reading


def participles(word: str) -> list[Reading]:
    """A known adjective such as `desinformado` may still come from a verb that we lack."""
    if not word.endswith(("ado", "ada", "ados", "adas")) or analyse_verb(word):
        return []
    return [verb for verb in guess_verb(word) if "VerbForm=Part" in verb.feats]


def analyse(word: str) -> list[Reading]:
    nominals = [Reading(*parse, None, None, "guessed") for parse in parse_by_ending(word)]
    verbs = guess_verb(word)
    # A long verb ending (tuitávamos, tuitando) says more than a noun's last letter.
    if verbs and word.endswith(("r", "m", "ou", "ei", "ndo", "mos", "va", "sse")):
        return [*verbs, *nominals]
    return [*nominals, *verbs]
