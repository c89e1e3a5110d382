"""A teacher's probabilities over the admissible readings of raw text, as a file."""

import json
import zipfile
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from flexao.atomic import atomic_file
from flexao.errors import FlexaoError
from flexao.words import Features, Reading

_FORMAT = 1
Weighed = Sequence[tuple[Reading, float]]


def require_labels(path: Path) -> Path:
    if not path.is_file():
        raise FlexaoError("no such file of teacher's labels: `flexao distil` writes one", path)
    return path


@dataclass(frozen=True)
class SoftLabels:
    """Readings are named in full, so the labels outlive changes to the lexicon."""

    forms: list[str]
    readings: list[Reading]
    lengths: np.ndarray
    """Words of each sentence."""
    form_ids: np.ndarray
    sizes: np.ndarray
    """Labels of each word."""
    reading_ids: np.ndarray
    probabilities: np.ndarray

    @classmethod
    def collect(cls, sentences: Iterable[Sequence[tuple[str, Weighed]]]) -> "SoftLabels":
        forms: dict[str, int] = {}
        readings: dict[Reading, int] = {}
        lengths, form_ids, sizes, reading_ids = (array("i") for _ in range(4))
        probabilities = array("f")
        for sentence in sentences:
            lengths.append(len(sentence))
            for form, weighed in sentence:
                form_ids.append(forms.setdefault(form, len(forms)))
                sizes.append(len(weighed))
                reading_ids.extend(readings.setdefault(r, len(readings)) for r, _ in weighed)
                probabilities.extend(probability for _, probability in weighed)
        arrays = map(np.array, (lengths, form_ids, sizes, reading_ids, probabilities))
        return cls(list(forms), list(readings), *arrays)

    def sentences(self) -> Iterator[list[str]]:
        for ids in np.split(self.form_ids, np.cumsum(self.lengths)[:-1]):
            yield list(map(self.forms.__getitem__, ids.tolist()))

    def save(self, path: Path) -> None:
        names = json.dumps({"format": _FORMAT, "forms": self.forms, "readings": self.readings})
        arrays = {name: value for name, value in vars(self).items() if not isinstance(value, list)}
        with atomic_file(path) as draft, draft.open("wb") as stream:
            np.savez_compressed(stream, names=np.frombuffer(names.encode(), np.uint8), **arrays)

    @classmethod
    def load(cls, path: Path) -> "SoftLabels":
        try:
            with np.load(require_labels(path), allow_pickle=False) as stored:
                names = json.loads(stored["names"].tobytes())
                if names["format"] > _FORMAT:
                    raise FlexaoError("these labels are of a newer format: upgrade flexao", path)
                arrays = {name: stored[name] for name in stored.files if name != "names"}
            readings = [Reading(a, b, Features(f), *rest) for a, b, f, *rest in names["readings"]]
            return cls(names["forms"], readings, **arrays)
        except (ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile):
            raise FlexaoError("not a whole file of labels from `flexao distil`", path) from None
