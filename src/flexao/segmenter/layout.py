"""Paragraphs, their lines, and whether a line was ended on purpose or only wrapped."""

from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, takewhile

from flexao.segmenter.chunks import Chunk, Chunks
from flexao.segmenter.spans import Places
from flexao.segmenter.tables import LISTS

_NEAR = 1000
_AROUND = 800
REACH = _NEAR + _AROUND
"""How many characters to either side of a place can bear on it."""
_LINES = 4
_USUAL_WRAP, _WIDEST_WRAP = 80, 200
# Text wrapped in a proportional font has lines of unequal length.
_FULL = 0.72
_FINAL = (".", "?", "!", "…", ":", "»", '"', "”")
_BINDING = LISTS["binding"]


@dataclass(slots=True)
class Paragraph:
    chunks: list[Chunk]
    first: int = 0
    """How many chunks of the block come before these."""
    firsts: list[int] = field(default_factory=list)
    """The index of each line's first chunk."""
    edges: list[int] = field(default_factory=list)
    """The position just before each line, and that of the last one's end."""

    def line_around(self, index: int) -> tuple[int, int, int]:
        """The edges of a chunk's line, and the index of the first chunk after that line."""
        line = bisect(self.firsts, index)
        following = self.firsts[line] if line < len(self.firsts) else len(self.chunks)
        return self.edges[line - 1], self.edges[line], following


def paragraphs(text: str, position: int, known: Chunks) -> Iterator[Paragraph]:
    """`position` is that of `text` in its block."""
    paragraph = Paragraph([])
    for line in (*text.split("\n"), ""):
        if found := known.look_up(line.split()):
            paragraph.firsts.append(len(paragraph.chunks))
            paragraph.edges.append(position - 1)
            paragraph.chunks += found
        elif paragraph.chunks:
            paragraph.edges.append(position - 1)
            yield paragraph
            paragraph = Paragraph([], paragraph.first + len(paragraph.chunks))
        position += len(line) + 1


class Layout:
    """The lines of a block and of its margins. `places` counts from the start of the input."""

    def __init__(self, text: str, offset: int, places: Places) -> None:
        self._text, self._offset, self._places = text, offset, places
        self._deliberate: dict[int, bool] = {}
        self._last_found = -len(text)

    def is_deliberate(self, position: int) -> bool:
        """Is the line end at `position` the writer's own?"""
        if position not in self._deliberate:
            self._deliberate[position] = _is_deliberate(self._text, position)
        return self._deliberate[position]

    def shows_near(self, chunk: int) -> bool:
        """Is there, near this chunk, an edge of the input or a line ended on purpose?"""
        position = self._places[chunk][0] - self._offset
        return self.shows_throughout(position, position)

    def shows_throughout(self, start: int, end: int) -> bool:
        """Is one such edge or line end near every position from `start` to `end`?"""
        low, high = end - _NEAR, start + _NEAR
        if low < 0 or high > len(self._text) or low <= self._last_found < high:
            return True
        # The farthest is tried first, as it also answers the next few questions.
        while (high := self._text.rfind("\n", low, high)) >= 0:
            if self.is_deliberate(high):
                self._last_found = high
                return True
        return False


def _is_deliberate(text: str, position: int) -> bool:
    above = _lines(text[max(0, position - _AROUND) : position].split("\n")[::-1])[::-1]
    below = _lines(text[position + 1 : position + _AROUND].split("\n"))
    if not above or not below or len(above[-1]) > _WIDEST_WRAP:
        return True
    lines = above + below
    # A long address on a line of its own says nothing of the width.
    width = max((len(line) for line in lines if " " in line.lstrip()), default=0)
    others = list(pairwise(lines))
    if _stops_short(*others.pop(len(above) - 1), width):
        return True
    loose = sum(_stops_short(*pair, width) and not pair[0].endswith(_FINAL) for pair in others)
    if 2 * loose > len(others):
        return True
    # A list of headlines or items can look as even as a wrapped paragraph.
    alone = sum(_stands_alone(*pair) for pair in pairwise(lines))
    if alone > len(others) and not any(mark in line for line in lines for mark in ".?!"):
        return True
    # Narrow lines can all begin with capitals by chance, as in a list of names.
    return alone >= max(4, len(others) + (width <= _USUAL_WRAP))


def _lines(lines: list[str]) -> list[str]:
    return list(takewhile(bool, map(str.rstrip, lines[:_LINES])))


def _stops_short(line: str, following: str, width: int) -> bool:
    return len(line) + 1 + len(following.split(None, 1)[0]) < _FULL * width


def _stands_alone(line: str, following: str) -> bool:
    last = line.rsplit(None, 1)[-1]
    if last.startswith("http"):
        return True
    return not (following.lstrip()[0].islower() or last in _BINDING or last.endswith((",", "-")))
