"""Building the table of common forms."""

from collections.abc import Hashable, Sequence
from os.path import commonprefix
from typing import TypeVar

import numpy as np

from flexao.errors import require_extra
from flexao.lexicon import fingerprint
from flexao.neural.description import Describer
from flexao.neural.form_table import KEY_BYTES, FormTable, key_of
from flexao.neural.pack import Pack
from flexao.neural.ragged import padded
from flexao.neural.word_types import describe_types
from flexao.words import Sentence

_Value = TypeVar("_Value", bound=Hashable)
_CHUNK = 2000


def common_forms(count: int, train: Sequence[Sentence]) -> list[str]:
    """In lower case: the training corpus's forms, then the language's commonest."""
    require_extra("train", "precomputing forms", "wordfreq")
    from wordfreq import iter_wordlist

    forms = dict.fromkeys(form.lower() for sentence in train for form in sentence.forms)
    forms.update(dict.fromkeys(map(str, range(2100))))
    forms.update(dict.fromkeys(form for form in iter_wordlist("pt") if form.isalpha()))
    fitting = (f for f in forms if len(f) <= KEY_BYTES and key_of(f).decode("latin-1") == f)
    return [form for form in fitting if "\0" not in form][:count]


def _number(known: dict[_Value, int], value: _Value) -> int:
    return known.setdefault(value, len(known))


def _edit(form: str, lemma: str) -> tuple[bool, int, str]:
    """Whether to lower the form's case, how much to cut from its end, and what to add."""
    lower = form != lemma and lemma.islower()
    form = form.lower() if lower else form
    shared = len(commonprefix([form, lemma]))
    return lower, len(form) - shared, lemma[shared:]


def _compact(values: Sequence[int] | np.ndarray) -> np.ndarray:
    array = np.asarray(values)
    return array.astype(np.min_scalar_type(array.max()))


def build_form_table(forms: list[str], describer: Describer, pack: Pack) -> FormTable:
    forms = sorted(forms, key=key_of)
    spellings = [spelling for form in forms for spelling in (form, form.capitalize())]
    tags: dict[tuple, int] = {}
    edits: dict[tuple, int] = {}
    templates: dict[tuple, int] = {}
    classes: dict[tuple, int] = {}
    bags: dict[tuple, int] = {}
    by_entry = []
    for start in range(0, len(spellings), _CHUNK):
        some = spellings[start : start + _CHUNK]
        types = describe_types(some, describer, pack.vocabulary, pack.priors)
        candidates = zip(map(tuple, types.columns.tolist()), types.bias.tolist(), strict=True)
        for form, (verb, *bag), readings in zip(
            some, types.lexical.tolist(), types.readings, strict=True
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
        "keys": np.array([key_of(form) for form in forms], f"S{KEY_BYTES}"),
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
