"""The neural tagger behind the disambiguator protocol: look up, encode, score, decode."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial, reduce
from itertools import accumulate, chain, pairwise
from operator import iadd
from pathlib import Path
from typing import Protocol

import numpy as np

from flexao.errors import require_extra
from flexao.lexicon import Lexicon
from flexao.neural.decode.agreement import (
    Candidates,
    Clitic,
    agree_adjectives,
    agree_clitics,
    find_clitics,
)
from flexao.neural.decode.scores import Scores
from flexao.neural.decode.valency import weigh_objects
from flexao.neural.mask import Key, Mask, add_head_scores, keys_of
from flexao.neural.ragged import sizes_of, starts_of
from flexao.neural.runtime.form_table import FormTable
from flexao.neural.runtime.pack import Pack
from flexao.neural.runtime.type_cache import TypeCache, Words
from flexao.neural.runtime.type_source import TypeSource
from flexao.neural.vocabulary import NumberedTypes
from flexao.systems.protocol import Choice, Question, Runtime
from flexao.words import Reading


class Backend(Protocol):
    """What runs the network: onnxruntime or torch."""

    name: str
    device: str
    run_words: int
    """How many it takes at once: few enough for the processor's cache, or for a GPU's memory."""

    def embed(self, features: np.ndarray) -> np.ndarray:
        """A vector for each row of feature ids. It needs no context, so it is cached."""

    def outputs(
        self, vectors: np.ndarray, sentences: Sequence[Sequence[str]], wanted: np.ndarray
    ) -> np.ndarray:
        """The outputs of all heads, for the words whose indices are `wanted`."""

    def outputs_and_states(
        self, vectors: np.ndarray, sentences: Sequence[Sequence[str]]
    ) -> tuple[np.ndarray, np.ndarray]:
        """For every word, the outputs and also what the heads read."""

    def save(self, folder: Path) -> None: ...


class Decoded:
    """A batch's scores and choices. Its probabilities are worked out when somebody first asks."""

    def __init__(self, clitics: Sequence[Clitic], scores: Scores, words: Words, pack: Pack) -> None:
        self.scores, self._slots, self._book, self._pack = scores, words.slots, words.book, pack
        self._starts = starts_of(scores.sizes)
        agree_clitics(clitics, self.candidates)
        self.chosen = self._book.pick(self._slots, scores.best(pack.transitions))
        weigh_objects(self.chosen, clitics, self.candidates)
        agree_adjectives(self.chosen, scores.lengths, self.candidates)

    def candidates(self, word: int) -> Candidates:
        readings, start = self._book.readings(self._slots.item(word)), self._starts[word]
        return Candidates(readings, self.scores.values[start : start + len(readings)])

    def choices(self) -> list[Choice]:
        chosen, weigh = self.chosen, self.weigh
        bounds = pairwise(accumulate(self.scores.lengths.tolist(), initial=0))
        return [Choice(chosen[start:end], partial(weigh, start)) for start, end in bounds]

    @cached_property
    def _probabilities(self) -> np.ndarray:
        return self.scores.probabilities(self._pack.transitions, self._pack.temperature)

    def weigh(self, first_word: int, index: int) -> list[tuple[Reading, float]]:
        word = first_word + index
        readings, start = self._book.readings(self._slots.item(word)), self._starts[word]
        own = self._probabilities[start : start + len(readings)].tolist()
        return list(zip(readings, own, strict=True))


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
        self.encoder_id, self.device = pack.encoder_id, backend.device
        self.mask = Mask(lexicon, pack.settings.lexicon_input, pack.vocabulary.every_tag)
        self._types = TypeSource(self.mask, pack, table)
        self._cache = TypeCache(self._types, backend.embed)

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
            from flexao.neural.runtime.onnx import OnnxBackend

            backend = OnnxBackend.load(folder, pack.settings, runtime)
        else:
            require_extra("train", "this checkpoint", "torch", "torchcrf", "safetensors")
            from flexao.neural.runtime.torch import TorchBackend

            backend = TorchBackend.load(folder, pack.settings, pack.vocabulary, runtime)
        table = FormTable.load(folder)
        if table is not None and not pack.vocabulary.every_tag:
            lexicon.precomputed = table.all_readings
        return cls(pack, backend, lexicon, table)

    def choose(self, questions: Sequence[Question]) -> list[Choice]:
        return self.decode(questions).choices()

    def choose_with_states(self, questions: Sequence[Question]) -> tuple[list[Choice], np.ndarray]:
        """`choose` and `states`, in one pass of the network."""
        states: list[np.ndarray] = []
        return self.decode(questions, states).choices(), np.concatenate(states)

    def decode(
        self, questions: Sequence[Question], states: list[np.ndarray] | None = None
    ) -> Decoded:
        """If `states` is given, the encoder's are appended to it."""
        sentences = [question.forms for question in questions]
        words = self._cache.words(reduce(iadd, map(keys_of, questions), []))
        clitics = list(find_clitics(sentences))  # Now, before the network evicts the forms.
        values, bounds = words.bias, np.append(0, np.cumsum(words.sizes))
        # A word with one candidate, as most punctuation is, needs no outputs: any score will do.
        needed = (words.sizes > 1) | (states is not None or self.pack.transitions is not None)
        for some, span in _runs(sentences, self.backend.run_words):
            vectors = words.vectors.take(words.slots[span], axis=0)
            if states is not None:
                outputs, own = self.backend.outputs_and_states(vectors, sentences[some])
                states.append(own)
            elif len(wanted := needed[span].nonzero()[0]):
                outputs = self.backend.outputs(vectors, sentences[some], wanted)
            else:
                continue
            rows = slice(bounds[span.start], bounds[span.stop])
            owners = (needed[span].cumsum() - 1).repeat(words.sizes[span])
            add_head_scores(values[rows], outputs, words.columns[rows], owners)
        scores = Scores(values, words.columns[:, 0].copy(), words.sizes, sizes_of(sentences))
        return Decoded(clitics, scores, words, self.pack)

    def states(self, sentences: Sequence[Sequence[str]]) -> np.ndarray:
        """The shared encoder's output for each word, end to end."""
        given = [sentence for sentence in sentences if sentence]
        parts = [np.empty((0, self.pack.settings.width), np.float32)]
        for some, _ in _runs(given, self.backend.run_words):
            words = self._cache.words(list(chain.from_iterable(given[some])))
            vectors = words.vectors[words.slots]
            parts.append(self.backend.outputs_and_states(vectors, given[some])[1])
        return np.concatenate(parts)

    def number_types(self, keys: Sequence[Key]) -> NumberedTypes:
        return self._types.worked_out(keys)
