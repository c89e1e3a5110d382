"""The counted tagger, with induced constituents in the contexts of chosen words."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Self

from flexao.baselines.vlmc.ccm import Ccm
from flexao.baselines.vlmc.context_tree import BOUNDARY, Context, ContextTree, events
from flexao.baselines.vlmc.counted import CountedModel
from flexao.baselines.vlmc.lattice import Chain, Decision, Example, Options, category_of
from flexao.baselines.vlmc.settings import VlmcSettings

_CONSTITUENT = "*"
_REACH = 10
"""The words before a tag among which constituents are looked for."""
_State = tuple[int, Context, Context]
"""The next word's index, the plain tagger's state, and the tags that a later word will look at."""


def collapse(history: Context, constituents: frozenset[str], settings: VlmcSettings) -> Context:
    """Going back from the nearest tag, each longest constituent becomes one symbol."""
    categories = list(map(category_of, history))
    symbols: list[str] = []
    start = 0
    while start < len(history) and len(symbols) < settings.order:
        symbol = _CONSTITUENT + (history[start] if settings.span_symbol == "last" else "")
        found, end, phrase = history[start], start + 1, categories[start]
        for first in range(start + 1, len(history)):
            phrase = f"{categories[first]} {phrase}"
            if phrase in constituents:
                found, end = symbol, first + 1
        symbols.append(found)
        start = end
    return tuple(symbols)


class SpanModel:
    def __init__(
        self, settings: VlmcSettings, plain: CountedModel, ccm: Ccm, tree: ContextTree
    ) -> None:
        self._settings, self._plain, self.ccm, self.tree = settings, plain, ccm, tree
        self._context = lru_cache(maxsize=4096)(self._find_context)
        self._score = lru_cache(maxsize=100_000)(self._find_score)

    @classmethod
    def train(cls, examples: Sequence[Example], settings: VlmcSettings, seed: int) -> Self:
        ccm = Ccm.induce((list(map(category_of, e.tags)) for e in examples), settings.ccm)
        seen = (
            (collapse(history, ccm.constituents, settings), tag)
            for example in examples
            for history, tag in events(example.tags, _REACH)
        )
        tree = ContextTree.grow(seen, settings.cut, settings.smoothing)
        return cls(settings, CountedModel.train(examples, settings, seed), ccm, tree)

    def to_json(self) -> dict[str, Any]:
        return {**self._plain.to_json(), "ccm": self.ccm.to_json(), "spans": self.tree.to_json()}

    @classmethod
    def from_json(cls, content: dict[str, Any], settings: VlmcSettings) -> Self:
        plain, ccm = CountedModel.from_json(content, settings), Ccm.from_json(content["ccm"])
        return cls(
            settings, plain, ccm, ContextTree.from_json(content["spans"], settings.smoothing)
        )

    def decide(self, words: Sequence[Options]) -> Decision:
        chosen, plain = self._settings.span_words, self._plain.chain
        looks = ["*" in chosen or word.form.lower() in chosen for word in words] + [False]
        # Long histories keep paths from merging, so a state holds no more than will be looked at.
        needed = [0] * (len(looks) + 1)
        for index in reversed(range(len(looks))):
            needed[index] = _REACH if looks[index] else max(0, needed[index + 1] - 1)

        def moves(state: _State, tag: str) -> list[tuple[float, _State]]:
            index, before, history = state
            ((score, after),) = plain.moves(before, tag)
            if looks[index]:
                score = self._score(tag, self._context(history))
            return [(score, (index + 1, after, (tag, *history)[: needed[index + 1]]))]

        return self._plain.decide(words, Chain((0, plain.start, (BOUNDARY,)), moves))

    def _find_context(self, history: Context) -> Context:
        return self.tree.branch(collapse(history, self.ccm.constituents, self._settings))[-1]

    def _find_score(self, tag: str, context: Context) -> float:
        return math.log(self.tree.probability(tag, context))
