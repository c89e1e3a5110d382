"""The least confident words of a run, of which only the current few are ever held."""

import heapq
from collections.abc import Iterator
from functools import partial
from operator import attrgetter, itemgetter

from flexao.formats.doubts_writer import Doubt, describe_doubt
from flexao.formats.writer import Origin
from flexao.streaming.passages import Passage
from flexao.streaming.run import Tagged, Task


class Doubts:
    def __init__(self, limit: int, below: float) -> None:
        self._limit, self._below = limit, below
        self._kept: list[Doubt] = []
        self._sentences = 0

    def task(self, first: Origin) -> Task:
        return partial(_least_confident, self._limit, self._below)

    def deliver(self, result: tuple[int, list[Doubt]]) -> None:
        count, doubts = result
        self._kept += [d._replace(number=d.number + self._sentences) for d in doubts]
        self._sentences += count
        if len(self._kept) > 2 * self._limit:
            self._kept = self.result()

    def result(self) -> list[Doubt]:
        """Ties stay in the order of the text."""
        return sorted(self._kept, key=attrgetter("confidence"))[: self._limit]


def _least_confident(
    limit: int, below: float, passages: Iterator[tuple[Passage, Tagged]]
) -> tuple[int, list[Doubt]]:
    found, number = [], 0
    for passage, tagged in passages:
        for given, sentence in tagged:
            number += 1
            for index, word in enumerate(sentence.words):
                if (confidence := word.confidence) < below:
                    found.append((confidence, given, sentence, index, number, passage.origin))
    least = heapq.nsmallest(limit, found, key=itemgetter(0))
    return number, [describe_doubt(*place) for _, *place in least]  # type: ignore[arg-type]
