"""The mask: only the readings that the lexicon admits compete for a word.

It is sparse. Nothing is set to minus infinity: each admissible reading is a candidate that gathers
one output from each head, and a word's softmax runs over its candidates alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from flexao.lexicon import Lexicon
from flexao.neural.features import Evidence, count_band, lexicon_features, spelling_features
from flexao.neural.heads import Parts, lemma_class
from flexao.systems.protocol import Question
from flexao.words import Features, Reading

Key = str | tuple[str, tuple[Reading, ...]]
"""A word type: a form, alone or with the only readings that its context leaves it."""


class Candidate(NamedTuple):
    parts: Parts
    priors: tuple[str, str]
    """Names of two weights that need no context: the corpus's evidence, and the lemma's."""


class WordType(NamedTuple):
    features: tuple[str, ...]
    """For the encoder: those of its spelling, then the lexicon's."""
    readings: Sequence[Reading]
    candidates: list[Candidate]
    """One for each reading."""


def keys_of(question: Question) -> Sequence[Key]:
    if not question.narrowed:
        return question.forms
    keys: list[Key] = list(question.forms)
    for index, readings in question.narrowed.items():
        keys[index] = question.forms[index], tuple(readings)
    return keys


def form_of(key: Key) -> str:
    return key if isinstance(key, str) else key[0]


@dataclass(frozen=True)
class Mask:
    lexicon: Lexicon
    lexicon_input: bool = True
    every_tag: Sequence[Reading] = ()
    """Switches the mask off, for ablation: these tags then compete for every word."""

    def look_up(self, key: Key) -> WordType:
        form = form_of(key)
        evidence = Evidence.of(form, self.lexicon)
        readings = self._admitted(form) if isinstance(key, str) else key[1]
        # The priors name a reading's source, which would be a mask by another name.
        with_priors = self.lexicon_input and not self.every_tag
        known = lexicon_features(evidence) if self.lexicon_input else ("",)
        features = spelling_features(form) + known
        return WordType(features, readings, _candidates(form, readings, evidence, with_priors))

    def kept(self, form: str, readings: Sequence[Reading]) -> list[bool] | None:
        """Which of the form's own candidates are those of these readings, if any are just so."""
        admitted, wanted = self._admitted(form), set(readings)
        kept = [reading in wanted for reading in admitted]
        if list(compress(admitted, kept)) != list(readings):
            return None
        # A candidate's priors say whether an earlier one has its tag.
        firsts = {reading[1:4]: reading for reading in reversed(admitted)}
        return kept if all(firsts[reading[1:4]] in wanted for reading in readings) else None

    def _admitted(self, form: str) -> Sequence[Reading]:
        admitted = self.lexicon.readings(form)
        if not self.every_tag:
            return admitted
        lemmas = {reading.upos: reading.lemma for reading in reversed(admitted)}
        have = {tag_of(reading) for reading in admitted}
        others = (tag for tag in self.every_tag if tag_of(tag) not in have)
        return [*admitted, *(tag._replace(lemma=lemmas.get(tag.upos, form)) for tag in others)]


def tag_of(reading: Reading) -> tuple[str, Features, str | None, str | None]:
    return reading.upos, reading.feats, reading.case, reading.degree


def add_head_scores(
    scores: np.ndarray, outputs: np.ndarray, columns: np.ndarray, owners: np.ndarray
) -> None:
    """Add to each candidate's score its output from each head.

    scores (candidates), outputs (words, outputs), columns (candidates, heads),
    owners (candidates): its word.
    """
    first_cells = owners * outputs.shape[1]
    for of_head in outputs.ravel().take(np.add(columns.T, first_cells, order="C")):
        scores += of_head


def _candidates(
    form: str, readings: Sequence[Reading], evidence: Evidence, with_priors: bool
) -> list[Candidate]:
    rivals = len(set(evidence.verbs)) > 1
    if not with_priors:
        return [
            Candidate(Parts(*tag_of(r), lemma_class(form, r, rivals)), ("", "")) for r in readings
        ]
    counts, zipfs = evidence.counts, evidence.zipfs
    total, top = sum(counts.values()), max(zipfs.values(), default=0)
    candidates, met, last = [], set(), None
    for reading in readings:
        lemma, upos, feats, case, degree, source, _ = reading
        if (lemma, upos) != last:
            last, edit, zipf = (
                (lemma, upos),
                lemma_class(form, reading, rivals),
                zipfs.get((lemma, upos)),
            )
            rarer = "none" if zipf is None else "unknown" if not zipf else min(3, int(top - zipf))
        band = count_band(counts.get(reading, 0), total) if total else "unseen"
        tag = upos, feats, case
        candidates.append(_candidate(tag, degree, edit, source, band, rarer, tag in met))
        met.add(tag)
    return candidates


@lru_cache(maxsize=1 << 15)
def _candidate(
    tag: tuple[str, Features, str | None],
    degree: str | None,
    edit: str,
    source: str,
    band: str,
    rarer: object,
    repeated: bool,
) -> Candidate:
    """`rarer`: than the form's commonest lemma. `repeated`: an earlier lemma has the same tag."""
    priors = f"{source} {tag[0]} {band}", f"{tag[0]} {rarer} {repeated:d}"
    return Candidate(Parts(*tag, degree, edit), priors)
