"""State trigrams, smoothed by deleted interpolation as in TnT."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, Self

EDGE = 0
"""The state before and after every sentence."""
_UNSEEN_COUNT = 0.5

Trigram = tuple[int, int, int]


class Transitions:
    """States are numbered; all labels that training lacked share the last number."""

    def __init__(self, labels: list[str], trigrams: Counter[Trigram]) -> None:
        self._labels, self._trigrams = labels, trigrams
        self._numbers = {label: number for number, label in enumerate(labels, start=1)}
        after_two: defaultdict[tuple[int, int], Counter[int]] = defaultdict(Counter)
        after_one: defaultdict[int, Counter[int]] = defaultdict(Counter)
        counts = [0.0] * (len(labels) + 1) + [_UNSEEN_COUNT]
        for (first, second, third), count in trigrams.items():
            after_two[first, second][third] = count
            after_one[second][third] += count
            counts[third] += count
        total = sum(counts)
        self.priors = [count / total for count in counts]
        self.weights = _deleted_interpolation(after_two, after_one, counts)
        """Of unigrams, bigrams and trigrams."""
        unigram, bigram, trigram = self.weights
        self._lower: list[list[float]] = []
        self._unseen_pair: list[dict[int, float]] = []
        # An unseen context hands its weight to the next shorter one, so that rows sum to 1.
        for state in range(len(counts)):
            seen = after_one.get(state, Counter())
            row = [prior * (unigram if seen else 1) for prior in self.priors]
            for following, share in _scaled(seen, bigram).items():
                row[following] += share
            self._lower.append(row)
            self._unseen_pair.append(_scaled(seen, trigram))
        self._upper = {pair: _scaled(seen, trigram) for pair, seen in after_two.items()}

    @classmethod
    def count(cls, sentences: Iterable[Sequence[str]]) -> Self:
        numbers: dict[str, int] = {}
        trigrams: Counter[Trigram] = Counter()
        for labels in sentences:
            states = [numbers.setdefault(label, len(numbers) + 1) for label in labels]
            states = [EDGE, EDGE, *states, EDGE]
            trigrams.update(zip(states, states[1:], states[2:], strict=False))
        return cls(list(numbers), trigrams)

    def state(self, label: str) -> int:
        return self._numbers.get(label, len(self._labels) + 1)

    def after(self, first: int, second: int) -> tuple[list[float], dict[int, float]]:
        """Two terms, by next state, whose sum is its probability."""
        return self._lower[second], self._upper.get((first, second), self._unseen_pair[second])

    def probability(self, first: int, second: int, third: int) -> float:
        lower, upper = self.after(first, second)
        return lower[third] + upper.get(third, 0.0)

    def to_json(self) -> dict[str, Any]:
        rows = [[*trigram, count] for trigram, count in self._trigrams.items()]
        return {"labels": self._labels, "trigrams": rows}

    @classmethod
    def from_json(cls, content: dict[str, Any]) -> Self:
        return cls(content["labels"], Counter({(a, b, c): n for a, b, c, n in content["trigrams"]}))


def _scaled(counts: Counter[int], mass: float) -> dict[int, float]:
    total = counts.total()
    return {state: mass * count / total for state, count in counts.items()}


def _deleted_interpolation(
    after_two: dict[tuple[int, int], Counter[int]],
    after_one: dict[int, Counter[int]],
    counts: list[float],
) -> list[float]:
    """Each trigram votes for the order that predicts it best once it is left out."""

    def left_out(count: float, total: float) -> float:
        return (count - 1) / (total - 1) if total > 1 else 0.0

    words = sum(counts) - _UNSEEN_COUNT
    totals = {state: seen.total() for state, seen in after_one.items()}
    # A vote each to begin with, so that no transition is impossible after a tiny corpus.
    votes = [1, 1, 1]
    for (_, second), seen in after_two.items():
        total = seen.total()
        for third, count in seen.items():
            estimates = [
                left_out(counts[third], words),
                left_out(after_one[second][third], totals[second]),
                left_out(count, total),
            ]
            votes[estimates.index(max(estimates))] += count
    return [vote / sum(votes) for vote in votes]
