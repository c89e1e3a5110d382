"""Offsets into the user's string, worked out only when somebody asks."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, overload
from unicodedata import normalize

from flexao.segmenter.chunks import Chunk
from flexao.words.normal import is_visible, normal_form

Span = tuple[int, int]


class Places:
    """Where the chunks of a stretch of text are."""

    __slots__ = ("_found", "_offset", "_text")

    def __init__(self, text: str, offset: int) -> None:
        self._text, self._offset = text, offset
        self._found: tuple[list[int], list[str]] | None = None

    def __getitem__(self, index: int) -> tuple[int, str]:
        """A chunk's offset, and the chunk as it was written."""
        if self._found is None:
            self._found = self._find()
        starts, written = self._found
        return starts[index], written[index]

    def gap_before(self, index: int, left: str, right: str) -> str:
        """The white space before a chunk, which stands between the digits `left` and `right`."""
        # Finding every chunk is slow, and needless when the pair is always spaced alike.
        gaps = set(re.findall(rf"{left}(?=(\W+){right})", self._text))
        if len(gaps) == 1 and len(gap := str(gaps.pop())) == 1:
            return gap
        start, written = self[index - 1]
        return self._text[start + len(written) - self._offset : self[index][0] - self._offset]

    def _find(self) -> tuple[list[int], list[str]]:
        text, starts, end = self._text, [], 0
        written = list(filter(is_visible, text.split()))
        for chunk in written:
            end = text.index(chunk, end)
            starts.append(self._offset + end)
            end += len(chunk)
        return starts, written


class Spans(Sequence[Span]):
    """The span of each word's token, for the chunks that begin at `places[first]`."""

    __slots__ = ("_chunks", "_first", "_places", "_runs", "_spans")

    def __init__(self, places: Places, first: int, chunks: Sequence[Chunk]) -> None:
        self._places, self._first, self._chunks = places, first, chunks
        self._spans: list[Span] | None = None
        self._runs: tuple[Spans, Sequence[tuple[int, int]]] | None = None

    def of_runs(self, runs: Sequence[tuple[int, int]]) -> "Spans":
        """One span for each run of these words, given by its start and its end."""
        spans = Spans(self._places, self._first, self._chunks)
        spans._runs = self, runs
        return spans

    def _all(self) -> list[Span]:
        if self._spans is None and self._runs:
            words, runs = self._runs
            self._spans = [(words[start][0], words[end - 1][1]) for start, end in runs]
        elif self._spans is None:
            self._spans = [
                span
                for index, chunk in enumerate(self._chunks, self._first)
                for span in _word_spans(chunk, *self._places[index])
            ]
        return self._spans

    @overload
    def __getitem__(self, index: int) -> Span: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Span]: ...
    def __getitem__(self, index: int | slice) -> Span | Sequence[Span]:
        return self._all()[index]

    def __len__(self) -> int:
        return len(self._all())

    def __iter__(self) -> Iterator[Span]:
        return iter(self._all())

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, Sequence) and self._all() == list(other)

    def __repr__(self) -> str:
        return repr(self._all())


def _word_spans(chunk: Chunk, offset: int, written: str) -> Iterator[Span]:
    start = 0
    for token, size in chunk.tokens():
        if written == chunk.text:
            end = start + len(token)
        else:
            start, end = _find(token, written, start)
        yield from [(offset + start, offset + end)] * size
        start = end


def _find(token: str, written: str, start: int) -> Span:
    """Normal form changes lengths, but not the number of visible decomposed characters."""
    while start < len(written) and not is_visible(written[start]):
        start += 1
    end, missing = start, sum(map(_weight, token))
    while missing > 0 and end < len(written):
        missing -= _weight(written[end])
        end += 1
    return start, end


def _weight(character: str) -> int:
    return len(normalize("NFD", normal_form(character))) if is_visible(character) else 0
