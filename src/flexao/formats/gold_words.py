"""What the corpus readers share: column roles, and labelled words into sentences."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from flexao.errors import FlexaoError
from flexao.formats.limits import MAX_SENTENCE_WORDS, MAX_WORD_CHARACTERS
from flexao.words import Features, Reading, Sentence

ROLES = {
    "form": ("form", "forms", "tokens", "token", "words", "word", "palavra", "palavras", "forma"),
    "tag": ("upos", "tag", "tags", "pos_tags", "upos_tags", "pos", "etiqueta", "xpos", "labels"),
    "lemma": ("lemma", "lemmas", "lema", "lemas"),
    "feats": ("feats", "features", "morph"),
}
"""What a column can hold, and the names it goes by, the preferred first."""
_STOPS = (".", "!", "?", "...", "…")


class GoldWord(NamedTuple):
    form: str
    reading: Reading
    line: int


def role_of(name: str) -> str | None:
    return next((role for role, names in ROLES.items() if name.strip().lower() in names), None)


def gold_reading(tag: str, lemma: str = "", feats: str = "") -> Reading:
    """Raises ValueError for what CoNLL-U could not hold."""
    pairs = [] if feats in ("", "_") else feats.split("|")
    if not all("=" in pair for pair in pairs):
        raise ValueError(f"features must be Name=Value pairs or _, not {feats[:40]!r}")
    if len(tag.split()) != 1:
        raise ValueError(f"a tag must be one word, not {tag[:40]!r}")
    values = dict(pair.split("=", 1) for pair in pairs)
    return Reading(" ".join(lemma.split()) or "_", tag.strip(), Features.of(values))


def group_sentences(
    words: Iterable[GoldWord | None], source: str, end_at_stops: bool = False
) -> Iterator[Sentence]:
    """None ends a sentence. So does a full stop, in a file that marks no ends."""
    sentence = Sentence([])
    for word in chain(words, [None]):
        if word:
            if len(word.form) > MAX_WORD_CHARACTERS:
                cause = f"a word is over the limit of {MAX_WORD_CHARACTERS:,} characters"
                raise FlexaoError(cause, source, word.line)
            if len(sentence.forms) == MAX_SENTENCE_WORDS:
                cause = f"the sentence is over the limit of {MAX_SENTENCE_WORDS:,} words"
                raise FlexaoError(cause, source, word.line)
            sentence.forms.append(word.form)
            sentence.readings.append(word.reading)
        if sentence.forms and (not word or (end_at_stops and word.form in _STOPS)):
            sentence.text = " ".join(sentence.forms)
            yield sentence
            sentence = Sentence([])
