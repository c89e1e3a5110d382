"""The commonest forms, described ahead of time. It changes no result, only the speed.

Forms that inflect alike share a class, which gives each lemma as an edit of the form.
"""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, overload

import numpy as np

from flexao.lexicon import fingerprint
from flexao.neural.ragged import ranges, starts_of
from flexao.neural.word_types import WordTypes
from flexao.words import Features, Reading

KEY_BYTES = 16
_FILE = "forms.npz"


def key_of(form: str) -> bytes:
    return form.lower().encode("latin-1", "replace")


class FormTable:
    """Each key has two entries: its lower-case form's, then its capitalised form's."""

    def __init__(self, arrays: dict[str, np.ndarray], names: dict[str, Any]) -> None:
        self._arrays, self._names = arrays, names
        self._keys = arrays["keys"]
        self._class_starts = starts_of(arrays["class_sizes"].astype(np.intp))
        self.tags: list[Any] = [(upos, Features(f), *rest) for upos, f, *rest in names["tags"]]
        self.edits = names["edits"]
        self.row_templates = arrays["row_templates"].data
        self.template_tags = arrays["template_tags"].data
        self.template_edits = arrays["template_edits"].data

    @classmethod
    def load(cls, folder: Path, even_stale: bool = False) -> "FormTable | None":
        """None if there is no table, or if the lexicon has changed since it was made."""
        if not (folder / _FILE).exists():
            return None
        with np.load(folder / _FILE, allow_pickle=False) as stored:
            names = json.loads(stored["names"].tobytes())
            if names["lexicon"] != fingerprint() and not even_stale:
                return None
            return cls({name: stored[name] for name in stored.files if name != "names"}, names)

    def save(self, folder: Path) -> None:
        names = np.frombuffer(json.dumps(self._names, ensure_ascii=False).encode(), np.uint8)
        arrays: dict[str, Any] = {"names": names, **self._arrays}
        np.savez(folder / _FILE, **arrays)

    def forms(self) -> list[str]:
        return [key.decode("latin-1") for key in self._keys.tolist()]

    def find(self, forms: Sequence[str]) -> np.ndarray:
        """The entry of each form, or -1."""
        keys = np.array([key_of(form) for form in forms], f"S{KEY_BYTES}")
        places = np.searchsorted(self._keys, keys).clip(max=len(self._keys) - 1)
        # Keys are cut short and folded, so only the spelling itself confirms a match.
        stored = [key.decode("latin-1") for key in self._keys[places].tolist()]
        casings = [
            0 if form == key else 1 if form == key.capitalize() else -1
            for form, key in zip(forms, stored, strict=True)
        ]
        casing = np.array(casings, np.intp)
        return np.where(casing < 0, -1, 2 * places + casing)

    def types(self, forms: Sequence[str], entries: np.ndarray) -> WordTypes:
        arrays = self._arrays
        classes = arrays["classes"][entries]
        starts, sizes = self._class_starts[classes], arrays["class_sizes"][classes].astype(np.intp)
        rows = ranges(starts, sizes)
        bags = arrays["bag_features"][arrays["bags"][entries]]
        spans = zip(forms, starts.tolist(), sizes.tolist(), strict=True)
        return WordTypes(
            np.column_stack([arrays["verbs"][entries], bags]),
            sizes,
            arrays["template_columns"].take(arrays["row_templates"][rows], axis=0),
            arrays["row_bias"][rows],
            [_Readings(self, form, start, size) for form, start, size in spans],
        )


class _Readings(Sequence[Reading]):
    """Builds only the readings that are asked for."""

    __slots__ = ("_form", "_size", "_start", "_table")

    def __init__(self, table: FormTable, form: str, start: int, size: int) -> None:
        self._table, self._form, self._start, self._size = table, form, start, size

    def __len__(self) -> int:
        return self._size

    @overload
    def __getitem__(self, index: int) -> Reading: ...
    @overload
    def __getitem__(self, index: slice) -> list[Reading]: ...
    def __getitem__(self, index: int | slice) -> Reading | list[Reading]:
        if isinstance(index, slice):
            return list(self)[index]
        if not 0 <= index < self._size:
            raise IndexError(index)
        table = self._table
        template = table.row_templates[self._start + index]
        lower, cut, ending = table.edits[table.template_edits[template]]
        form = self._form.lower() if lower else self._form
        return Reading(form[: len(form) - cut] + ending, *table.tags[table.template_tags[template]])
