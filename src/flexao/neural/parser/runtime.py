"""The int8 parser on onnxruntime. It reads a sentence at a time, so none affects another."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from pathlib import Path

import numpy as np

from flexao.errors import FlexaoError
from flexao.neural.parser.decode import best_tree
from flexao.neural.parser.inputs import Inputs
from flexao.neural.parser.stored import PARSER_FILE, StoredParser, read_parser
from flexao.neural.runtime.onnx import _session
from flexao.neural.system import NeuralSystem
from flexao.systems.protocol import Choice, Question, Runtime
from flexao.words import Reading, Tree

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


class OnnxParser:
    def __init__(self, system: NeuralSystem, stored: StoredParser) -> None:
        self._system, self._inputs = system, Inputs(stored.features)
        self._session = _session(stored.graph, Runtime(), exact=False)
        self._root, *self._relations = stored.relations
        width = self._session.get_outputs()[-1].shape[1]
        if stored.labeller.shape != (1 + 3 * width, len(stored.relations)):
            raise ValueError("its labeller does not fit its graph")
        self._bias, self._weights = stored.labeller[0, 1:], stored.labeller[1:, 1:].copy()

    def parse(self, questions: Sequence[Question]) -> tuple[list[Choice], list[Tree]]:
        choices, states = self._system.choose_with_states(questions)
        bounds = pairwise(accumulate((len(choice.readings) for choice in choices), initial=0))
        return choices, [
            self.tree(states[start:end], choice.readings)
            for choice, (start, end) in zip(choices, bounds, strict=True)
        ]

    def tree(self, states: np.ndarray, readings: Sequence[Reading]) -> Tree:
        heads, below, above = self._heads(states, self._inputs(readings))
        above = above.take(heads, axis=0)
        scores = np.concatenate([below, above, below * above], axis=1) @ self._weights + self._bias
        deprels = [self._relations[best] for best in scores.argmax(axis=1).tolist()]
        numbers = [0 if head == word else head + 1 for word, head in enumerate(heads)]
        deprels[numbers.index(0)] = self._root
        return Tree(numbers, deprels)

    def _heads(
        self, states: np.ndarray, features: np.ndarray
    ) -> tuple[list[int], np.ndarray, np.ndarray]:
        """Also what each word offers the labeller, as a dependent and as a head."""
        if len(states) <= MOST_WORDS:
            arcs, below, above = self._session.run(None, {"states": states, "features": features})
            return best_tree(arcs), below, above
        count = -(-len(states) // MOST_WORDS)
        parts = list(map(self._heads, *(np.array_split(x, count) for x in (states, features))))
        root = next(word for word, head in enumerate(parts[0][0]) if head == word)
        heads: list[int] = []
        for own, _, _ in parts:
            heads += [root if head == word else head + len(heads) for word, head in enumerate(own)]
        return heads, np.vstack([part[1] for part in parts]), np.vstack([part[2] for part in parts])
