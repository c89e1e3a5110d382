"""Word types that were met lately, so that each is looked up and embedded once."""

import threading
from collections.abc import Callable, Sequence
from itertools import chain, repeat
from typing import NamedTuple

import numpy as np

from flexao.neural.features import spelling_features
from flexao.neural.mask import Key, form_of
from flexao.neural.ragged import ranges, starts_of
from flexao.neural.vocabulary import NumberedTypes, Vocabulary
from flexao.words import Reading

_CAPACITY = 50_000
_CANDIDATES_PER_TYPE = 24
_RANK_BITS = 16

LookUp = Callable[[list[Key]], list[tuple[list[Key], NumberedTypes]]]
"""Looks up the keys in one group or several, in any order."""


class ReadingTable(dict[int, Reading]):
    """The readings of each cached type. The dict itself remembers those that were chosen."""

    def __init__(self) -> None:
        self.by_slot: list[Sequence[Reading]] = []

    def __missing__(self, code: int) -> Reading:
        reading = self[code] = self.by_slot[code >> _RANK_BITS][code & ((1 << _RANK_BITS) - 1)]
        return reading

    def pick(self, slots: np.ndarray, ranks: np.ndarray) -> list[Reading]:
        return list(map(self.__getitem__, (slots << _RANK_BITS | ranks).tolist()))


class Words(NamedTuple):
    """Running words, with their candidates end to end."""

    vectors: np.ndarray
    sizes: np.ndarray
    columns: np.ndarray
    bias: np.ndarray
    slots: np.ndarray
    book: ReadingTable


def _stored(array: np.ndarray, start: int, rows: np.ndarray, room: int) -> np.ndarray:
    """`array` with `rows` from `start` on, moved to a larger one if they do not fit."""
    end = start + len(rows)
    if end > len(array):
        larger = np.empty((max(room, 2 * end), *rows.shape[1:]), rows.dtype)
        if start:
            larger[:start] = array[:start]
        array = larger
    array[start:end] = rows
    return array


class TypeCache:
    """Bounded: once full it starts afresh, and common words are back within a batch or two."""

    def __init__(
        self, look_up: LookUp, embed: Callable[[np.ndarray], np.ndarray], vocabulary: Vocabulary
    ) -> None:
        self._look_up, self._embed, self._vocabulary = look_up, embed, vocabulary
        self._lock = threading.Lock()
        self._vectors = self._firsts = self._sizes = self._bias = np.empty(0)
        self._columns = np.empty((0, len(vocabulary.heads)))
        self._clear()

    def _clear(self) -> None:
        self._slots: dict[Key, int] = {}
        self._book, self._candidates = ReadingTable(), 0

    def words(self, keys: Sequence[Key]) -> Words:
        with self._lock:
            if len(self._slots) > _CAPACITY or self._candidates > _CAPACITY * _CANDIDATES_PER_TYPE:
                self._clear()
            slots = np.fromiter(map(self._slots.get, keys, repeat(-1)), np.intp, len(keys))
            if new := [keys[index] for index in np.flatnonzero(slots < 0).tolist()]:
                for group, types in self._look_up(list(dict.fromkeys(new))):
                    self._add(group, types)
                slots[slots < 0] = [self._slots[key] for key in new]
            sizes = self._sizes[slots]
            rows = ranges(self._firsts[slots], sizes)
            vectors, columns = self._vectors.take(slots, axis=0), self._columns.take(rows, axis=0)
            return Words(vectors, sizes, columns, self._bias[rows], slots, self._book)

    def _add(self, keys: list[Key], types: NumberedTypes) -> None:
        names = chain.from_iterable(map(spelling_features, map(form_of, keys)))
        spelling = np.array(self._vocabulary.feature_ids(names), np.int32).reshape(len(keys), -1)
        vectors = self._embed(np.hstack([spelling, types.features], dtype=np.int32))
        slot, row = len(self._book.by_slot), self._candidates
        # Untouched pages cost no memory, so room is reserved once.
        room, row_room = 2 * _CAPACITY, 2 * _CAPACITY * _CANDIDATES_PER_TYPE
        self._vectors = _stored(self._vectors, slot, vectors, room)
        self._firsts = _stored(self._firsts, slot, row + starts_of(types.sizes), room)
        self._sizes = _stored(self._sizes, slot, types.sizes, room)
        self._columns = _stored(self._columns, row, types.columns, row_room)
        self._bias = _stored(self._bias, row, types.bias, row_room)
        self._candidates += len(types.bias)
        self._book.by_slot += types.readings
        self._slots.update(zip(keys, range(slot, slot + len(keys)), strict=True))
