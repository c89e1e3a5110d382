"""The int8 parser on onnxruntime. It reads a sentence at a time, so none affects another."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise, starmap
from pathlib import Path
from typing import NamedTuple

import numpy as np

from flexao.errors import FlexaoError
from flexao.neural.parser.decode import best_tree
from flexao.neural.parser.inputs import Inputs
from flexao.neural.parser.stored import PARSER_FILE, StoredParser, read_parser
from flexao.neural.runtime.onnx import open_session
from flexao.neural.system import NeuralSystem
from flexao.systems.protocol import Choice, Question, Runtime
from flexao.words import Tree

MOST_WORDS = 1_000
"""Time and memory grow with the square of a sentence, so a longer one is parsed in equal parts."""


def as_neural(system: object, folder: Path) -> NeuralSystem:
    if not isinstance(system, NeuralSystem):
        raise FlexaoError("parsing needs a neural model, and this one has no encoder", folder)
    return system


def load_parser(system: object, folder: Path) -> "OnnxParser":
    neural, path = as_neural(system, folder), folder / PARSER_FILE
    advice = f"train one with: flexao train-parser --model {folder}"
    if not path.exists():
        raise FlexaoError(f"this model has no parser; {advice}", folder)
    stored = read_parser(path)
    if stored.encoder_id != neural.encoder_id:
        raise FlexaoError(f"this parser was trained on another model's encoder; {advice}", path)
    try:
        return OnnxParser(neural, stored)
    except ValueError as error:
        raise FlexaoError(f"damaged parser ({error})", path) from None


class _Scores(NamedTuple):
    arcs: np.ndarray
    below: np.ndarray
    """What each word offers the labeller as a dependent."""
    above: np.ndarray
    """And as a head."""


def _parts(start: int, end: int) -> Iterator[slice]:
    count = math.ceil((end - start) / MOST_WORDS)
    cuts = (start + (end - start) * part // count for part in range(count + 1))
    return starmap(slice, pairwise(cuts))


class OnnxParser:
    def __init__(self, system: NeuralSystem, stored: StoredParser) -> None:
        self._system, self._inputs = system, Inputs(stored.features)
        self._session = open_session(stored.graph, Runtime(), exact=False)
        self._root, *self._relations = stored.relations
        width = self._session.get_outputs()[-1].shape[1]
        if stored.labeller.shape != (1 + 3 * width, len(stored.relations)):
            raise ValueError("its labeller does not fit its graph")
        self._bias, self._weights = stored.labeller[0, 1:], stored.labeller[1:, 1:].copy()

    def parse(self, questions: Sequence[Question]) -> tuple[list[Choice], list[Tree]]:
        choices, states = self._system.choose_with_states(questions)
        features = self._inputs([reading for choice in choices for reading in choice.readings])
        bounds = pairwise(accumulate((len(choice.readings) for choice in choices), initial=0))
        # One stage at a time for all sentences, which keeps its weights in the processor's cache.
        scored = [
            [self._score(states[part], features[part]) for part in _parts(start, end)]
            for start, end in bounds
        ]
        return choices, list(map(self._tree, scored))

    def _score(self, states: np.ndarray, features: np.ndarray) -> _Scores:
        return _Scores(
            *self._session.run(_Scores._fields, {"states": states, "features": features})
        )

    def _tree(self, parts: Sequence[_Scores]) -> Tree:
        arcs, below, above = parts[0]
        heads = best_tree(arcs)
        root = next(word for word, head in enumerate(heads) if head == word)
        for part in parts[1:]:
            own = enumerate(best_tree(part.arcs))
            heads += [root if head == word else head + len(heads) for word, head in own]
            below, above = np.vstack([below, part.below]), np.vstack([above, part.above])
        above = above.take(heads, axis=0)
        scores = np.concatenate([below, above, below * above], axis=1) @ self._weights + self._bias
        deprels = [self._relations[best] for best in scores.argmax(axis=1).tolist()]
        numbers = [head + 1 for head in heads]
        numbers[root], deprels[root] = 0, self._root
        return Tree(numbers, deprels)
