"""The commonest forms, looked up ahead of time. It changes no result, only the speed.

Forms that inflect alike share a class, which gives each lemma as an edit of the form.
"""

import json
import os
import struct
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import chain, compress
from operator import eq, ne
from os.path import commonprefix
from pathlib import Path
from typing import Any, TypeVar, overload
from zipfile import ZipFile

import numpy as np
from numpy.lib.format import read_array

from flexao.errors import require_extra
from flexao.lexicon import Lexicon, fingerprint
from flexao.neural.ragged import padded, ranges, starts_of
from flexao.neural.vocabulary import NumberedTypes
from flexao.words import Features, Reading, Sentence

_KEY_BYTES = 16
_CHUNK = 2000
_Value = TypeVar("_Value", bound=Hashable)
_FILE = "forms.npz"
_CASINGS = (str, str.lower, str.capitalize)
ANY_NUMBER = "9876,54321"
"""Its entry serves for all the numbers that the lexicon knows nothing particular about."""
_SMALL_NUMBERS, _THEIR_FREQUENCY = range(2100), 1e-5
_IN_CAPITALS, _SHOUTED = {2: 0.5, 3: 0.5, 4: 0.03}, 0.001
"""A guess, by length, at how often a word is all capitals: wordfreq folds case."""
_RAREST = 1e-8
_TEXT_WEIGHT = 0.1
"""Beside wordfreq, which has counted far more; but it knows nothing of acronyms."""


def _key_of(form: str) -> str:
    """`casa` stands for `Casa` too; `ONU` and `iPhone` are keys of their own."""
    lower = form.lower()
    return lower if lower.capitalize() == form else form


def _encoded(keys: Iterable[str]) -> np.ndarray:
    return np.array([key.encode("latin-1", "replace") for key in keys], f"S{_KEY_BYTES}")


def _decoded(keys: np.ndarray) -> list[str]:
    return [key.decode("latin-1") for key in keys.tolist()]


def _read_arrays(path: Path) -> Iterator[tuple[str, np.ndarray]]:
    """What `np.savez` wrote. `np.load` would copy it twice, and repeat the manifest's checksum."""
    with path.open("rb") as file:
        for member in ZipFile(file).infolist():
            # A member's header ends with the sizes of its name and its extra field, which follow.
            file.seek(member.header_offset + 26)
            file.seek(sum(struct.unpack("<HH", file.read(4))), os.SEEK_CUR)
            yield member.filename.removesuffix(".npy"), read_array(file, allow_pickle=False)


class FormTable:
    """Each key has two entries: its own, then its capitalised form's if it is in lower case."""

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
        arrays = dict(_read_arrays(folder / _FILE))
        names = json.loads(arrays.pop("names").tobytes())
        return cls(arrays, names) if even_stale or names["lexicon"] == fingerprint() else None

    def save(self, folder: Path) -> None:
        names = np.frombuffer(json.dumps(self._names, ensure_ascii=False).encode(), np.uint8)
        arrays: dict[str, Any] = {"names": names, **self._arrays}
        np.savez(folder / _FILE, **arrays)

    def forms(self) -> list[str]:
        return _decoded(self._keys)

    def find(self, forms: Sequence[str]) -> np.ndarray:
        """The entry of each form, or -1."""
        keys = list(map(_key_of, forms))
        places = np.searchsorted(self._keys, _encoded(keys)).clip(max=len(self._keys) - 1)
        # Encoding may cut a key short or replace a letter, so only its spelling confirms a match.
        found = np.fromiter(map(eq, keys, _decoded(self._keys[places])), bool, len(keys))
        return np.where(found, 2 * places + np.fromiter(map(ne, keys, forms), bool, len(keys)), -1)

    def entries(self, forms: Sequence[str], lexicon: Lexicon) -> np.ndarray:
        """As `find`, but one entry stands in for most numbers that have none."""
        entries = self.find(forms)
        missing = np.flatnonzero(entries < 0).tolist()
        numbers = [index for index in missing if lexicon.is_plain_number(forms[index])]
        if numbers and lexicon.is_plain_number(ANY_NUMBER):
            entries[numbers] = self.find([ANY_NUMBER])
        return entries

    def types(self, forms: Sequence[str], entries: np.ndarray) -> NumberedTypes:
        arrays = self._arrays
        classes = arrays["classes"][entries]
        starts, sizes = self._class_starts[classes], arrays["class_sizes"][classes].astype(np.intp)
        rows = ranges(starts, sizes)
        bags = arrays["bag_features"][arrays["bags"][entries]]
        spans = zip(forms, starts.tolist(), sizes.tolist(), strict=True)
        return NumberedTypes(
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
        casing, cut, ending = table.edits[table.template_edits[template]]
        form = _CASINGS[casing](self._form) if casing else self._form
        return Reading(form[: len(form) - cut] + ending, *table.tags[table.template_tags[template]])


def common_forms(count: int, sentences: Iterable[Sentence]) -> list[str]:
    """The keys of the forms that are commonest in the language and in these sentences.

    wordfreq's list is broad. The sentences add what it lacks: capitals, numbers and compounds.
    """
    require_extra("train", "precomputing forms", "wordfreq")
    from wordfreq import get_frequency_dict

    listed = get_frequency_dict("pt")
    shares = defaultdict[str, float](float)
    for word in filter(str.isalpha, listed):
        shares[word] = listed[word]
        if (share := listed[word] * _IN_CAPITALS.get(len(word), _SHOUTED)) > _RAREST:
            shares[_key_of(word.upper())] += share
    shares.update(dict.fromkeys(map(str, _SMALL_NUMBERS), _THEIR_FREQUENCY))
    shares[ANY_NUMBER] = 1
    counts = Counter(chain.from_iterable(sentence.forms for sentence in sentences))
    total = counts.total()
    for form, times in counts.items():
        # Most of what is met once is never met again. People's addresses stay out of a model.
        if times > 1 and "@" not in form:
            weight = 1 if form.isupper() else _TEXT_WEIGHT
            for key in dict.fromkeys([form.lower(), _key_of(form)]):
                shares[key] += weight * (times - 1) / total
    ranked = sorted(shares, key=shares.__getitem__, reverse=True)
    stored = _decoded(_encoded(ranked))
    return list(compress(ranked, map(eq, ranked, stored)))[:count]


def _number(known: dict[_Value, int], value: _Value) -> int:
    return known.setdefault(value, len(known))


def _edit(form: str, lemma: str) -> tuple[int, int, str]:
    """Which of `_CASINGS` to give the form, how much to cut from its end, and what to add."""
    casing = 0 if form == lemma else 1 if lemma.islower() else 2 * form.isupper()
    form = _CASINGS[casing](form)
    shared = len(commonprefix([form, lemma]))
    return casing, len(form) - shared, lemma[shared:]


def _compact(values: Sequence[int] | np.ndarray) -> np.ndarray:
    array = np.asarray(values)
    return array.astype(np.min_scalar_type(array.max()))


def build_form_table(forms: list[str], look_up: Callable[[list[str]], NumberedTypes]) -> FormTable:
    forms = sorted(forms)
    spellings = [
        spelling
        for form in forms
        for spelling in (form, form.capitalize() if form == form.lower() else form)
    ]
    tags: dict[tuple, int] = {}
    edits: dict[tuple, int] = {}
    templates: dict[tuple, int] = {}
    classes: dict[tuple, int] = {}
    bags: dict[tuple, int] = {}
    by_entry = []
    for start in range(0, len(spellings), _CHUNK):
        some = spellings[start : start + _CHUNK]
        types = look_up(some)
        candidates = zip(map(tuple, types.columns.tolist()), types.bias.tolist(), strict=True)
        for form, (verb, *bag), readings in zip(
            some, types.features.tolist(), types.readings, strict=True
        ):
            edit = {
                lemma: _number(edits, _edit(form, lemma))
                for lemma in dict.fromkeys(r.lemma for r in readings)
            }
            rows = tuple(
                (
                    _number(templates, (_number(tags, reading[1:]), edit[reading.lemma], columns)),
                    bias,
                )
                for reading, (columns, bias) in zip(readings, candidates, strict=False)
            )
            by_entry.append((verb, _number(bags, tuple(filter(None, bag))), _number(classes, rows)))
    columns = np.array(by_entry).T
    arrays = {
        "keys": _encoded(forms),
        "verbs": _compact(columns[0]),
        "bags": _compact(columns[1]),
        "classes": _compact(columns[2]),
        "bag_features": _compact(padded(list(bags))),
        "class_sizes": _compact([len(rows) for rows in classes]),
        "row_templates": _compact([template for rows in classes for template, _ in rows]),
        "row_bias": np.array([bias for rows in classes for _, bias in rows], np.float32),
        "template_tags": _compact([template[0] for template in templates]),
        "template_edits": _compact([template[1] for template in templates]),
        "template_columns": np.array([template[2] for template in templates], np.uint16),
    }
    return FormTable(arrays, {"lexicon": fingerprint(), "tags": list(tags), "edits": list(edits)})
