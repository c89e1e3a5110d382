"""Whether a line was ended on purpose, or only wrapped, judged by the lines around it."""

from itertools import pairwise, takewhile

from flexao.segmenter.tables import LISTS

REACH = 800
"""How many characters to either side of a line end are looked at."""
_LINES = 4
_WIDEST_WRAP = 200
# Text wrapped in a proportional font has lines of unequal length.
_FULL = 0.72
_FINAL = (".", "?", "!", "…", ":", "»", '"', "”")
_BINDING = LISTS["binding"]


def is_deliberate(text: str, position: int) -> bool:
    """Is the line end at `position` the writer's own?"""
    above = _lines(text[max(0, position - REACH) : position].split("\n")[::-1])[::-1]
    below = _lines(text[position + 1 : position + REACH].split("\n"))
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
