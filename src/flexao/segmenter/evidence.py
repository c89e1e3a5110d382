"""What the lexicon says about a word. It is opened only when a decision needs it."""

from functools import lru_cache

from flexao.words.reading import Reading


@lru_cache(maxsize=4096)
def verb_readings(word: str) -> tuple[Reading, ...]:
    try:
        from flexao.lexicon.verbs import analyse_verb
    except ImportError:
        return ()
    return analyse_verb(word)


def is_verb(word: str) -> bool:
    return bool(verb_readings(word))


def may_be_verb(word: str) -> bool:
    return is_verb(word) or word[-1] in "aeiouáêímrsz"


def is_broken_word(head: str, tail: str) -> bool:
    return False
