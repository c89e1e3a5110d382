"""Words as a transformer reads them: in subwords, and in windows where a sentence is long."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from flexao.neural.features import PLAIN_PUNCTUATION

_MOST_PIECES = 12
"""For one word: the middle of a long address says nothing about its grammar."""


class Window(NamedTuple):
    read: slice
    keep: slice
    """The positions, counted from the window's start, whose states are used."""


def windows(length: int, size: int) -> Iterator[Window]:
    """Each position is kept once, with a quarter of a window or more of context on each side."""
    margin, done = size // 4, 0
    while done < length:
        start = max(0, min(done - margin, length - size))
        stop = min(length, start + size)
        until = length if stop == length else stop - margin
        yield Window(slice(start, stop), slice(done - start, until - start))
        done = until


class Framing(NamedTuple):
    """A tokenizer's special ids, and how many subwords fit between them."""

    opening: list[int]
    closing: list[int]
    unknown: int
    window: int
    space: int | None = None
    """The subword that is only a space, if it is to be dropped before punctuation."""


class Rows(NamedTuple):
    ids: list[list[int]]
    kept: list[slice]
    """Of each row. Laid end to end, these are the subwords of all the words."""
    word_sizes: np.ndarray


class Subwords:
    def __init__(self, tokenize: Callable[[str], list[int]], framing: Framing) -> None:
        self._tokenize, self.framing = tokenize, framing
        self.split = lru_cache(maxsize=100_000)(self._split)

    def _split(self, word: str) -> list[int]:
        # The space makes byte-level tokenizers treat it as the start of a word.
        pieces = self._tokenize(f" {PLAIN_PUNCTUATION.get(word, word)[:200]}")
        if pieces[:1] == [self.framing.space] and not any(map(str.isalnum, word)):
            pieces = pieces[1:]
        if len(pieces) > _MOST_PIECES:
            pieces = pieces[: _MOST_PIECES // 2] + pieces[-_MOST_PIECES // 2 :]
        return pieces or [self.framing.unknown]

    def rows(self, sentences: Sequence[Sequence[str]]) -> Rows:
        opening, closing, _, size, _ = self.framing
        ids, kept, word_sizes = [], [], list[int]()
        for sentence in sentences:
            words = [self.split(word) for word in sentence]
            word_sizes += map(len, words)
            pieces = [piece for word in words for piece in word]
            for read, keep in windows(len(pieces), size):
                ids.append([*opening, *pieces[read], *closing])
                kept.append(slice(keep.start + len(opening), keep.stop + len(opening)))
        return Rows(ids, kept, np.array(word_sizes, np.intp))
