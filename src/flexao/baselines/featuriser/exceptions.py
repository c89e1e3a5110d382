"""Gathers the words whose inflection is not their ending's default."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import TypeVar

from flexao.baselines.featuriser.rules import (
    NOMINALS,
    OPEN,
    Endings,
    Table,
    common_to,
    inflection_of,
)
from flexao.lexicon.nominals.inventory import inventory, parse_as
from flexao.words import Sentence

T = TypeVar("T")
_SLIP = 0.1
"""An inflection with a smaller share of a word's occurrences is taken for a mistake."""
_WELL_ATTESTED = 5
"""From this many occurrences, the corpus overrules the dictionary and the ending."""


def longest_ending(form: str, endings: Mapping[str, T]) -> str | None:
    return next((form[start:] for start in range(len(form)) if form[start:] in endings), None)


def default_inflection(form: str, defaults: Mapping[str, str]) -> str:
    return defaults.get(longest_ending(form, defaults) or "", OPEN)


def _dictionary_forms(endings: Endings) -> Iterator[tuple[str, str, str]]:
    for lemma, classes in inventory().items():
        for _, upos, feats in parse_as(lemma, classes, "Sing"):
            inflection = inflection_of(feats)
            yield upos, lemma, inflection
            ending = longest_ending(lemma, endings.plurals[upos])
            if ending and inflection[1] == "S":
                for plural in endings.plurals[upos][ending]:
                    yield upos, lemma.removesuffix(ending) + plural, inflection[0] + "P"


def gather_exceptions(
    endings: Endings, corpus: Sequence[Sentence], use_dictionary: bool = True
) -> Table:
    found: defaultdict[tuple[str, str], set[str]] = defaultdict(set)
    for upos, form, inflection in _dictionary_forms(endings) if use_dictionary else ():
        found[upos, form].add(inflection)
    for (upos, form), counts in _corpus_counts(corpus).items():
        attested = {tag for tag, count in counts.items() if count >= _SLIP * counts.total()}
        default = default_inflection(form, endings.defaults[upos])
        known = found.get((upos, form)) or {default}
        # That a uniform word was seen in one gender says little of its next occurrence.
        is_uniform = common_to(known)[0] == "?" == default[0] and default != OPEN
        if is_uniform and (upos == "ADJ" or counts.total() < 4 * _WELL_ATTESTED):
            attested |= {"?" + inflection[1] for inflection in attested}
        elif counts.total() < _WELL_ATTESTED:
            attested |= found.get((upos, form), set())
        found[upos, form] = attested
    exceptions: Table = {upos: {} for upos in NOMINALS}
    for (upos, form), inflections in found.items():
        if common_to(inflections) != default_inflection(form, endings.defaults[upos]):
            exceptions[upos][form] = common_to(inflections)
    return exceptions


def _corpus_counts(corpus: Sequence[Sentence]) -> dict[tuple[str, str], Counter[str]]:
    counts: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for sentence in corpus:
        for form, reading in zip(sentence.forms, sentence.readings, strict=True):
            if reading.upos in NOMINALS and "?" not in inflection_of(reading.feats):
                counts[reading.upos, form.lower()][inflection_of(reading.feats)] += 1
    return counts
