"""Compiles the inventory of nouns and adjectives, their frequencies and the accent table."""

import re
from collections import defaultdict
from collections.abc import Mapping
from math import log10
from pathlib import Path

from flexao.atomic import write_text
from flexao.lexicon.accents import without_accents
from flexao.lexicon.nominals.dictionary import dictionary_classes, headwords
from flexao.lexicon.nominals.endings import classes_by_ending, masculines, singulars
from flexao.lexicon.nominals.evidence import Evidence, inferred_classes
from flexao.lexicon.tables import rows
from flexao.lexicon.units import by_lookup

_FROM_WORDFREQ = """\
# Written by `flexao build nominals` from wordfreq (Robyn Speer), whose data is CC BY-SA 4.0,
# as is this file.
"""
_FROM_HUNSPELL = """\
# Written by `flexao build nominals` from LibreOffice's Hunspell dictionary pt_PT, (c) 2006-2012
# José João de Almeida, Rui Vilela and Alberto Simões. It is offered under the Mozilla Public
# License, and so this file is subject to its version 2.0: https://mozilla.org/MPL/2.0/.
"""
# Per thousand million words.
_LEAST_LEMMA = 40
_LEAST_ACCENTED = 400
_RAREST_ACCENTED = 1 / 35
_TELLING_SUFFIXES = ("dor", "nte", "ico", "ivo", "oso", "ário", "eiro", "ado", "ido")
_BRAZILIAN = re.compile("[éó](?=[mn])")


def _circumflex(vowel: re.Match[str]) -> str:
    return {"é": "ê", "ó": "ô"}[vowel[0]]


def _is_inflected(word: str, plural: str, known: Mapping[str, str]) -> bool:
    """Whether a known lemma already explains this word, or the plural that vouches for it."""
    if plural in known or any(s in known for s in (*singulars(word), *singulars(plural))):
        return True
    return any("n" in known.get(masculine, "") for masculine in masculines(word))


def _inferred(evidence: Evidence, known: Mapping[str, str], spelt: set[str]) -> dict[str, str]:
    """Lemmas beyond the `known`. Unless a suffix vouches for one, it must be `spelt` right."""
    entries = {}
    for word, frequency in evidence.words.items():
        plural = evidence.plural.get(word, "")
        if word in known or "íssim" in word or frequency + evidence.of(plural) < _LEAST_LEMMA:
            continue
        suffixed = classes_by_ending(word)[1] or word[3:].endswith(_TELLING_SUFFIXES)
        if (suffixed or word in spelt) and not _is_inflected(word, plural, known):
            entries[word] = inferred_classes(word, evidence)
    # A plain spelling far rarer than the accented one is a slip, not a second lemma.
    for word in evidence.words:
        plain = without_accents(word)
        if plain != word and evidence.of(word) > 3 * evidence.of(plain):
            entries.pop(plain, None)
    return {word: classes for word, classes in entries.items() if classes and len(word) > 3}


def _accents(evidence: Evidence) -> dict[str, str]:
    spellings: defaultdict[str, list[str]] = defaultdict(list)
    for word in sorted(evidence.words, key=evidence.of, reverse=True):
        plain, frequency = without_accents(word), evidence.of(word)
        if plain != word and frequency >= _LEAST_ACCENTED:
            rivals = [plain, *spellings[plain]]
            if frequency >= max(map(evidence.of, rivals)) * _RAREST_ACCENTED:
                spellings[plain].append(word)
    return {plain: " ".join(words) for plain, words in spellings.items() if words}


def _is_listed_instead(word: str) -> bool:
    """Dictionaries make nouns of `não` and `eu`; `nominals.tsv` has the few that matter."""
    return any(reading.upos not in ("INTJ", "ADJ") for reading in by_lookup.analyse(word))


def compile_nominals(
    frequencies: Mapping[str, float], dictionaries: Path, folder: Path
) -> dict[str, int]:
    """Write the generated files into `folder`; return how many entries each has."""
    evidence = Evidence(frequencies)
    known = dictionary_classes(dictionaries / "pt_PT.dic")
    brazilian = headwords(dictionaries / "pt_BR.dic")
    for word, classes in list(known.items()):
        # An irregular plural has a line of its own, but is no lemma: anéis.
        if "p" in classes and any(s in known and s != word[:-1] for s in singulars(word)):
            del known[word]
            continue
        if (twin := _BRAZILIAN.sub(_circumflex, word)) in brazilian:
            known.setdefault(twin, classes)
        if word.endswith("dor") and "m" in classes and "n" not in classes and len(word) > 5:
            known[word] += "n" * (word in evidence.feminine)
    inferred = _inferred(evidence, known, brazilian)
    known = {word: classes for word, classes in known.items() if not _is_listed_instead(word)}
    corrected = [word for _, words in rows("nominals.tsv", 2) for word in words.split()]
    totals = {
        lemma: evidence.of(lemma) + evidence.of(evidence.plural.get(lemma))
        for lemma in (*known, *inferred, *corrected)
    }
    zipf = {lemma: f"{log10(total):.1f}" for lemma, total in totals.items() if total}
    lemmas = "lemma, classes (see nominals.tsv)"
    files = {
        "dictionary_nominals.tsv": (known, _FROM_HUNSPELL, lemmas),
        "inferred_nominals.tsv": (inferred, _FROM_WORDFREQ, lemmas),
        "frequencies.tsv": (zipf, _FROM_WORDFREQ, "lemma, Zipf frequency"),
        "accents.tsv": (_accents(evidence), _FROM_WORDFREQ, "plain spelling, the words it may be"),
    }
    for name, (entries, notice, columns) in files.items():
        lines = "".join(f"{key}\t{entries[key]}\n" for key in sorted(entries))
        write_text(folder / name, f"{notice}# Columns: {columns}.\n\n{lines}")
    return {name: len(entries) for name, (entries, _, _) in files.items()}
