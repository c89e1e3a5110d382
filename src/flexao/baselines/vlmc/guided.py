"""Guided learning: a perceptron that learns the tags and the order to decide them in."""

from collections import Counter
from collections.abc import Sequence
from random import Random
from typing import Any, Self

from flexao.baselines.vlmc.context_tree import Context
from flexao.baselines.vlmc.decoding import softmax
from flexao.baselines.vlmc.easiest_first import Hypothesis, Search
from flexao.baselines.vlmc.lattice import Decision, Example, Options
from flexao.baselines.vlmc.settings import VlmcSettings
from flexao.baselines.vlmc.weights import SHARPNESS, Weights, checked_table, word_features

_UPDATES_PER_WORD = 3
"""Then the gold tag is imposed: two words with the same features may disagree for ever."""


class _Actions:
    """The features and scores of the tagging actions in one sentence."""

    def __init__(self, words: Sequence[Options], weights: Weights) -> None:
        self._words, self._weights = words, weights
        self._forms = ["", "", *(word.form.lower() for word in words), "", ""]
        self._classes = [(), *(word.analysed for word in words), ()]
        self.fixed_scores: dict[int, list[float]] = {}

    def _fixed(self, index: int) -> list[str]:
        before_last, last, form, following, after_next = self._forms[index : index + 5]
        return [
            *word_features(self._words[index]),
            f"word-2 {before_last}",
            f"word-1 {last}",
            f"word+1 {following}",
            f"word+2 {after_next}",
            f"words-1 {last} {form}",
            f"words+1 {form} {following}",
            f"tags+1 {self._classes[index + 2]}",
        ]

    def _contextual(self, index: int, left: Context, right: Context) -> list[str]:
        form = self._forms[index + 2]
        features: list[str] = []
        for side, tags in (("left", left), ("right", right)):
            if tags:
                features += (f"{side} {tags[0]}", f"{side} {tags[0]} of {form}")
            if len(tags) > 1:
                features.append(f"{side} {tags[0]}, {tags[1]}")
        if left and right:
            features += (f"between {left[0]}, {right[0]}", f"between {left[0]}, {right[0]} {form}")
        return features

    def features(self, action: Hypothesis) -> list[str]:
        left, right = action.parts
        return self._fixed(action.word) + self._contextual(action.word, left.last, right.first)

    def scores(self, index: int, left: Context, right: Context) -> list[float]:
        tags = self._words[index].tags
        if len(tags) == 1:
            return [0.0]
        if index not in self.fixed_scores:
            self.fixed_scores[index] = self._weights.scores(self._fixed(index), tags)
        contextual = self._weights.scores(self._contextual(index, left, right), tags)
        return [a + b for a, b in zip(self.fixed_scores[index], contextual, strict=True)]


class GuidedModel:
    def __init__(self, settings: VlmcSettings, weights: Weights) -> None:
        self._settings, self.weights = settings, weights

    @classmethod
    def train(cls, examples: Sequence[Example], settings: VlmcSettings, seed: int) -> Self:
        model, rng = cls(settings, Weights()), Random(seed)
        for _ in range(settings.epochs):
            for example in rng.sample(examples, len(examples)):
                model.learn(example)
        return cls(settings, Weights(model.weights.averaged()))

    def learn(self, example: Example) -> None:
        """Accept the easiest action when it is right; else update the weights and choose again."""
        words, actions = example.words, _Actions(example.words, self.weights)
        search = Search([word.tags for word in words], actions.scores, beam=1)
        updates: Counter[int] = Counter()
        while hypotheses := search.easiest():
            top = hypotheses[0]
            tags, gold = words[top.word].tags, example.tags[top.word]
            # A gold tag that is not on offer teaches nothing.
            right = next((h for h in hypotheses if tags[h.place] == gold), top)
            if right is top or updates[top.word] == _UPDATES_PER_WORD:
                search.accept([right])
                continue
            updates[top.word] += 1
            self.weights.add(actions.features(right), gold, 1)
            self.weights.add(actions.features(top), tags[top.place], -1)
            actions.fixed_scores.clear()
            search.reconsider(top.word)
        self.weights.tick()

    def to_json(self) -> dict[str, Any]:
        return {"weights": self.weights.table}

    @classmethod
    def from_json(cls, content: dict[str, Any], settings: VlmcSettings) -> Self:
        return cls(settings, Weights(checked_table(content["weights"])))

    def decide(self, words: Sequence[Options]) -> Decision:
        scorer = _Actions(words, self.weights).scores
        search = Search([word.tags for word in words], scorer, self._settings.beam)
        while hypotheses := search.easiest():
            search.accept(hypotheses)
        taken = [(action.place, action.scores) for action in search.actions()]
        return Decision(
            [place for place, _ in taken],
            lambda: [softmax(scores, SHARPNESS) for _, scores in taken],
        )
