"""Whether a line was ended on purpose, or only wrapped, judged by the lines around it."""

import re
from itertools import pairwise, takewhile

from flexao.segmenter.spans import Places
from flexao.segmenter.tables import LISTS

_NEAR = 1000
_AROUND = 800
REACH = _NEAR + _AROUND
"""How many characters to either side of a place can bear on it."""
_LINE_END = re.compile("\n")
_LINES = 4
_WIDEST_WRAP = 200
# Text wrapped in a proportional font has lines of unequal length.
_FULL = 0.72
_FINAL = (".", "?", "!", "…", ":", "»", '"', "”")
_BINDING = LISTS["binding"]


class Layout:
    """The lines of a block and of its margins. `places` counts from the start of the input."""

    def __init__(self, text: str, offset: int, places: Places) -> None:
        self._text, self._offset, self._places = text, offset, places
        self._deliberate: dict[int, bool] = {}

    def is_deliberate(self, position: int) -> bool:
        """Is the line end at `position` the writer's own?"""
        if position not in self._deliberate:
            self._deliberate[position] = _is_deliberate(self._text, position)
        return self._deliberate[position]

    def shows_near(self, chunk: int) -> bool:
        """Is there, near this chunk, an edge of the input or a line ended on purpose?"""
        position = self._places[chunk][0] - self._offset
        if position < _NEAR or position + _NEAR > len(self._text):
            return True
        ends = _LINE_END.finditer(self._text, position - _NEAR, position + _NEAR)
        return any(self.is_deliberate(end.start()) for end in ends)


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
    if not all(_stands_alone(*pair) for pair in pairwise(lines)):
        return False
    return len(others) > 2 or not any(mark in line for line in lines for mark in ".?!")


def _lines(lines: list[str]) -> list[str]:
    return list(takewhile(bool, map(str.rstrip, lines[:_LINES])))


def _stops_short(line: str, following: str, width: int) -> bool:
    return len(line) + 1 + len(following.split(None, 1)[0]) < _FULL * width


def _stands_alone(line: str, following: str) -> bool:
    last = line.rsplit(None, 1)[-1]
    return not (following.lstrip()[0].islower() or last in _BINDING or last.endswith((",", "-")))
