"""The readings of a token that may hold several words: `nos`, `vê-la`, `dir-lhe-emos`."""

from collections.abc import Sequence

from flexao.lexicon.lexicon import Lexicon
from flexao.lexicon.units import by_lookup
from flexao.words.reading import VERBS, Reading

_CLITIC_CASES = ("accusative", "dative", "reflexive")


def _clitics(word: str) -> list[Reading]:
    return [reading for reading in by_lookup.analyse(word) if reading.case in _CLITIC_CASES]


def _after_preposition(lexicon: Lexicon, word: str) -> list[Reading]:
    readings = [r for r in by_lookup.analyse(word) if r.upos in ("DET", "PRON", "ADV")]
    return [r for r in readings if r.case in (None, "oblique")] or list(lexicon.analyse(word))


def _parts(lexicon: Lexicon, words: Sequence[str]) -> list[Reading]:
    first, *rest = (word.lower() for word in words)
    listed = by_lookup.analyse(first)
    prepositions = [reading for reading in listed if reading.upos == "ADP"]
    if prepositions and (first == "a" or not _clitics(first)):
        return prepositions + [r for word in rest for r in _after_preposition(lexicon, word)]
    head = _clitics(first) or list(lexicon.analyse(first))
    verbs = [reading for reading in head if reading.upos in VERBS]
    tail = [r for word in rest for r in _clitics(word) or by_lookup.analyse(word)[:1]]
    return (verbs or head) + tail


def token_readings(lexicon: Lexicon, token: str, words: Sequence[str]) -> list[Reading]:
    """Its readings as one word, then those of the `words` it splits into, with source `split`."""
    whole = lexicon.analyse(token)
    if len(words) < 2 or lexicon.overrides(token):
        return list(whole)
    parts = _parts(lexicon, words)
    if "-" in token:
        # The whole token knows which clitic follows: `vê-la` is not the present of `ver`.
        verbs = [reading for reading in whole if reading.source == "verb"]
        parts = verbs + [r for r in parts if not (verbs and r.upos in VERBS)]
        whole = ()
    own = [
        reading
        for reading in whole
        if reading.source in ("verb", "nominal") or reading.case in _CLITIC_CASES
    ]
    return own + [r if r.source == "guessed" else r._replace(source="split") for r in parts]
