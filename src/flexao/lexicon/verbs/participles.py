"""Short participles (pago, aceite), which stand beside the regular ones."""

from collections.abc import Sequence
from functools import cache

from flexao.lexicon.verbs.data_files import notes, read_pairs
from flexao.lexicon.verbs.tenses import TENSES, InflectedForm, join_notes

SHORT = "short"
_PREFIXES = ("", "re", "auto", "auto-", "pré-", "recém-", "sobre", "sub", "super")
_CELLS = (*TENSES["participle"], *TENSES["compound-participle"])


def _inflected(participle: str) -> tuple[str, ...]:
    feminine = participle[:-1] + "a" if participle.endswith("o") else participle
    return participle, feminine, participle + "s", feminine + "s", participle


@cache
def _by_lemma() -> dict[str, list[str]]:
    return {lemma: entries.split() for lemma, entries in read_pairs("participles.txt").items()}


@cache
def _by_form() -> dict[str, tuple[str, ...]]:
    found: dict[str, tuple[str, ...]] = {}
    for lemma, entries in _by_lemma().items():
        for entry in entries:
            for form in set(_inflected(entry.partition("@")[0])):
                found[form] = (*found.get(form, ()), lemma)
    return found


def short_participles(lemma: str) -> list[InflectedForm]:
    return [
        InflectedForm(prefix + form, feats, join_notes(SHORT, notes().get(mark, "")))
        for prefix in _PREFIXES
        if lemma.startswith(prefix)
        for entry in _by_lemma().get(lemma.removeprefix(prefix), ())
        for participle, _, mark in [entry.partition("@")]
        for form, feats in zip(_inflected(participle), _CELLS, strict=True)
    ]


def lemmas_of_participle(form: str) -> Sequence[str]:
    lemmas = _by_form()
    if not form.startswith(_PREFIXES[1:]):
        return lemmas.get(form, ())
    prefixes = [prefix for prefix in _PREFIXES if form.startswith(prefix)]
    return [p + lemma for p in prefixes for lemma in lemmas.get(form.removeprefix(p), ())]
