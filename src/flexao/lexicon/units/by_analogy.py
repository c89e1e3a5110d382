"""Unknown words, from their ending alone."""

from flexao.lexicon.nominals.inventory import parse_by_ending
from flexao.lexicon.verbs import guess_verb
from flexao.words.reading import Reading


def analyse(word: str) -> list[Reading]:
    nominals = [Reading(*parse, None, None, "guessed") for parse in parse_by_ending(word)]
    verbs = guess_verb(word)
    # A long verb ending (tuitávamos, tuitando) says more than a noun's last letter.
    if verbs and word.endswith(("r", "m", "ou", "ei", "ndo", "mos", "va", "sse")):
        return [*verbs, *nominals]
    return [*nominals, *verbs]
