"""Labelled sentences as examples: each word with its type, and its targets among the candidates.

They are `datasets` tables, so that a run keeps them on disk, mapped into memory: processes share
one copy, and a run that is resumed or varied does not look its words up again.
"""

import json
from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any, TypeVar

import datasets
import numpy as np
import pyarrow as pa
from filelock import FileLock

from flexao.atomic import atomic_folder
from flexao.lexicon import Lexicon
from flexao.neural.heads import Parts
from flexao.neural.mask import Candidate, Key, Mask, form_of, keys_of, tag_of
from flexao.neural.soft_labels import SoftLabels
from flexao.systems.protocol import Question
from flexao.systems.questions import ask_respelt
from flexao.words import Features, Reading, Sentence
from flexao.words.gold import agrees, closest
from flexao.words.partial import PartialLabel, PartlyLabelled

_Label = TypeVar("_Label")


def question_for(sentence: Sentence, lexicon: Lexicon) -> Question:
    """The sentence as a tagger would put it to the network."""
    return ask_respelt(sentence, lexicon)[0]


def flat(table: Any, column: str) -> tuple[np.ndarray, np.ndarray]:
    """A column of lists in an Arrow table: its values end to end, and each row's size."""
    lists = table[column].combine_chunks()
    return lists.flatten().to_numpy(), lists.value_lengths().to_numpy().astype(np.intp)


@dataclass
class Examples:
    sentences: datasets.Dataset
    """A row each. `types` and `target_sizes` have a value for each word; `ranks`, the place among
    the word's candidates, and `weights` have one for each target."""
    types: datasets.Dataset
    """`form`, and indices into the next two lists: `features`, `candidates`."""
    features: list[str]
    candidates: list[Candidate]

    def __post_init__(self) -> None:
        self.sentences = self.sentences.with_format("arrow")

    @cached_property
    def lengths(self) -> np.ndarray:
        chunks = self.sentences.data["types"].chunks
        return np.concatenate([np.zeros(0, np.intp), *(c.value_lengths() for c in chunks)])

    @classmethod
    def cached(cls, folder: Path | None, build: Callable[[], "Examples"]) -> "Examples":
        if folder is None:
            return build()
        folder.parent.mkdir(parents=True, exist_ok=True)
        # Of several processes, one builds and the others wait.
        with FileLock(folder.with_name(f".{folder.name}.lock")):
            if not folder.exists():
                examples = build()
                if not len(examples.sentences):
                    return examples
                with atomic_folder(folder) as draft:
                    examples._save(draft)
        names = json.loads((folder / "names.json").read_bytes())
        return cls(
            datasets.load_from_disk(str(folder / "sentences")),
            datasets.load_from_disk(str(folder / "types")),
            names["features"],
            [
                Candidate(Parts(upos, Features(feats), *rest), tuple(priors))
                for (upos, feats, *rest), priors in names["candidates"]
            ],
        )

    def _save(self, folder: Path) -> None:
        datasets.disable_progress_bars()
        self.sentences.save_to_disk(str(folder / "sentences"))
        self.types.save_to_disk(str(folder / "types"))
        names = {"features": self.features, "candidates": self.candidates}
        (folder / "names.json").write_text(json.dumps(names), encoding="ascii")


class _Builder:
    def __init__(self) -> None:
        self.lengths, self.types, self.target_sizes, self.ranks = (array("i") for _ in range(4))
        self._types: dict[tuple[str, bytes, bytes], int] = {}
        self._features: dict[str, int] = {}
        self._candidates: dict[Candidate, int] = {}

    def add_type(self, key: Key, mask: Mask) -> tuple[int, Sequence[Reading]]:
        found, form = mask.look_up(key), form_of(key)
        features, candidates = self._features, self._candidates
        row = (
            form,
            array("i", [features.setdefault(f, len(features)) for f in found.features]).tobytes(),
            array(
                "i", [candidates.setdefault(c, len(candidates)) for c in found.candidates]
            ).tobytes(),
        )
        return self._types.setdefault(row, len(self._types)), found.readings

    def add(
        self,
        sentences: Iterable[tuple[Sentence, Sequence[_Label]]],
        mask: Mask,
        targets: Callable[[str, _Label, Sequence[Reading]], list[int]],
    ) -> None:
        """`targets` gives the places of a word's right readings among its candidates."""
        types: dict[Key, tuple[int, Sequence[Reading]]] = {}
        met: dict[tuple[Key, _Label], tuple[int, list[int]]] = {}
        for sentence, labels in sentences:
            self.lengths.append(len(sentence.forms))
            for word in zip(keys_of(question_for(sentence, mask.lexicon)), labels, strict=True):
                if word not in met:
                    key, label = word
                    if key not in types:
                        types[key] = self.add_type(key, mask)
                    met[word] = types[key][0], targets(form_of(key), label, types[key][1])
                number, ranks = met[word]
                self.types.append(number)
                self.target_sizes.append(len(ranks))
                self.ranks.extend(ranks)

    def finish(self, weights: np.ndarray | None = None) -> Examples:
        def lists(values: Any, ends: np.ndarray, kind: type) -> pa.Array:
            return pa.ListArray.from_arrays(ends.astype(np.int32), np.asarray(values, kind))

        def packed(rows: Sequence[bytes]) -> pa.Array:
            ends = np.cumsum([0, *map(len, rows)]) // 4
            return lists(np.frombuffer(b"".join(rows), np.int32), ends, np.int32)

        words = np.cumsum([0, *self.lengths])
        targets = np.append(0, np.cumsum(self.target_sizes, dtype=np.intp))[words]
        weights = np.ones(len(self.ranks)) if weights is None else weights
        sentences = {
            "types": lists(self.types, words, np.int32),
            "target_sizes": lists(self.target_sizes, words, np.int16),
            "ranks": lists(self.ranks, targets, np.int16),
            "weights": lists(weights, targets, np.float32),
        }
        types = {
            "form": pa.array([row[0] for row in self._types], pa.string()),
            "features": packed([row[1] for row in self._types]),
            "candidates": packed([row[2] for row in self._types]),
        }
        return Examples(
            # Without a fingerprint, `datasets` would hash every value.
            datasets.Dataset(pa.table(sentences), fingerprint="sentences"),
            datasets.Dataset(pa.table(types), fingerprint="types"),
            list(self._features),
            list(self._candidates),
        )


def from_gold(groups: Iterable[tuple[Mask, Sequence[Sentence]]]) -> Examples:
    """Each group of sentences comes with the mask that looks its words up."""
    builder = _Builder()
    for mask, sentences in groups:
        labelled = ((sentence, sentence.readings) for sentence in sentences)
        builder.add(labelled, mask, partial(_gold_targets, mask.lexicon))
    return builder.finish()


def _gold_targets(
    lexicon: Lexicon, form: str, gold: Reading, readings: Sequence[Reading]
) -> list[int]:
    """Gold that the mask lacks is the nearest reading of its category; a slip may be no label."""
    if right := [rank for rank, reading in enumerate(readings) if agrees(gold, reading)]:
        return right
    meant = lexicon.corrected(form, gold)
    return closest(meant, readings) if meant else []


def admitted(label: PartialLabel, readings: Sequence[Reading]) -> list[int]:
    return [rank for rank, r in enumerate(readings) if any(each.admits(r) for each in label)]


def from_partial_labels(sentences: Iterable[PartlyLabelled], mask: Mask) -> Examples:
    builder = _Builder()
    useful = (each for each in sentences if any(each.labels))
    builder.add(useful, mask, lambda _, label, readings: admitted(label, readings))
    return builder.finish()


def from_teacher(labels: SoftLabels, mask: Mask) -> Examples:
    builder, numbers = _Builder(), dict[Key, int]()
    key_of_word = array("i")
    for forms in labels.sentences():
        keys = keys_of(question_for(Sentence(forms), mask.lexicon))
        key_of_word.extend([numbers.setdefault(key, len(numbers)) for key in keys])
    keys, words = list(numbers), np.repeat(np.arange(len(labels.sizes)), labels.sizes)
    codes = np.array(key_of_word, np.int64)[words] * len(labels.readings) + labels.reading_ids
    pairs, pair_of_label = np.unique(codes, return_inverse=True)
    type_of_key, ranks, last = np.zeros(len(keys), np.int32), [], -1
    for code in pairs.tolist():
        key, reading = divmod(code, len(labels.readings))
        if key != last:
            last, (type_of_key[key], readings) = key, builder.add_type(keys[key], mask)
            places = {
                (lemma, tag_of(r)): rank
                for rank, r in reversed(list(enumerate(readings)))
                for lemma in (r.lemma, None)
            }
        # Noise in the casing may have changed the lemma, so the tag alone will do.
        label = labels.readings[reading]
        ranks.append(
            places.get((label.lemma, tag_of(label)), places.get((None, tag_of(label)), -1))
        )
    rank_of_label = np.array(ranks, np.int32)[pair_of_label]
    # What the student's lexicon does not admit is dropped. If that is most, so is the rest.
    weights = np.where(rank_of_label < 0, 0, labels.probabilities)
    kept = np.bincount(words, weights)[words]
    for column, values in (
        (builder.lengths, labels.lengths),
        (builder.types, type_of_key[key_of_word]),
        (builder.target_sizes, labels.sizes),
        (builder.ranks, rank_of_label.clip(min=0)),
    ):
        column.frombytes(values.astype(np.int32).tobytes())
    return builder.finish(np.where(kept < 0.5, 0, weights / kept.clip(min=0.5)))
