"""Guided learning (Shen, Satta & Joshi): a perceptron learns the tags and their order.

Its search is easiest first: tagged spans grow by the word whose best action scores highest.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from random import Random
from typing import Any, NamedTuple, Self

from flexao.baselines.vlmc.context_tree import Context
from flexao.baselines.vlmc.lattice import Decision, Example, Options, softmax
from flexao.baselines.vlmc.perceptron import SHARPNESS, Weights, checked_table, word_features
from flexao.baselines.vlmc.settings import VlmcSettings

Scorer = Callable[[int, Context, Context], Sequence[float]]
"""The score of each of a word's tags, given the tags decided to its left and to its right."""
_UPDATES_PER_WORD = 3
"""Then the gold tag is imposed: two words with the same features may disagree for ever."""


class Hypothesis(NamedTuple):
    """Tags for a span, as the action on one word that joined two smaller spans."""

    total: float = 0.0
    first: Context = ()
    """The span's first two tags; `last` has its last two. Both start from the edge."""
    last: Context = ()
    word: int = -1
    place: int = 0
    scores: Sequence[float] = ()
    parts: "tuple[Hypothesis, ...]" = ()


class _Span(NamedTuple):
    start: int
    end: int
    hypotheses: list[Hypothesis]


class Search:
    """Call `easiest` and `accept` in turn, until `easiest` gives None."""

    def __init__(self, tags: Sequence[Sequence[str]], scorer: Scorer, beam: int) -> None:
        self._tags, self._scorer, self._beam = tags, scorer, beam or None
        self._by_edge: dict[int, _Span] = {}
        self._candidates: dict[int, list[Hypothesis]] = {}
        self._queue: list[tuple[float, int, int]] = []
        self._revisions = [0] * len(tags)
        for word in range(len(tags)):
            if len(tags[word]) == 1:
                self._accept(word, self.hypotheses(word))
        for word in range(len(tags)):
            if len(tags[word]) > 1:
                self.reconsider(word)

    def _neighbour(self, word: int) -> _Span:
        return self._by_edge.get(word) or _Span(word + 1, word - 1, [Hypothesis()])

    def hypotheses(self, word: int) -> list[Hypothesis]:
        """Every tag of the word with every hypothesis on either side, best first."""
        found = []
        for left in self._neighbour(word - 1).hypotheses:
            for right in self._neighbour(word + 1).hypotheses:
                scores = self._scorer(word, left.last, right.first)
                for place, tag in enumerate(self._tags[word]):
                    first = (*left.first, tag, *right.first)[:2]
                    last = (*right.last, tag, *left.last)[:2]
                    total = left.total + right.total + scores[place]
                    found.append(Hypothesis(total, first, last, word, place, scores, (left, right)))
        found.sort(key=lambda hypothesis: -hypothesis.total)
        return found

    def reconsider(self, word: int) -> None:
        """Score an undecided word anew."""
        self._candidates[word] = self.hypotheses(word)
        top = self._candidates[word][0]
        self._revisions[word] += 1
        heappush(self._queue, (-top.scores[top.place], word, self._revisions[word]))

    def easiest(self) -> list[Hypothesis] | None:
        """The hypotheses of the word whose best action scores highest. It leaves the queue."""
        while self._queue:
            _, word, revision = heappop(self._queue)
            if revision == self._revisions[word]:
                return self._candidates[word]
        return None

    def accept(self, hypotheses: list[Hypothesis]) -> None:
        word = hypotheses[0].word
        del self._candidates[word]
        span = self._accept(word, hypotheses)
        for neighbour in (span.start - 1, span.end + 1):
            if neighbour in self._candidates:
                self.reconsider(neighbour)

    def _accept(self, word: int, hypotheses: list[Hypothesis]) -> _Span:
        # Later actions see only a span's edges, so the best hypothesis for each pair is enough.
        best: dict[tuple[Context, Context], Hypothesis] = {}
        for hypothesis in hypotheses:
            best.setdefault((hypothesis.first, hypothesis.last), hypothesis)
        start, end = self._neighbour(word - 1).start, self._neighbour(word + 1).end
        span = _Span(start, end, list(best.values())[: self._beam])
        self._by_edge[start] = self._by_edge[end] = span
        return span

    def actions(self) -> list[Hypothesis]:
        """Once all is accepted: for each word, its action in the best hypothesis."""
        found = self._by_edge[0].hypotheses[:1] if self._tags else []
        for hypothesis in found:
            found += (part for part in hypothesis.parts if part.word >= 0)
        return sorted(found, key=lambda hypothesis: hypothesis.word)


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
