"""Short participles (pago, aceite), which stand beside the regular ones."""

from functools import cache

from flexao.lexicon.verbs.data_files import read_pairs
from flexao.lexicon.verbs.grammar import grammar
from flexao.lexicon.verbs.tenses import TENSES, InflectedForm, join_notes

SHORT = "short"
_SHARING = ("re", "auto", "pré", "pre", "recém", "sobre", "sub", "super")


@cache
def _by_lemma() -> dict[str, list[InflectedForm]]:
    notes = read_pairs("notes.txt")
    cells = (*TENSES["participle"], *TENSES["compound-participle"])
    found: dict[str, list[InflectedForm]] = {}
    for lemma, entries in read_pairs("participles.txt").items():
        for entry in entries.split():
            form, _, mark = entry.lstrip("!").partition("@")
            feminine = form[:-1] + "a" if form.endswith("o") else form
            forms = (form, feminine, form + "s", feminine + "s", form)
            note = join_notes(SHORT, notes.get(mark, ""))
            found.setdefault(lemma, []).extend(
                InflectedForm(*cell, note) for cell in zip(forms, cells, strict=True)
            )
    return found


@cache
def _by_form() -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for lemma, forms in _by_lemma().items():
        for form in dict.fromkeys(form.form for form in forms):
            found.setdefault(form, []).append(lemma)
    return found


def _splits(word: str) -> list[tuple[str, str]]:
    bases = [word, *grammar().bases(word)] if word.startswith(_SHARING) else [word]
    return [(word[: len(word) - len(base)], base) for base in bases]


def short_participles(lemma: str) -> list[InflectedForm]:
    for prefix, base in _splits(lemma):
        if forms := _by_lemma().get(base):
            return [form._replace(form=prefix + form.form) for form in forms]
    return []


def lemmas_of_participle(form: str) -> list[str]:
    return [prefix + lemma for prefix, base in _splits(form) for lemma in _by_form().get(base, ())]
