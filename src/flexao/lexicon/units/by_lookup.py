"""Closed classes and other words listed in `words.tsv`."""

from functools import cache

from flexao.lexicon.tables import feature_sets, rows
from flexao.words.reading import CASES, DEGREES, Reading

_PARADIGM = (
    "|Gender=Masc|Number=Sing",
    "|Gender=Fem|Number=Sing",
    "|Gender=Masc|Number=Plur",
    "|Gender=Fem|Number=Plur",
)


@cache
def _entries() -> dict[str, list[tuple[str, str, str, str]]]:
    entries: dict[str, list[tuple[str, str, str, str]]] = {}
    for categories, pattern, lemma, marks, words in rows("words.tsv", 5):
        for word in words.split():
            forms = word.split("/") if word.count("/") == len(_PARADIGM) - 1 else [word]
            for form, cell in zip(forms, _PARADIGM if forms[1:] else [""], strict=True):
                entry = (forms[0] if lemma == "=" else lemma, categories, pattern + cell, marks)
                entries.setdefault(form, []).append(entry)
    return entries


def is_listed(word: str, upos: str) -> bool:
    entries = _entries().get(word)
    return entries is not None and any(upos in entry[1].split(",") for entry in entries)


def analyse(word: str) -> list[Reading]:
    if word not in _entries():
        return []
    return [
        Reading(
            lemma,
            upos,
            feats,
            mark if mark in CASES else None,
            mark if mark in DEGREES else None,
            "listed",
        )
        for lemma, categories, pattern, marks in _entries()[word]
        for upos in categories.split(",")
        for feats in feature_sets(pattern)
        for mark in marks.split(",")
    ]
