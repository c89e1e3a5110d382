"""Word types that were met lately, so that each is looked up and embedded once."""

import threading
from collections.abc import Callable, Sequence
from itertools import repeat
from typing import NamedTuple

import numpy as np

from flexao.neural.mask import Key, form_of
from flexao.neural.ragged import objects, ranges, starts_of
from flexao.neural.runtime.form_table import FormTable
from flexao.neural.runtime.type_source import TypeSource
from flexao.neural.vocabulary import NumberedTypes
from flexao.words import Reading

_CAPACITY = 50_000
_CANDIDATES_PER_TYPE = 24
_RECENT = 4096


def _stored(array: np.ndarray, start: int, rows: np.ndarray, room: int = 0) -> np.ndarray:
    """`array` with `rows` from `start` on, moved to a larger one if they do not fit."""
    end = start + len(rows)
    if end > len(array):
        larger = np.empty((max(room, 2 * end), *rows.shape[1:]), rows.dtype)
        if start:
            larger[:start] = array[:start]
        array = larger
    array[start:end] = rows
    return array


class Book:
    """The readings of the cached types. Each type has a slot, and each of its candidates a row.

    Few of a precomputed form's readings are ever chosen, so none is made until it is asked for.
    """

    def __init__(self, table: FormTable | None) -> None:
        self._table, self._lock = table, threading.Lock()
        self._forms = self._templates = self._places = self.firsts = self.sizes = np.empty(0)
        self._chosen = objects([None])
        """Those that were chosen so far. `_places` says where a row's is, or else 0."""
        self._listed: dict[int, Sequence[Reading]] = {}
        """By slot, those of the types that are not from the table."""
        self._recent: dict[int, Sequence[Reading]] = {}
        self.slots = self.rows = 0
        self._chosen_count = 1

    def add(self, keys: list[Key], types: NumberedTypes) -> None:
        slot, row, templates = self.slots, self.rows, np.full(len(types.bias), -1, np.int32)
        if types.templates is None:
            self._listed.update(enumerate(types.readings, slot))
        else:
            templates[:] = types.templates
        with self._lock:
            self._forms = _stored(self._forms, slot, objects(list(map(form_of, keys))))
            self.firsts = _stored(self.firsts, slot, row + starts_of(types.sizes))
            self.sizes = _stored(self.sizes, slot, types.sizes)
            self._templates = _stored(self._templates, row, templates)
            self._places = _stored(self._places, row, np.zeros_like(templates))
        self.slots, self.rows = slot + len(keys), row + len(templates)

    def readings(self, slot: int) -> Sequence[Reading]:
        if readings := self._listed.get(slot) or self._recent.get(slot):
            return readings
        assert self._table is not None
        templates = self._templates[self.firsts[slot] :][: self.sizes[slot]]
        if len(self._recent) > _RECENT:
            self._recent.clear()
        readings = self._table.readings([self._forms[slot]] * len(templates), templates)
        self._recent[slot] = readings
        return readings

    def pick(self, slots: np.ndarray, ranks: np.ndarray) -> list[Reading]:
        with self._lock:
            rows = self.firsts[slots] + ranks
            if len(new := np.flatnonzero(self._places[rows] == 0)):
                new = new[np.unique(rows[new], return_index=True)[1]]
                self._make(slots[new], ranks[new], rows[new])
            return self._chosen[self._places[rows]].tolist()

    def _make(self, slots: np.ndarray, ranks: np.ndarray, rows: np.ndarray) -> None:
        templates, count = self._templates[rows], self._chosen_count
        listed = templates < 0
        pairs = zip(slots[listed].tolist(), ranks[listed].tolist(), strict=True)
        made = [self._listed[slot][rank] for slot, rank in pairs]
        if self._table is not None:
            made += self._table.readings(self._forms[slots[~listed]].tolist(), templates[~listed])
        self._chosen = _stored(self._chosen, count, objects(made))
        self._chosen_count += len(made)
        self._places[np.append(rows[listed], rows[~listed])] = np.arange(count, self._chosen_count)


class Words(NamedTuple):
    """Running words, with their candidates end to end."""

    vectors: np.ndarray
    """By slot."""
    sizes: np.ndarray
    columns: np.ndarray
    bias: np.ndarray
    slots: np.ndarray
    book: Book


class TypeCache:
    """Bounded: once full it starts afresh, and common words are back within a batch or two."""

    def __init__(self, source: TypeSource, embed: Callable[[np.ndarray], np.ndarray]) -> None:
        self._source, self._embed = source, embed
        self._lock = threading.Lock()
        self._clear()

    def _clear(self) -> None:
        self._slots: dict[Key, int] = {}
        self._book = Book(self._source.table)
        # New arrays, since another thread may still be reading the vectors.
        self._vectors = self._columns = self._bias = np.empty(0)

    def words(self, keys: Sequence[Key]) -> Words:
        with self._lock:
            if self._book.slots > _CAPACITY or self._book.rows > _CAPACITY * _CANDIDATES_PER_TYPE:
                self._clear()
            slots = np.fromiter(map(self._slots.get, keys, repeat(-1)), np.intp, len(keys))
            if new := list(map(keys.__getitem__, np.flatnonzero(slots < 0).tolist())):
                for group, types in self._source.look_up(list(dict.fromkeys(new))):
                    self._add(group, types)
                slots[slots < 0] = list(map(self._slots.__getitem__, new))
            sizes = self._book.sizes[slots]
            rows = ranges(self._book.firsts[slots], sizes)
            columns = self._columns.take(rows, axis=0)
            return Words(self._vectors, sizes, columns, self._bias[rows], slots, self._book)

    def _add(self, keys: list[Key], types: NumberedTypes) -> None:
        slot, row = self._book.slots, self._book.rows
        # Untouched pages cost no memory, so room is reserved once.
        room, row_room = 2 * _CAPACITY, 2 * _CAPACITY * _CANDIDATES_PER_TYPE
        self._vectors = _stored(self._vectors, slot, self._embed(types.features), room)
        self._columns = _stored(self._columns, row, types.columns, row_room)
        self._bias = _stored(self._bias, row, types.bias, row_room)
        self._book.add(keys, types)
        self._slots.update(zip(keys, range(slot, slot + len(keys)), strict=True))
