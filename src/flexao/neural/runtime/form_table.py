"""The commonest forms, looked up ahead of time. It changes no result, only the speed.

A look-up is a few gathers for a whole batch, since waiting for memory is most of what it costs.
"""

import json
import os
import struct
import sys
from collections.abc import Sequence
from operator import ne
from pathlib import Path
from typing import Any
from zipfile import ZipFile
from zlib import crc32

import numpy as np
from numpy.lib.format import read_array

from flexao.lexicon import fingerprint
from flexao.neural.ragged import objects, ranges, starts_of
from flexao.neural.vocabulary import NumberedTypes
from flexao.words import Features, Reading

CASINGS = (str, str.lower, str.capitalize)
ANY_NUMBER = "9876,54321"
"""Its entry serves for all the numbers that the lexicon knows nothing particular about."""
_FILE, _LAYOUT = "forms.npz", 2
KEY_BYTES = 16


def key_of(form: str) -> str:
    """`casa` stands for `Casa` too; `ONU` and `iPhone` are keys of their own."""
    lower = form.lower()
    return lower if lower.capitalize() == form else form


def encoded(key: str) -> bytes:
    """Empty if it is too long to be stored."""
    whole = key.encode("utf-8", "surrogatepass")
    return whole if len(whole) <= KEY_BYTES and "\0" not in key else b""


def stamp() -> str:
    """Of all that makes a table stale."""
    return f"{fingerprint()} {_LAYOUT}"


def _read(folder: Path) -> tuple[dict[str, np.ndarray], dict[str, Any]]:
    """What `np.savez` wrote. `np.load` would copy it twice, and repeat the manifest's checksum."""
    arrays = {}
    with (folder / _FILE).open("rb") as file:
        for member in ZipFile(file).infolist():
            # A member's header ends with the sizes of its name and its extra field, which follow.
            file.seek(member.header_offset + 26)
            file.seek(sum(struct.unpack("<HH", file.read(4))), os.SEEK_CUR)
            arrays[member.filename.removesuffix(".npy")] = read_array(file, allow_pickle=False)
    return arrays, json.loads(arrays.pop("names").tobytes())


def stored_forms(folder: Path) -> list[str]:
    """The keys of a checkpoint's table, stale or not."""
    if not (folder / _FILE).exists():
        return []
    arrays, _ = _read(folder)
    encoding = "utf-8" if "bucket_bounds" in arrays else "latin-1"  # The first layout.
    return [key.decode(encoding, "surrogatepass") for key in arrays["keys"].tolist()]


class FormTable:
    """Each key has two entries: its own, then its capitalised form's if it is in lower case.

    What keys have in common is stored once: `NAME` has a number for each key, and `NAME_values`
    the two entries' values for each number. Forms that inflect alike share a class, which is a run
    of rows. Each row names a template: a tag, an edit from form to lemma, outputs and a bias.
    """

    def __init__(self, arrays: dict[str, np.ndarray], names: dict[str, Any]) -> None:
        self._arrays, self._names = arrays, names
        self._class_starts = starts_of(arrays["class_sizes"].astype(np.intp))
        # Tags share their strings, which then stay in the processor's cache.
        upos, feats, *rest = names["labels"]
        labels: list[list[Any]] = [[*map(sys.intern, upos)], [*map(Features, feats)], *rest]
        fields = [objects(own)[ids] for own, ids in zip(labels, arrays["tags"].T, strict=True)]
        self._tags = objects(list(zip(*fields, strict=True)))
        self._endings = objects(names["endings"])

    @classmethod
    def load(cls, folder: Path) -> "FormTable | None":
        """None if there is no table, or if it is stale."""
        if not (folder / _FILE).exists():
            return None
        arrays, names = _read(folder)
        return cls(arrays, names) if names["lexicon"] == stamp() else None

    def save(self, folder: Path) -> None:
        names = np.frombuffer(json.dumps(self._names, ensure_ascii=False).encode(), np.uint8)
        arrays: dict[str, Any] = {"names": names, **self._arrays}
        np.savez(folder / _FILE, **arrays)

    def find(self, forms: Sequence[str]) -> np.ndarray:
        """The entry of each form, or -1."""
        keys, bounds = list(map(key_of, forms)), self._arrays["bucket_bounds"]
        wanted = list(map(encoded, keys))
        buckets = np.fromiter(map(crc32, wanted), np.int64, len(keys)) % (len(bounds) - 1)
        starts = bounds[buckets].astype(np.intp)
        sizes = bounds[buckets + 1] - starts
        places, asking = ranges(starts, sizes), np.arange(len(keys)).repeat(sizes)
        found = self._arrays["keys"][places] == np.array(wanted, f"S{KEY_BYTES}")[asking]
        entries = np.full(len(keys), -1)
        entries[asking[found]] = 2 * places[found]
        return entries + (entries >= 0) * np.fromiter(map(ne, keys, forms), bool, len(keys))

    def all_readings(self, form: str) -> tuple[Reading, ...]:
        """Empty if it has no entry. For a single form, this is far quicker than `find`."""
        arrays, key = self._arrays, key_of(form)
        wanted, bounds = encoded(key), arrays["bucket_bounds"]
        start, end = bounds[crc32(wanted) % (len(bounds) - 1) :][:2].tolist()
        if wanted not in (bucket := arrays["keys"][start:end].tolist()):
            return ()
        number = arrays["classes"][start + bucket.index(wanted)]
        own = arrays["classes_values"].item(number, int(key != form), 0)
        templates = arrays["row_templates"][self._class_starts[own] :][: arrays["class_sizes"][own]]
        return tuple(self.readings([form] * len(templates), templates))

    def _values(self, name: str, entries: np.ndarray) -> np.ndarray:
        return self._arrays[f"{name}_values"][self._arrays[name][entries >> 1], entries & 1]

    def types(self, entries: np.ndarray) -> NumberedTypes:
        """Their `readings` are left for `readings` to make, from their `templates`."""
        arrays, classes = self._arrays, self._values("classes", entries)[:, 0]
        sizes = arrays["class_sizes"][classes].astype(np.intp)
        templates = arrays["row_templates"][ranges(self._class_starts[classes], sizes)]
        parts = [self._values(name, entries) for name in self._names["features"]]
        features = np.hstack(parts, dtype=np.int32)
        columns = arrays["template_columns"].take(templates, axis=0)
        bias = arrays["template_bias"][templates]
        return NumberedTypes(features, sizes, columns, bias, templates=templates)

    def readings(self, forms: Sequence[str], templates: np.ndarray) -> list[Reading]:
        """One for each form and template."""
        tags, endings, casings, cuts = self._arrays["template_parts"].take(templates, axis=0).T
        parts = self._tags[tags], self._endings[endings], casings, cuts
        # Three times as fast as the constructor.
        return [
            tuple.__new__(Reading, (CASINGS[casing](form)[: -cut or None] + ending,) + tag)
            for form, tag, ending, casing, cut in zip(
                forms, *[part.tolist() for part in parts], strict=True
            )
        ]
