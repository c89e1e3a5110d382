"""Rissanen's context tree: how far back the history of a tag is worth remembering."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Self

Context = tuple[str, ...]
"""Nearest symbol first, so that a context's parent is the context less its last symbol."""
Event = tuple[Context, str]
BOUNDARY = ""


def events(tags: Sequence[str], order: int) -> Iterator[Event]:
    """Each tag of a sentence, and its end, with the history before it."""
    history: Context = (BOUNDARY,)
    for tag in (*tags, BOUNDARY):
        yield history, tag
        history = (tag, *history[: order - 1])


def gain(leaf: Mapping[str, int], parent: Mapping[str, int]) -> float:
    """The paper's delta: the leaf's divergence from its parent, times its count."""
    scale = sum(parent.values()) / sum(leaf.values())
    return sum(count * math.log(count / parent[tag] * scale) for tag, count in leaf.items())


class ContextTree:
    def __init__(self, counts: dict[Context, dict[str, int]], smoothing: float) -> None:
        self.counts, self._smoothing = counts, smoothing
        self._totals = {context: sum(tags.values()) for context, tags in counts.items()}

    @classmethod
    def grow(cls, seen: Iterable[Event], cut: float, smoothing: float) -> Self:
        """Count every history, then prune from the leaves up those that gain less than `cut`."""
        counts: defaultdict[Context, dict[str, int]] = defaultdict(dict, {(): {}})
        for (history, tag), times in Counter(seen).items():
            for length in range(len(history) + 1):
                tags = counts[history[:length]]
                tags[tag] = tags.get(tag, 0) + times
        kept: set[Context] = {()}
        for context in sorted(counts, key=len, reverse=True):
            if context in kept or gain(counts[context], counts[context[:-1]]) >= cut:
                kept.update((context, context[:-1]))
        return cls(
            {context: tags for context, tags in counts.items() if context in kept}, smoothing
        )

    def branch(self, history: Context) -> list[Context]:
        """The contexts that match a history, from the root to the longest."""
        found = []
        for length in range(len(history) + 1):
            if history[:length] not in self.counts:
                break
            found.append(history[:length])
        return found

    def probability(self, tag: str, history: Context) -> float:
        """Relative frequency in the longest context, interpolated with the shorter ones."""
        root, *longer = self.branch(history)
        result = (self.counts[root].get(tag, 0) or 0.5) / (self._totals[root] or 1)
        for context in longer:
            tags = self.counts[context]
            weight = self._smoothing * len(tags)
            result = (tags.get(tag, 0) + weight * result) / (self._totals[context] + weight)
        return result

    def to_json(self) -> list[Any]:
        return list(self.counts.items())

    @classmethod
    def from_json(cls, nodes: list[Any], smoothing: float) -> Self:
        counts = {tuple(context): tags for context, tags in nodes}
        if () not in counts:
            raise ValueError("a context tree has no root")
        return cls(counts, smoothing)


class Memory:
    """The least history that still tells every later context, so that Viterbi can merge paths."""

    def __init__(self, contexts: Iterable[Context]) -> None:
        self._useful = {
            context[start:] for context in contexts for start in range(len(context) + 1)
        }
        self.start = self.after((), BOUNDARY)

    def after(self, state: Context, tag: str) -> Context:
        history = (tag, *state)
        while history not in self._useful:
            history = history[:-1]
        return history
