"""Overlapping windows, for sentences longer than a transformer reads at once."""

from collections.abc import Iterator
from typing import NamedTuple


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
