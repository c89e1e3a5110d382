"""Rebuilding the inventory from word frequencies and a spelling dictionary."""

import math
import re
import statistics
import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import Path

from flexao.atomic import write_text
from flexao.errors import FlexaoError
from flexao.formats.decoding import read_lines
from flexao.lexicon.verbs.analysis import could_be_verb
from flexao.lexicon.verbs.data_files import read_words
from flexao.lexicon.verbs.grammar import grammar
from flexao.lexicon.verbs.inventory import ATTESTED, FROM_DICTIONARY

Frequencies = Mapping[str, float]

_COMMON_CELLS = (
    "infinitive:1", "gerund:1", "participle:1", "present:3", "present:4", "present:6", "past:1",
    "past:3", "past:6", "imperfect:3", "future:3", "conditional:3", "subjunctive:3",
)  # fmt: skip
# Nouns and English words seldom end as these do; nor does Spanish, as the first three.
_TELLING_CELLS = ("past:3", "past:6", "imperfect:6", "gerund:1", "participle:1")
_TRACE_CELLS = ("infinitive:1", *_TELLING_CELLS, "participle:4")
_EUROPEAN_VERB = re.compile(r"([^/\s]+)\S*\s\[CAT=v,T=inf")
_BRAZILIAN_VERB = re.compile(r"([^/\s]+)/\S*[acdefgh]")  # the flags of its conjugations
_COMMON_WORD = 5e-7
_ENOUGH_FORMS = 4
_LEAST_ZIPF = 0.5
_MISSPELLING_RATIO = 100
_SILENT_CONSONANT = re.compile("[cp](?=[cçt])")

_HEADERS = {
    ATTESTED: """\
# Verbs and their Zipf frequencies. Written by `flexao build verbs`; corrections go in listed.txt.
# Derived from the data of wordfreq (Robyn Speer; its README credits the corpora). CC BY-SA 4.0.
""",
    FROM_DICTIONARY: """\
# Further verbs, written by `flexao build verbs`: infinitives from the Hunspell dictionaries
# pt_PT, (c) 2006-2012 José João de Almeida, Rui Vilela and Alberto Simões, and pt_BR (VERO),
# (c) 2006-2013 Raimundo Santos Moura. Both are offered under the Mozilla Public License, and so
# this file, and no other, is subject to its version 2.0: https://mozilla.org/MPL/2.0/.
# flexao works without it.
""",
}


def _forms(lemma: str, cells: Iterable[str] | None = None) -> list[str]:
    """All the verb's forms, or the plain form of each of `cells` (empty where it has none)."""
    model = grammar().model_of(lemma)
    assert model is not None
    stem = lemma.removesuffix(model.ending)
    if cells is None:
        return [stem + ending for ending in model.endings]
    return [stem + spelt[0][0] if (spelt := model.spell(cell)) else "" for cell in cells]


class VerbFrequencies:
    """How common a verb is, judged by the median of its common forms.

    A sum would credit podar with pode, and casar with casa. The median ignores the few forms
    that a verb shares with a commoner word.
    """

    def __init__(self, words: Frequencies) -> None:
        self._words = words
        self._unseen = min(words.values()) / 4
        gerunds = sorted((w for w in words if w.endswith("ando")), key=lambda w: (-words[w], w))
        lemmas = [gerund.removesuffix("ndo") + "r" for gerund in gerunds[:500]]
        sample = [lemma for lemma in lemmas if could_be_verb(lemma)]
        shares = [[f / self._total(lemma) for f in self._common(lemma)] for lemma in sample]
        self._usual_shares = [statistics.median(column) for column in zip(*shares, strict=True)]

    def _common(self, lemma: str) -> list[float]:
        return [self._words.get(form, self._unseen) for form in _forms(lemma, _COMMON_CELLS)]

    def _total(self, lemma: str) -> float:
        return sum(self._words.get(form, 0) for form in _forms(lemma))

    def zipf(self, lemma: str) -> float:
        telling = 3 * sum(self._words.get(form, 0) for form in _forms(lemma, _TELLING_CELLS))
        estimates = [
            f / share if f > self._unseen else min(f / share, telling)
            for f, share in zip(self._common(lemma), self._usual_shares, strict=True)
        ]
        estimate = min(statistics.median(estimates), self._total(lemma))
        return max(_LEAST_ZIPF, math.log10(estimate) + 9) if estimate else _LEAST_ZIPF


def _unaccented(word: str) -> str:
    return unicodedata.normalize("NFD", word).encode("ascii", "ignore").decode()


def _near_spellings(word: str) -> set[str]:
    """Two words share one of these when they are about one keystroke apart."""
    plain = _unaccented(word)
    return {plain, *(plain[:i] + plain[i + 1 :] for i in range(len(plain)))}


def _is_old_spelling(lemma: str, verbs: Mapping[str, float]) -> bool:
    modern = _SILENT_CONSONANT.sub("", lemma).replace("ü", "u")
    return modern != lemma and modern in verbs


def attested_verbs(words: Frequencies, frequencies: VerbFrequencies) -> dict[str, float]:
    """Infinitives with enough forms that no commoner verb explains, misspellings aside."""
    listed = read_words("listed.txt")
    kept = {*grammar().named_verbs, *(verb for verb in listed if verb[0] != "!")}
    dropped = {verb[1:] for verb in listed if verb[0] == "!"}
    if strange := sorted(verb for verb in kept if grammar().model_of(verb) is None):
        raise FlexaoError(f"{strange[0]!r} is not the infinitive of a verb", "listed.txt")
    candidates = {word for word in words if word[-1:] == "r" and could_be_verb(word)}
    zipfs = {lemma: frequencies.zipf(lemma) for lemma in (candidates | kept) - dropped}
    verbs: dict[str, float] = {}
    explained: set[str] = set()
    nearby: dict[str, float] = {}
    # Old spellings come last, when their modern twins are in.
    for lemma in sorted(
        zipfs, key=lambda v: (v not in kept, _is_old_spelling(v, zipfs), -zipfs[v], v)
    ):
        own = {f for f in _forms(lemma) if f in words and _unaccented(f) not in explained}
        spellings = _near_spellings(lemma)
        rival = max(nearby.get(spelling, 0) for spelling in spellings)
        telling = [form in own for form in _forms(lemma, _TELLING_CELLS)]
        well_attested = (
            len(own) >= _ENOUGH_FORMS
            and sum(telling) >= 2
            and any(telling[:3])
            and rival < zipfs[lemma] + math.log10(_MISSPELLING_RATIO)
        )
        if lemma in kept or well_attested or _is_old_spelling(lemma, verbs):
            verbs[lemma] = zipfs[lemma]
            explained.update(_unaccented(form) for form in _forms(lemma) if form in words)
            nearby.update({s: max(zipfs[lemma], nearby.get(s, 0)) for s in spellings})
    return verbs


def _infinitives(path: Path, entry: re.Pattern[str]) -> set[str]:
    matches = (entry.match(line) for line in read_lines(path))
    verbs = {match[1] for match in matches if match and could_be_verb(match[1])}
    if not verbs:
        raise FlexaoError("no verb found: this is not the Hunspell dictionary of that name", path)
    return verbs


def _traces(lemma: str, words: Frequencies, explained: set[str]) -> int:
    return sum(form in words and form not in explained for form in _forms(lemma, _TRACE_CELLS))


def _is_noise(lemma: str, words: Frequencies, explained: set[str], trusted: bool) -> bool:
    """Whether a verb shows no trace of its own, and would only give common words false readings."""
    if _traces(lemma, words, explained) >= (1 if trusted else 2):
        return False
    common = [form for form in _forms(lemma) if words.get(form, 0) > _COMMON_WORD]
    return not explained.isdisjoint(common) if trusted else bool(common)


def _relatives(verbs: set[str], words: Frequencies, explained: set[str]) -> set[str]:
    """Prefixed verbs that are in use. The dictionaries leave them to affix rules."""
    rules = grammar()
    candidates = {
        lemma
        for word in words
        if word.endswith(("r", "ou", "eu", "iu", "ndo")) and rules.bases(word)
        for lemma, _, _ in rules.splits(word)
        if lemma not in verbs
        and any(len(base) > 4 and base in verbs for base in rules.bases(lemma))
    }
    return {
        lemma
        for lemma in candidates
        if could_be_verb(lemma) and _traces(lemma, words, explained) >= 2
    }


def dictionary_verbs(folder: Path, words: Frequencies, attested: Iterable[str]) -> set[str]:
    european = _infinitives(folder / "pt_PT.dic", _EUROPEAN_VERB)
    brazilian = _infinitives(folder / "pt_BR.dic", _BRAZILIAN_VERB)
    explained = {form for verb in attested for form in _forms(verb) if form in words}
    # The Brazilian dictionary has twice the verbs, many of them obscure: lugar, possar.
    verbs = {v for v in european | brazilian if not _is_noise(v, words, explained, v in european)}
    verbs |= _relatives(verbs.union(attested), words, explained)
    return verbs - {verb[1:] for verb in read_words("listed.txt") if verb[0] == "!"}


def build_inventory(words: Frequencies, dictionaries: Path, folder: Path) -> dict[str, int]:
    """Write both lists to `folder`; return how many verbs each has."""
    frequencies = VerbFrequencies(words)
    attested = attested_verbs(words, frequencies)
    further = dictionary_verbs(dictionaries, words, attested)
    lists = {
        ATTESTED: attested,
        FROM_DICTIONARY: {verb: frequencies.zipf(verb) for verb in further - attested.keys()},
    }
    for name, verbs in lists.items():
        lines = (f"{verb}\t{zipf:.1f}\n" for verb, zipf in sorted(verbs.items()))
        write_text(folder / name, _HEADERS[name] + "".join(lines))
    return {name: len(verbs) for name, verbs in lists.items()}
