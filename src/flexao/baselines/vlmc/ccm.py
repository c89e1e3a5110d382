"""Klein & Manning's constituent-context model: binary brackets induced from tags alone.

Every span of a sentence emits its yield and its context (the tag on each side), from one pair of
distributions if it is a constituent and from another if not. All binary trees are equally likely
beforehand, so a tree's probability is the product of its spans' odds, but for a constant.

A chart is indexed [sentence, start, width], and its sentences are equally long.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from flexao.baselines.vlmc.context_tree import BOUNDARY
from flexao.baselines.vlmc.settings import CcmSettings
from flexao.errors import FlexaoError

Span = tuple[int, int]
"""Start and end, as in a slice."""
PUNCTUATION = "PUNCT"
# Klein's smoothing: the counts added to each yield and context.
_AS_CONSTITUENT, _AS_DISTITUENT = 2, 8
_UNSEEN = "\n"


def _inside(odds: NDArray, combine: Callable[..., NDArray]) -> dict[int, NDArray]:
    """By width, the log score of each way to split each span: [sentence, start, left width - 1]."""
    size = odds.shape[1] - 1
    # The same scores by start and by end make both halves of all splits plain slices.
    by_start, by_end, splits = odds.copy(), np.zeros_like(odds), {}
    by_end[:, 1:, 1] = odds[:, :-1, 1]
    for width in range(2, size + 1):
        starts = size - width + 1
        splits[width] = by_start[:, :starts, 1:width] + by_end[:, width:, width - 1 : 0 : -1]
        by_start[:, :starts, width] += combine(splits[width], axis=2)
        by_end[:, width:, width] = by_start[:, :starts, width]
    return splits


def _outside(splits: dict[int, NDArray], shape: tuple[int, ...]) -> NDArray:
    """From the root down, each span hands its probability to its halves."""
    size = shape[1] - 1
    chart, as_right_half = np.zeros(shape), np.zeros(shape)
    chart[:, 0, size] = 1
    for width in range(size, 0, -1):
        starts = size - width + 1
        chart[:, :starts, width] += as_right_half[:, width:, width]
        if width > 1:
            shares = np.exp(splits[width] - splits[width].max(axis=2, keepdims=True))
            shares *= (chart[:, :starts, width] / shares.sum(axis=2))[..., None]
            chart[:, :starts, 1:width] += shares
            as_right_half[:, width:, width - 1 : 0 : -1] += shares
    return chart


def span_posteriors(odds: NDArray) -> NDArray:
    """From a chart of log odds, the probability that each span is a constituent."""
    return _outside(_inside(odds, np.logaddexp.reduce), odds.shape)


def random_splits(size: int) -> NDArray:
    """The same, for one sentence that is split again and again at a point drawn evenly."""
    even = {width: np.zeros((1, size - width + 1, width - 1)) for width in range(2, size + 1)}
    return _outside(even, (1, size + 1, size + 1))


def best_tree(odds: NDArray) -> set[Span]:
    """The spans of two words or more in the likeliest tree of a chart's only sentence."""
    splits, spans = _inside(odds, np.max), set()
    pending = [(0, odds.shape[1] - 1)]
    while pending:
        start, end = pending.pop()
        if end - start > 1:
            spans.add((start, end))
            middle = start + 1 + int(splits[end - start][0, start].argmax())
            pending += [(start, middle), (middle, end)]
    return spans


def _cells(size: int) -> tuple[NDArray, NDArray]:
    """The start and width of every span. The model counts the empty ones too."""
    starts, ends = np.triu_indices(size + 1)
    return starts, ends - starts


def _chart(values: NDArray, size: int) -> NDArray:
    """From [sentence, span], with the spans in the order of `_cells`."""
    chart = np.zeros((len(values), size + 1, size + 1))
    chart[:, *_cells(size)] = values
    return chart


def _emissions(tags: Sequence[str]) -> tuple[list[str], list[str]]:
    """Every span's yield and context, in the order of `_cells`."""
    padded = [BOUNDARY, *tags, BOUNDARY]
    spans = [(start, end) for start in range(len(tags) + 1) for end in range(start, len(tags) + 1)]
    return (
        [" ".join(tags[start:end]) for start, end in spans],
        [f"{padded[start]} {padded[end + 1]}" for start, end in spans],
    )


class _Emitted:
    """The yields, or the contexts, of all the spans of a corpus."""

    def __init__(self, names: Iterable[str]) -> None:
        self.numbers = {_UNSEEN: 0}
        self.spans = np.array([self.numbers.setdefault(n, len(self.numbers)) for n in names])
        self._seen = np.bincount(self.spans)

    def counts(self, posteriors: NDArray) -> tuple[NDArray, NDArray]:
        """The expected, smoothed count of each as a constituent and as a distituent."""
        expected = np.bincount(self.spans, posteriors)
        return expected + _AS_CONSTITUENT, self._seen - expected + _AS_DISTITUENT

    def odds(self, posteriors: NDArray) -> NDArray:
        inside, outside = self.counts(posteriors)
        return np.log(inside / inside.sum() * outside.sum() / outside)

    def table(self, posteriors: NDArray) -> dict[str, float]:
        return dict(zip(self.numbers, self.odds(posteriors).round(4).tolist(), strict=True))


@dataclass(frozen=True)
class Ccm:
    yields: dict[str, float]
    """Log odds, constituent against distituent, by tags joined with spaces."""
    contexts: dict[str, float]
    constituents: frozenset[str]
    """The yields of two tags or more that are constituents more often than not."""

    @classmethod
    def induce(cls, sentences: Iterable[Sequence[str]], settings: CcmSettings) -> Self:
        """Expectation-maximisation on the short sentences, without their punctuation."""
        bare = ([tag for tag in tags if tag != PUNCTUATION] for tags in sentences)
        short = sorted((tags for tags in bare if 1 < len(tags) <= settings.longest), key=len)
        if not short:
            raise FlexaoError(
                f"the method 'spans' needs training sentences of 2 to {settings.longest} words: "
                "raise model.ccm.longest"
            )
        batches = [(size, len(list(same))) for size, same in groupby(map(len, short))]
        emitted = list(map(_emissions, short))
        yields = _Emitted(name for names, _ in emitted for name in names)
        contexts = _Emitted(name for _, names in emitted for name in names)

        first = [np.tile(random_splits(size)[0, *_cells(size)], count) for size, count in batches]
        posteriors, ends = np.concatenate(first), np.cumsum([len(batch) for batch in first])
        for _ in range(settings.iterations):
            odds = yields.odds(posteriors)[yields.spans] + contexts.odds(posteriors)[contexts.spans]
            charts = (
                _chart(batch.reshape(count, -1), size)
                for batch, (size, count) in zip(np.split(odds, ends[:-1]), batches, strict=True)
            )
            posteriors = np.concatenate(
                [span_posteriors(c)[:, *_cells(c.shape[1] - 1)].ravel() for c in charts]
            )
        likely = zip(yields.numbers, np.greater(*yields.counts(posteriors)), strict=True)
        constituents = frozenset(name for name, often in likely if often and " " in name)
        return cls(yields.table(posteriors), contexts.table(posteriors), constituents)

    def parse(self, tags: Sequence[str]) -> set[Span]:
        """Takes one tag or more, without punctuation. Time and memory are cubic."""
        yields, contexts = self.yields, self.contexts
        odds = [
            yields.get(inner, yields[_UNSEEN]) + contexts.get(outer, contexts[_UNSEEN])
            for inner, outer in zip(*_emissions(tags), strict=True)
        ]
        return best_tree(_chart(np.array([odds]), len(tags)))

    def to_json(self) -> dict[str, Any]:
        return {**vars(self), "constituents": sorted(self.constituents)}

    @classmethod
    def from_json(cls, content: dict[str, Any]) -> Self:
        if _UNSEEN not in content["yields"] or _UNSEEN not in content["contexts"]:
            raise ValueError("no odds for an unseen span")
        return cls(content["yields"], content["contexts"], frozenset(content["constituents"]))
