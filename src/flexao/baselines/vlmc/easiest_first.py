"""The search of guided learning (Shen, Satta & Joshi): spans grow by their easiest word."""

from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from flexao.baselines.vlmc.context_tree import Context

Scorer = Callable[[int, Context, Context], Sequence[float]]
"""The score of each of a word's tags, given the tags decided to its left and to its right."""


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
