"""TnT's model of unknown words: tags of rare words with the same ending."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from statistics import stdev


class SuffixModel:
    def __init__(
        self, words: Iterable[tuple[str, str, int]], length: int, smoothing: float
    ) -> None:
        """`words` are (form, tag, count). A `smoothing` of 0 is estimated from them."""
        # Sorted backwards, the words with one ending lie together, and are counted on demand.
        self._words = sorted((form[::-1], tag, count) for form, tag, count in words)
        self._length = length
        self._shares = lru_cache(maxsize=20_000)(self._count)
        overall = list(self._shares("").values())
        self._smoothing = smoothing or (stdev(overall) if len(overall) > 1 else 1.0)

    def _count(self, backwards: str) -> dict[str, float]:
        start = bisect_left(self._words, (backwards,))
        stop = bisect_left(self._words, (backwards + "\U0010ffff",))
        counts: Counter[str] = Counter()
        for _, tag, count in self._words[start:stop]:
            counts[tag] += count
        total = counts.total()
        return {tag: count / total for tag, count in counts.items()}

    def probabilities(self, form: str, tags: Sequence[str]) -> list[float]:
        """Successive abstraction, from no ending to the longest one seen."""
        overall, weight = self._shares(""), self._smoothing
        result = [overall.get(tag, 0.0) for tag in tags]
        backwards = form[: -self._length - 1 : -1]
        for size in range(1, len(backwards) + 1):
            shares = self._shares(backwards[:size])
            if not shares:
                break
            result = [
                (shares.get(tag, 0.0) + weight * shorter) / (1 + weight)
                for tag, shorter in zip(tags, result, strict=True)
            ]
        return result
