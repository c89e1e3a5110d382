"""The tagger whose parameters are relative frequencies, with right context and chunks."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import takewhile
from typing import Any, Self

from flexao.baselines.vlmc.chunks import OUTSIDE, chunk_events, history_after, symbol
from flexao.baselines.vlmc.context_tree import BOUNDARY, Context, ContextTree, Memory, events
from flexao.baselines.vlmc.decoding import Chain, Column, posteriors, viterbi
from flexao.baselines.vlmc.lattice import Decision, Example, Options
from flexao.baselines.vlmc.settings import VlmcSettings
from flexao.errors import FlexaoError

_UNAMBIGUOUS = 0.9
_Moves = list[tuple[float, Context]]


def right_context(words: Sequence[Options], index: int, order: int) -> Context:
    """The tags of the words after this one, for as long as they are unambiguous."""
    following = words[index + 1 : index + 1 + order]
    sure = takewhile(lambda word: max(word.probabilities) >= _UNAMBIGUOUS, following)
    return tuple(word.tags[word.probabilities.index(max(word.probabilities))] for word in sure)


def _right_tree_key(form: str, settings: VlmcSettings) -> str | None:
    return next((key for key in (form.lower(), "*") if key in settings.right_context), None)


class CountedModel:
    def __init__(
        self, settings: VlmcSettings, left: ContextTree, right: dict[str, ContextTree]
    ) -> None:
        self._settings, self.left, self.right = settings, left, right
        self._symbols: dict[str, list[str]] = {}
        for seen in left.counts[()]:
            self._symbols.setdefault(seen.partition("\t")[0], []).append(seen)
        self._memory = Memory(left.counts)
        chunked = settings.method == "chunks"
        moves = lru_cache(maxsize=100_000)(self._chunk_moves if chunked else self._moves)
        self.chain = Chain((BOUNDARY,) if chunked else self._memory.start, moves)
        self._prior = lru_cache(maxsize=4096)(self._find_prior)

    @classmethod
    def train(cls, examples: Sequence[Example], settings: VlmcSettings, seed: int) -> Self:
        order = settings.order
        if settings.method != "chunks":
            seen = [event for example in examples for event in events(example.tags, order)]
        else:
            seen = [e for _, tags, iob in examples if iob for e in chunk_events(tags, iob, order)]
            if not seen:
                raise FlexaoError("the method 'chunks' needs a training corpus with trees")
        right_events: dict[str, list[tuple[Context, str]]] = {}
        for words, tags, _ in examples if settings.right_context else ():
            for index, word in enumerate(words):
                if key := _right_tree_key(word.form, settings):
                    event = right_context(words, index, order), tags[index]
                    right_events.setdefault(key, []).append(event)
        right = {
            key: ContextTree.grow(found, settings.right_cut, settings.smoothing)
            for key, found in right_events.items()
        }
        return cls(settings, ContextTree.grow(seen, settings.cut, settings.smoothing), right)

    def to_json(self) -> dict[str, Any]:
        right = {key: tree.to_json() for key, tree in self.right.items()}
        return {"left": self.left.to_json(), "right": right}

    @classmethod
    def from_json(cls, content: dict[str, Any], settings: VlmcSettings) -> Self:
        smoothing = settings.smoothing
        right = {key: ContextTree.from_json(t, smoothing) for key, t in content["right"].items()}
        return cls(settings, ContextTree.from_json(content["left"], smoothing), right)

    def decide(self, words: Sequence[Options]) -> Decision:
        columns = [self._column(words, index) for index in range(len(words))]
        beam = self._settings.beam
        return Decision(
            viterbi(columns, self.chain, beam), lambda: posteriors(columns, self.chain, beam * 4)
        )

    def _column(self, words: Sequence[Options], index: int) -> Column:
        # By Bayes, P(word | tag) is P(tag | word) / P(tag), but for a constant.
        word = words[index]
        odds = [p / self._prior(tag) for tag, p in zip(word.tags, word.probabilities, strict=True)]
        if tree := self.right.get(_right_tree_key(word.form, self._settings) or ""):
            after = right_context(words, index, self._settings.order)
            for place, tag in enumerate(word.tags):
                odds[place] *= tree.probability(tag, after) / tree.probability(tag, ())
        return list(zip(word.tags, map(math.log, odds), strict=True))

    def _find_prior(self, tag: str) -> float:
        return sum(self.left.probability(seen, ()) for seen in self._symbols.get(tag, [tag]))

    def _moves(self, state: Context, tag: str) -> _Moves:
        return [(math.log(self.left.probability(tag, state)), self._memory.after(state, tag))]

    def _chunk_moves(self, state: Context, tag: str) -> _Moves:
        order = self._settings.order
        return [
            (math.log(self.left.probability(seen, state)), history_after(state, seen, order))
            for seen in self._symbols.get(tag) or [symbol(tag, OUTSIDE)]
        ]
