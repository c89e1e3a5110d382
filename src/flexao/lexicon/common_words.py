"""The commonest words that no respelling touches, so that plain text needs no look-up."""

from bisect import bisect
from collections.abc import Iterable
from functools import cache

from flexao.lexicon.accents import without_stress
from flexao.lexicon.tables import DATA
from flexao.lexicon.units import respelling
from flexao.lexicon.verbs import verb_zipf
from flexao.words.reading import VERBS

FILE_NAME, RARER_FILE_NAME = "standard_words.tsv", "rarer_standard_words.tsv"
STANDARD, VERB, MOSTLY_VERB = "standard", "verb", "mostly verb"
"""The last two are standard too, but are also what is left of an infinitive without its r."""
COMMON, RARER = slice(25_000), slice(25_000, None)
"""By rank. The rarer words are read only once a text has a word that is not common."""
_WORDS_A_LINE = 40
_COMMONER, _COMMON_VERB = 0.3, 3.0
_HEADER = """\
# Written by `flexao build words` from wordfreq (Robyn Speer), whose data is
# CC BY-SA 4.0, as is this file.
# Columns: class (see common_words.py), words.

"""


def infinitive_of(word: str) -> str:
    """What `word` would be with a final r."""
    return word[:-1] + without_stress(word[-1]) + "r"


def classify(word: str) -> str | None:
    """None if it may be respelt."""
    readings, found = respelling.known(word), respelling.variants(word)
    if any(v.doubt != "?" and (v.kind != respelling.UNACCENTED or not readings) for v in found):
        return None
    infinitive = infinitive_of(word)
    if not any(r.upos in VERBS and r.lemma == infinitive for r in readings):
        return STANDARD
    zipf = verb_zipf(infinitive)
    others = [respelling.reading_zipf(r) for r in readings if r.upos not in VERBS]
    # `noticia` and `duvida` may be nouns that lack their accent.
    others += [
        respelling.reading_zipf(r)
        for variant in found
        for r in respelling.known(variant.spelling)
        if r.upos not in VERBS
    ]
    if zipf < _COMMON_VERB or (others and zipf < max(others) + _COMMONER):
        return STANDARD
    return MOSTLY_VERB if others else VERB


@cache
def _lines(file_name: str) -> dict[str, list[bytes]]:
    """Decoded and read row by row, these would be a tenth of the time to a first result."""
    text = (DATA / "generated" / file_name).read_bytes()
    lines = {name: text.split(f"\n{name}\t".encode())[1:] for name in (STANDARD, VERB, MOSTLY_VERB)}
    for own in filter(None, lines.values()):
        own[-1] = own[-1].partition(b"\n")[0]
    return lines


def common_words(file_name: str, name: str) -> list[str]:
    return b" ".join(_lines(file_name)[name]).decode().split()


def rarer_class(word: str) -> str | None:
    """The words are in order, so they are found without the cost of making a set of them."""
    wanted = word.encode(errors="surrogatepass")
    for name, lines in _lines(RARER_FILE_NAME).items():
        # A space sorts just before `!`, so this is the last line that starts with `word` or less.
        after = bisect(lines, wanted + b"!")
        if after and (b" %b " % lines[after - 1]).find(b" %b " % wanted) >= 0:
            return name
    return None


def table_of(words: Iterable[str]) -> str:
    """The text of a file, for these words."""
    classes: dict[str | None, list[str]] = {STANDARD: [], VERB: [], MOSTLY_VERB: [], None: []}
    for word in words:
        classes[classify(word)].append(word)
    lines = [
        f"{name}\t{' '.join(ordered[start : start + _WORDS_A_LINE])}\n"
        for name, ordered in ((name, sorted(own)) for name, own in classes.items() if name)
        for start in range(0, len(ordered), _WORDS_A_LINE)
    ]
    return _HEADER + "".join(lines)
