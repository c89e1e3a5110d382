"""Gold and teacher-labelled sentences as examples: each word with its candidates and targets."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flexao.neural.description import Candidate, Describer, Description
from flexao.neural.ragged import sizes_of, starts_of
from flexao.neural.soft_labels import SoftLabels
from flexao.words import Reading, Sentence
from flexao.words.gold import closest


@dataclass
class Examples:
    """Sentences end to end. A word's targets are candidates of its entry, with weights."""

    lengths: np.ndarray
    entries: np.ndarray
    target_sizes: np.ndarray
    target_ranks: np.ndarray
    target_weights: np.ndarray
    soft: bool = False
    """Weights are a teacher's probabilities. Otherwise any one of the targets is right."""
    share: float = 1
    """The part that an epoch takes."""

    @cached_property
    def starts(self) -> np.ndarray:
        return starts_of(self.lengths)

    @cached_property
    def target_starts(self) -> np.ndarray:
        return starts_of(self.target_sizes)


class Entry(NamedTuple):
    """A form as one lexicon describes it."""

    form: str
    verb: str
    features: tuple[str, ...]
    candidates: tuple[int, ...]


@dataclass
class Catalogue:
    """Every entry and candidate that the examples use, once each."""

    entries: dict[Entry, int] = field(default_factory=dict)
    candidates: dict[Candidate, int] = field(default_factory=dict)

    def _add(self, form: str, described: Description) -> int:
        known = self.candidates
        candidates = tuple([known.setdefault(each, len(known)) for each in described.candidates])
        entry = Entry(form, described.verb, described.features, candidates)
        return self.entries.setdefault(entry, len(self.entries))

    def gold(
        self, groups: Sequence[tuple[Describer, Sequence[Sentence]]], share: float = 1
    ) -> Examples:
        """Each group of sentences comes with the describer that looks its words up."""
        lengths, entries, targets = [], [], []
        for describer, sentences in groups:
            met: dict[tuple[str, Reading], tuple[int, list[int]]] = {}
            described: dict[str, Description] = {}
            for sentence in sentences:
                lengths.append(len(sentence.forms))
                for key in zip(sentence.forms, sentence.readings, strict=True):
                    if key not in met:
                        if key[0] not in described:
                            described[key[0]] = describer(key[0])
                        met[key] = self._gold_word(*key, described[key[0]], describer)
                    entries.append(met[key][0])
                    targets.append(met[key][1])
        ranks = np.array([rank for target in targets for rank in target], np.intp)
        weights = np.ones(len(ranks), np.float32)
        counted = np.array(lengths, np.intp), np.array(entries, np.intp), sizes_of(targets)
        return Examples(*counted, ranks, weights, share=share)

    def _gold_word(
        self, form: str, gold: Reading, described: Description, describer: Describer
    ) -> tuple[int, list[int]]:
        ranks = closest(gold, described.readings)
        if not ranks:
            # The mask lacks the very category. The CRF needs a path, so gold joins the contest.
            ranks = [len(described.readings)]
            described = describer(form, [*described.readings, gold._replace(source="open")])
        return self._add(form, described), ranks

    def distilled(self, labels: SoftLabels, describer: Describer, share: float) -> Examples:
        words = np.repeat(np.arange(len(labels.sizes)), labels.sizes)
        codes = labels.form_ids[words].astype(np.int64) * len(labels.readings) + labels.reading_ids
        pairs, pair_of_label = np.unique(codes, return_inverse=True)
        entry_of_form, ranks = np.zeros(len(labels.forms), np.intp), []
        last, places = -1, dict[tuple[object, ...], int]()
        for code in pairs.tolist():
            form_id, reading_id = divmod(code, len(labels.readings))
            if form_id != last:
                last, described = form_id, describer(labels.forms[form_id])
                entry_of_form[form_id] = self._add(labels.forms[form_id], described)
                ranked = list(enumerate(described.readings))
                places = {r[start:5]: rank for rank, r in reversed(ranked) for start in (0, 1)}
            # Noise in the casing may have changed the lemma, so the tag alone will do.
            label = labels.readings[reading_id]
            ranks.append(places.get(label[:5], places.get(label[1:5], -1)))
        rank_of_label = np.array(ranks, np.intp)[pair_of_label]
        # What the student's lexicon does not admit is dropped. If that is most, so is the rest.
        weights = np.where(rank_of_label < 0, 0, labels.probabilities)
        admitted = np.bincount(words, weights)[words]
        weights = np.where(admitted < 0.5, 0, weights / admitted.clip(min=0.5))
        return Examples(
            labels.lengths.astype(np.intp),
            entry_of_form[labels.form_ids],
            labels.sizes.astype(np.intp),
            rank_of_label.clip(min=0),
            weights.astype(np.float32),
            soft=True,
            share=share,
        )
