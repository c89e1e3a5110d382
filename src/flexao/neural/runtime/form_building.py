"""Choosing the forms of a `FormTable`, and packing what the lexicon and the model say of them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import chain
from os.path import commonprefix
from typing import TypeVar
from zlib import crc32

import numpy as np

from flexao.errors import require_extra
from flexao.neural.ragged import padded
from flexao.neural.runtime.form_table import (
    ANY_NUMBER,
    CASINGS,
    KEY_BYTES,
    FormTable,
    encoded,
    key_of,
    stamp,
)
from flexao.neural.vocabulary import NumberedTypes
from flexao.words import Reading, Sentence

_CHUNK, _KEYS_A_BUCKET = 2000, 4
_FEATURES = {
    "word": slice(3),
    "suffixes": slice(3, 8),
    "stem": slice(8, 10),
    "rest": slice(10, None),
}
"""Runs of features that vary together, so that each run takes few values."""
_Value = TypeVar("_Value", bound=Hashable)
_SMALL_NUMBERS, _THEIR_FREQUENCY = range(2100), 1e-5
_IN_CAPITALS, _SHOUTED = {2: 0.5, 3: 0.5, 4: 0.03}, 0.001
"""A guess, by length, at how often a word is all capitals: wordfreq folds case."""
_RAREST = 1e-8
_TEXT_WEIGHT = 0.1
"""Beside wordfreq, which has counted far more; but it knows nothing of acronyms."""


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
            shares[key_of(word.upper())] += share
    shares.update(dict.fromkeys(map(str, _SMALL_NUMBERS), _THEIR_FREQUENCY))
    shares[ANY_NUMBER] = 1
    counts = Counter(chain.from_iterable(sentence.forms for sentence in sentences))
    total = counts.total()
    for form, times in counts.items():
        # Most of what is met once is never met again. People's addresses stay out of a model.
        if times > 1 and "@" not in form:
            weight = 1 if form.isupper() else _TEXT_WEIGHT
            for key in dict.fromkeys([form.lower(), key_of(form)]):
                shares[key] += weight * (times - 1) / total
    ranked = sorted(shares, key=shares.__getitem__, reverse=True)
    return list(filter(encoded, ranked))[:count]


def _number(known: dict[_Value, int], value: _Value) -> int:
    return known.setdefault(value, len(known))


def _edit(form: str, lemma: str) -> tuple[str, int, int]:
    """What to add to the form, once it has one of `CASINGS` and so much is cut from its end."""
    casing = 0 if form == lemma else 1 if lemma.islower() else 2 * form.isupper()
    form = CASINGS[casing](form)
    shared = len(commonprefix([form, lemma]))
    return lemma[shared:], casing, len(form) - shared


def _compact(values: Sequence[object] | np.ndarray) -> np.ndarray:
    array = np.asarray(values)
    return array.astype(np.min_scalar_type(array.max(initial=0)))


def _by_key(name: str, by_entry: np.ndarray) -> dict[str, np.ndarray]:
    pairs = _compact(by_entry).reshape(len(by_entry) // 2, 2, by_entry.shape[1])
    values, numbers = np.unique(pairs, axis=0, return_inverse=True)
    return {name: _compact(numbers.ravel()), f"{name}_values": values}


def build_form_table(forms: list[str], look_up: Callable[[list[str]], NumberedTypes]) -> FormTable:
    count, forms = len(forms) // _KEYS_A_BUCKET + 1, list(filter(encoded, forms))
    buckets = [crc32(encoded(form)) % count for form in forms]
    forms = [form for _, form in sorted(zip(buckets, forms, strict=True))]
    spellings = [
        spelling
        for form in forms
        for spelling in (form, form.capitalize() if form == form.lower() else form)
    ]
    tags: dict[tuple, int] = {}
    endings: dict[str, int] = {}
    templates: dict[tuple, int] = {}
    classes: dict[tuple, int] = {}
    features, entry_classes = [], []
    for start in range(0, len(spellings), _CHUNK):
        some = spellings[start : start + _CHUNK]
        types = look_up(some)
        features += types.features.tolist()
        scoring = zip(map(tuple, types.columns.tolist()), types.bias.tolist(), strict=True)
        for form, readings in zip(some, types.readings, strict=True):
            edits = {lemma: _edit(form, lemma) for lemma in {each.lemma for each in readings}}
            rows = []
            for reading, scored in zip(readings, scoring, strict=False):
                ending, casing, cut = edits[reading.lemma]
                parts = _number(tags, reading[1:]), _number(endings, ending), casing, cut
                rows.append(_number(templates, (parts, *scored)))
            entry_classes.append([_number(classes, tuple(rows))])
    labels: list[dict[Hashable, int]] = [{} for _ in Reading._fields[1:]]
    all_parts, columns, bias = zip(*templates, strict=True)
    arrays = {
        "keys": np.array(list(map(encoded, forms)), f"S{KEY_BYTES}"),
        "bucket_bounds": _compact(np.append(0, np.bincount(buckets, minlength=count).cumsum())),
        **_by_key("classes", np.array(entry_classes)),
        "class_sizes": _compact(list(map(len, classes))),
        "row_templates": _compact(list(chain.from_iterable(classes))),
        "tags": _compact([list(map(_number, labels, tag)) for tag in tags]),
        "template_parts": _compact(all_parts),
        "template_columns": np.array(columns, np.uint16),
        "template_bias": np.array(bias, np.float32),
    }
    matrix = padded(features)
    for name, run in _FEATURES.items():
        arrays |= _by_key(name, matrix[:, run])
    names = {"labels": list(map(list, labels)), "endings": list(endings)}
    return FormTable(arrays, {"lexicon": stamp(), "features": list(_FEATURES), **names})
