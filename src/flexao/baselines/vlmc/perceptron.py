"""Collins's averaged perceptron, with a weight for each tag at each node of the context tree."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from random import Random
from typing import Any, Self

from flexao.baselines.vlmc.context_tree import Context, ContextTree, Memory, events
from flexao.baselines.vlmc.lattice import (
    Chain,
    Column,
    Decision,
    Example,
    Options,
    posteriors,
    viterbi,
)
from flexao.baselines.vlmc.settings import VlmcSettings

Table = dict[str, dict[str, float]]
"""By feature, then by tag."""
SHARPNESS = 0.5
"""Turns margins into rough probabilities: a perceptron has none of its own."""


@lru_cache(maxsize=30_000)
def _spelling_features(form: str, analysed: tuple[str, ...]) -> tuple[str, ...]:
    lower = form.lower()
    shape = (form.isupper(), "-" in form, any(map(str.isdigit, form)))
    return (
        f"word {lower}",
        f"shape {shape}",
        f"tags {analysed}",
        f"first {lower[:2]}",
        *(f"last {lower[-size:]}" for size in range(1, min(len(lower), 5))),
    )


def word_features(word: Options) -> tuple[str, ...]:
    return _spelling_features(word.form, word.analysed)


class Weights:
    def __init__(self, table: Table | None = None) -> None:
        self.table: Table = {} if table is None else table
        self._lags: Table = {}
        self._time = 1

    def scores(self, features: Iterable[str], tags: Sequence[str]) -> list[float]:
        rows = list(filter(None, map(self.table.get, features)))
        return [sum([row[tag] for row in rows if tag in row]) for tag in tags]

    def add(self, features: Iterable[str], tag: str, change: int) -> None:
        for feature in features:
            row, lags = self.table.setdefault(feature, {}), self._lags.setdefault(feature, {})
            row[tag] = row.get(tag, 0) + change
            lags[tag] = lags.get(tag, 0) + change * (self._time - 1)

    def tick(self) -> None:
        """One training sentence is over."""
        self._time += 1

    def averaged(self) -> Table:
        """The mean of the weights as they stood after each sentence."""
        sentences = max(self._time - 1, 1)
        table: Table = {}
        for feature, row in self.table.items():
            for tag, weight in row.items():
                if mean := round(weight - self._lags[feature][tag] / sentences, 2):
                    table.setdefault(feature, {})[tag] = mean
        return table


def checked_table(table: Table) -> Table:
    """Fails on a stored table that is not numbers by feature and tag."""
    return {feature: {tag: float(w) for tag, w in row.items()} for feature, row in table.items()}


class PerceptronModel:
    def __init__(self, settings: VlmcSettings, tree: ContextTree, weights: Weights) -> None:
        self._settings, self._tree, self.weights = settings, tree, weights
        memory = Memory(tree.counts)
        self._after = memory.after
        self._nodes = lru_cache(maxsize=50_000)(self._find_nodes)
        self._cached_moves = lru_cache(maxsize=100_000)(self._moves)
        self.chain = Chain(memory.start, self._cached_moves)

    @classmethod
    def train(cls, examples: Sequence[Example], settings: VlmcSettings, seed: int) -> Self:
        seen = (event for example in examples for event in events(example.tags, settings.order))
        tree = ContextTree.grow(seen, settings.cut, settings.smoothing)
        model, rng = cls(settings, tree, Weights()), Random(seed)
        for _ in range(settings.epochs):
            for example in rng.sample(examples, len(examples)):
                model.learn(example)
        return cls(settings, tree, Weights(model.weights.averaged()))

    def learn(self, example: Example) -> None:
        """Add each feature's count in the gold tags, less its count in the decoded ones."""
        words, order = example.words, self._settings.order
        places = self.decide(words).places
        found = [word.tags[place] for word, place in zip(words, places, strict=True)]
        # A gold tag that was not on offer teaches nothing.
        gold = [t if t in w.tags else f for w, t, f in zip(words, example.tags, found, strict=True)]
        if gold != found:
            for word, right, wrong in zip(words, gold, found, strict=True):
                if right != wrong:
                    self.weights.add(word_features(word), right, 1)
                    self.weights.add(word_features(word), wrong, -1)
            for promoted, demoted in zip(events(gold, order), events(found, order), strict=True):
                if promoted != demoted:
                    self.weights.add(self._nodes(promoted[0]), promoted[1], 1)
                    self.weights.add(self._nodes(demoted[0]), demoted[1], -1)
            self._cached_moves.cache_clear()
        self.weights.tick()

    def to_json(self) -> dict[str, Any]:
        return {"tree": self._tree.to_json(), "weights": self.weights.table}

    @classmethod
    def from_json(cls, content: dict[str, Any], settings: VlmcSettings) -> Self:
        tree = ContextTree.from_json(content["tree"], settings.smoothing)
        return cls(settings, tree, Weights(checked_table(content["weights"])))

    def decide(self, words: Sequence[Options]) -> Decision:
        columns, beam = list(map(self._column, words)), self._settings.beam
        return Decision(
            viterbi(columns, self.chain, beam),
            lambda: posteriors(columns, self.chain, beam * 4, SHARPNESS),
        )

    def _column(self, word: Options) -> Column:
        if len(word.tags) == 1:
            return [(word.tags[0], 0.0)]
        return list(
            zip(word.tags, self.weights.scores(word_features(word), word.tags), strict=True)
        )

    def _find_nodes(self, history: Context) -> list[str]:
        return [f"after {context}" for context in self._tree.branch(history)]

    def _moves(self, state: Context, tag: str) -> list[tuple[float, Context]]:
        table, score = self.weights.table, 0.0
        for node in self._nodes(state):
            if node in table:
                score += table[node].get(tag, 0)
        return [(score, self._after(state, tag))]
