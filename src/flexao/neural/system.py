"""The neural tagger behind the disambiguator protocol."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import accumulate, chain, compress, pairwise
from pathlib import Path

import numpy as np

from flexao.errors import require_extra
from flexao.lexicon import Lexicon
from flexao.neural.agreement import Contest, enforce_agreement
from flexao.neural.backend import Backend
from flexao.neural.decoding import Scores
from flexao.neural.description import Describer
from flexao.neural.form_table import FormTable
from flexao.neural.pack import Pack
from flexao.neural.ragged import sizes_of, starts_of
from flexao.neural.settings import NeuralSettings
from flexao.neural.type_cache import ReadingBook, TypeCache, Words
from flexao.neural.word_types import Key, WordTypes, describe_types
from flexao.systems.protocol import Choice, Question, Runtime, TrainingRun
from flexao.words import Reading

# Words that the network takes at once: few enough for the processor's cache, or for a GPU's memory.
_RUN_WORDS = {"onnx": 250, "torch": 4000}


class _Beliefs:
    """A batch's probabilities, worked out when somebody first asks."""

    def __init__(self, scores: Scores, slots: np.ndarray, book: ReadingBook, pack: Pack) -> None:
        self._scores, self._slots, self._readings, self._pack = scores, slots, book.by_slot, pack

    @cached_property
    def _worked_out(self) -> tuple[np.ndarray, np.ndarray]:
        found = self._scores.probabilities(self._pack.transitions, self._pack.temperature)
        return found, starts_of(self._scores.sizes)

    def weigh(self, first_word: int, index: int) -> list[tuple[Reading, float]]:
        probabilities, starts = self._worked_out
        readings, start = (
            self._readings[self._slots[first_word + index]],
            starts[first_word + index],
        )
        own = probabilities[start : start + len(readings)].tolist()
        return list(zip(readings, own, strict=True))


def _keys(question: Question) -> Sequence[Key]:
    if not question.narrowed:
        return question.forms
    keys: list[Key] = list(question.forms)
    for index, readings in question.narrowed.items():
        keys[index] = question.forms[index], tuple(readings)
    return keys


def _runs(sentences: list[Sequence[str]], size: int) -> Iterator[tuple[slice, slice]]:
    """Slices of the sentences, and of their words, that the network takes at once."""
    first = start = end = 0
    for last, sentence in enumerate(sentences, 1):
        end += len(sentence)
        if end - start >= size or last == len(sentences):
            yield slice(first, last), slice(start, end)
            first, start = last, end


class NeuralSystem:
    def __init__(
        self, pack: Pack, backend: Backend, lexicon: Lexicon, table: FormTable | None = None
    ) -> None:
        self.pack, self.backend, self.table = pack, backend, table
        self.encoder_id = pack.encoder_id
        self.describer = Describer(lexicon, pack.settings.lexicon_input, pack.vocabulary.every_tag)
        self._cache = TypeCache(self._describe, backend.embed, pack.vocabulary)
        self._run_words = _RUN_WORDS[backend.name]

    @classmethod
    def train(cls, run: TrainingRun, settings: NeuralSettings) -> "NeuralSystem":
        needed = ("torch", "torchcrf", "accelerate", "safetensors", "onnx", "tensorboard")
        require_extra("train", "training a neural model", *needed)
        from flexao.neural.fitting.recipe import fit

        return fit(run, settings)

    def save(self, folder: Path) -> None:
        self.pack.save(folder)
        self.backend.save(folder)
        if self.table is not None:
            self.table.save(folder)

    @classmethod
    def load(cls, folder: Path, lexicon: Lexicon, runtime: Runtime) -> "NeuralSystem":
        pack = Pack.load(folder)
        backend: Backend
        if pack.backend == "onnx":
            from flexao.neural.onnx_backend import OnnxBackend

            backend = OnnxBackend.load(folder, runtime)
        else:
            require_extra("train", "this checkpoint", "torch", "torchcrf", "safetensors")
            from flexao.neural.torch_backend import TorchBackend

            backend = TorchBackend.load(folder, pack.settings, pack.vocabulary, runtime)
        return cls(pack, backend, lexicon, FormTable.load(folder))

    def choose(self, questions: Sequence[Question]) -> list[Choice]:
        scores, words = self.scores(questions)
        chosen = words.book.pick(words.slots, scores.best(self.pack.transitions))
        weigh = _Beliefs(scores, words.slots, words.book, self.pack).weigh
        bounds = pairwise(accumulate(scores.lengths.tolist(), initial=0))
        return [Choice(chosen[start:end], partial(weigh, start)) for start, end in bounds]

    def states(self, sentences: Sequence[Sequence[str]]) -> np.ndarray:
        """The shared encoder's output for each word, end to end."""
        given = [sentence for sentence in sentences if sentence]
        parts = [np.empty((0, self.pack.settings.width), np.float32)]
        for some, _ in _runs(given, self._run_words):
            words = self._cache.words(list(chain.from_iterable(given[some])))
            parts.append(self.backend.states(words.vectors, given[some]))
        return np.concatenate(parts)

    def scores(self, questions: Sequence[Question]) -> tuple[Scores, Words]:
        sentences = [question.forms for question in questions]
        words = self._cache.words(list(chain.from_iterable(map(_keys, questions))))
        values, bounds = words.bias, np.append(0, np.cumsum(words.sizes))
        for some, span in _runs(sentences, self._run_words):
            outputs = self.backend.outputs(words.vectors[span], sentences[some])
            rows = slice(bounds[span.start], bounds[span.stop])
            first_cells = np.arange(0, outputs.size, outputs.shape[1])
            cells = np.add(words.columns[rows].T, first_cells.repeat(words.sizes[span]), order="C")
            for part in outputs.ravel().take(cells):
                values[rows] += part

        def contest(word: int) -> Contest:
            readings = words.book.by_slot[words.slots[word]]
            return Contest(readings, values[bounds[word] : bounds[word + 1]])

        enforce_agreement(sentences, contest)
        return Scores(values, words.columns[:, 0].copy(), words.sizes, sizes_of(sentences)), words

    def _describe(self, keys: list[Key]) -> list[tuple[list[Key], WordTypes]]:
        groups: list[tuple[list[Key], WordTypes]] = []
        if self.table is not None:
            overrides = self.describer.lexicon.overrides
            forms = [key for key in keys if isinstance(key, str) and not overrides(key)]
            entries = self.table.find(forms)
            if found := list(compress(forms, (entries >= 0).tolist())):
                groups.append((list(found), self.table.types(found, entries[entries >= 0])))
                keys = list(set(keys).difference(found))
        if keys:
            pack = self.pack
            groups.append(
                (keys, describe_types(keys, self.describer, pack.vocabulary, pack.priors))
            )
        return groups
