"""What a writer makes of a reading, worked out once."""

from collections.abc import Callable
from typing import TypeVar

from flexao.words import Reading

_MOST_READINGS = 1 << 16
_LONGEST_LEMMA = 60
_T = TypeVar("_T")


class _Cache(dict[Reading, _T]):
    def __init__(self, render: Callable[[Reading], _T]) -> None:
        self._render = render

    def __missing__(self, reading: Reading) -> _T:
        rendered = self._render(reading)
        if len(self) >= _MOST_READINGS:
            self.clear()
        if len(reading.lemma) <= _LONGEST_LEMMA:
            self[reading] = rendered
        return rendered


def per_reading(render: Callable[[Reading], _T]) -> Callable[[Reading], _T]:
    """Quicker than `lru_cache`, and bounded in bytes as well as in entries."""
    return _Cache(render).__getitem__
