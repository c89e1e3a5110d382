"""`word.norm` and `word.base`, worked out from the readings that a system chose."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from operator import attrgetter

from flexao.lexicon.accents import accented_spellings, without_stress
from flexao.lexicon.common_words import infinitive_of
from flexao.lexicon.lexicon import Lexicon
from flexao.lexicon.nominals.degree import derivation
from flexao.lexicon.spelling import MARKUP, NOTATION, in_case_of, respelt
from flexao.lexicon.tables import rows
from flexao.lexicon.units import by_respelling, respelling
from flexao.lexicon.verbs.shortening import L_CLITICS
from flexao.words.normal import normal_form
from flexao.words.reading import Reading
from flexao.words.sentence import Sentence

# Every word that `reformed.tsv` changes has one of these, and so has `falá`.
# Each branch starts with a plain letter, which lets a search skip all the others.
_MAY_CHANGE = re.compile(r"c[tçc]|p[tçc]|ü|éi|ói|ôo|êe|p[áéêó][lr]|á(?<=\w\w.)\b|ê(?<=\w\w.)\b")
_RESPELT = frozenset(by_respelling.SOURCES)
_KEPT = ("PROPN", "X", "SYM", "PUNCT")
_source = attrgetter("source")


@lru_cache(maxsize=1 << 12)
def _spelling_of(word: str, reading: Reading) -> str:
    """Of a word and its variants, the one that has this reading."""
    if reading.source not in _RESPELT and any(
        own.lemma == reading.lemma for own in respelling.known(word)
    ):
        return word
    options = [(v.spelling, by_respelling.readings_of(v)) for v in respelling.variants(word)]
    for size in (3, 1):
        for spelling, readings in options:
            if any(own[:size] == reading[:size] for own in readings):
                return spelling
    return word


_reformed = lru_cache(maxsize=1 << 12)(respelling.reformed)


@cache
def _listed_bases() -> dict[tuple[str, str], str]:
    table = rows("bases.tsv", 3)
    return {(lemma, upos): base for upos, base, lemmas in table for lemma in lemmas.split()}


@lru_cache(maxsize=1 << 10)
def _base(lemma: str, upos: str) -> str:
    if listed := _listed_bases().get((lemma, upos)):
        return listed
    if upos == "ADV" and lemma.endswith("issimamente"):
        plain = _base(lemma.removesuffix("issimamente") + "íssimo", "ADJ")
        return without_stress(re.sub("o$", "a", plain)) + "mente"
    derived = derivation(lemma) or next(
        filter(None, map(derivation, accented_spellings(lemma))), None
    )
    if derived is None:
        return lemma
    return _listed_bases().get((derived.base, upos), derived.base)


class Normaliser:
    """`variants` spares the normaliser of a single sentence from respelling it again."""

    def __init__(
        self, lexicon: Lexicon, variants: dict[int, respelling.Variant] | None = None
    ) -> None:
        self._lexicon, self._variants = lexicon, variants

    def norms(self, sentence: Sentence) -> Sequence[str]:
        """`sentence.forms` itself, if all are standard."""
        forms, readings = sentence.forms, sentence.readings
        if sentence.spans is None:
            forms = list(map(normal_form, forms))
        found = respelt(forms, self._lexicon) if self._variants is None else self._variants
        if found:
            found = {i: v for i, v in found.items() if v.kind not in (NOTATION, MARKUP)}
        places = set(found)
        if not _RESPELT.isdisjoint(map(_source, readings)):
            places.update(i for i, reading in enumerate(readings) if reading.source in _RESPELT)
        places.update(_may_change(forms))
        if not places and forms is sentence.forms:
            return forms
        norms = list(forms)
        for index in places:
            form, reading = forms[index], readings[index]
            if reading.upos in _KEPT or self._lexicon.overrides(form):
                continue
            word = form.lower()
            if index in found and not _is_as_written(word, found[index], reading):
                word = found[index].spelling
            if reading.source in _RESPELT and not (index in found and found[index].lemma):
                word = _spelling_of(word, reading)
            if "VerbForm=Inf" in reading.feats and infinitive_of(word) == reading.lemma:
                following = found.get(index + 1) or [*forms[index + 1 : index + 2], ""]
                word = word if following[0].lower() in L_CLITICS else reading.lemma
            if (word := _reformed(word)) != form.lower():
                norms[index] = in_case_of(form, word)
        return sentence.forms if norms == sentence.forms else norms

    def bases(self, sentence: Sentence) -> Sequence[str]:
        return [_base(r.lemma, r.upos) if r.degree else r.lemma for r in sentence.readings]


def _may_change(forms: Sequence[str]) -> Iterator[int]:
    text, index, position = "\n".join(forms).lower(), 0, 0
    while match := _MAY_CHANGE.search(text, position):
        index += text.count("\n", position, match.start())
        position = match.end()
        if len(forms[index]) <= respelling.LONGEST:
            yield index


def _is_as_written(word: str, variant: respelling.Variant, reading: Reading) -> bool:
    """An old `chegarão` that was a future after all."""
    offered_both = variant.kind == respelling.OLD and variant.doubt == "~"
    return offered_both and any(own[:3] == reading[:3] for own in respelling.known(word))
