"""Tagging a column of a table, a batch at a time: the function for `datasets.map`."""

import os
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from flexao import __version__
from flexao.document import Document
from flexao.errors import FlexaoError
from flexao.locations import shipped
from flexao.systems.checkpoint import find_checkpoint
from flexao.systems.manifest import read_manifest
from flexao.tagger import Tagger, load

PathName = str | os.PathLike[str]
TEXT_COLUMNS = ("forms", "lemmas", "upos", "tags", "feats", "cases")
NUMBER_COLUMNS = ("sentences", "starts", "ends")
_NO_OFFSETS = (-1, -1)


def as_paths(names: PathName | Sequence[PathName] | None) -> list[Path]:
    listed = [names] if isinstance(names, str | os.PathLike) else names or ()
    return [Path(name).expanduser() for name in listed]


class TaggerSpec(NamedTuple):
    """Names a tagger, in few enough bytes to send to another process, which loads it once."""

    model: str
    """A shipped model's name, since each machine has its own copy; otherwise a full path."""
    lexicon: tuple[str, ...]
    version: str
    """Changes with the files, so that no cache of taggers or of results outlives them."""

    @classmethod
    def of(
        cls, model: PathName | None, lexicon: PathName | Sequence[PathName] | None
    ) -> "TaggerSpec":
        folder = find_checkpoint(model)
        files = [path.resolve() for path in as_paths(lexicon)]
        stamps = [(status.st_size, status.st_mtime_ns) for status in map(Path.stat, files)]
        return cls(
            folder.name if folder == shipped(folder.name) else str(folder.resolve()),
            tuple(map(str, files)),
            repr((__version__, read_manifest(folder).files, stamps)),
        )

    def tagger(self) -> Tagger:
        return _load(self)


@lru_cache(maxsize=4)
def _load(spec: TaggerSpec) -> Tagger:
    return load(spec.model, lexicon=spec.lexicon)


def _row(document: Document) -> dict[str, list[Any]]:
    sentences = document.sentences
    readings = [reading for sentence in sentences for reading in sentence.readings]
    spans = [span for s in sentences for span in s.spans or [_NO_OFFSETS] * len(s.forms)]
    return {
        "forms": [form for sentence in sentences for form in sentence.forms],
        "lemmas": [reading.lemma for reading in readings],
        "upos": [reading.upos for reading in readings],
        "tags": [reading.tag for reading in readings],
        "feats": [str(reading.feats) for reading in readings],
        "cases": [reading.case or "" for reading in readings],
        "sentences": [number for number, s in enumerate(sentences) for _ in s.forms],
        "starts": [start for start, _ in spans],
        "ends": [end for _, end in spans],
    }


class BatchTagger:
    """`dataset.map(BatchTagger("text"), batched=True)` adds columns with an item for each word.

    `column` holds texts, or sentences as lists of words. The new columns' names start with
    `prefix`. It pickles without its model, which each process loads once.
    """

    def __init__(
        self,
        column: str = "text",
        *,
        model: PathName | None = None,
        lexicon: PathName | Sequence[PathName] | None = None,
        prefix: str = "",
    ) -> None:
        self.column, self.prefix, self._spec = column, prefix, TaggerSpec.of(model, lexicon)

    def check_columns(self, present: Collection[str]) -> None:
        if self.column not in present:
            raise FlexaoError(f"no column {self.column!r}; there are: {', '.join(present)}")
        for name in (*TEXT_COLUMNS, *NUMBER_COLUMNS):
            if (taken := self.prefix + name) in present:
                raise FlexaoError(f"there is a column {taken!r} already: pass prefix='flexao_'")

    def _documents(self, cells: Any) -> list[Document]:
        if not isinstance(cells, list | np.ndarray):
            raise FlexaoError("BatchTagger takes batches of rows: call map with batched=True")
        tagger = self._spec.tagger()
        if all(cell is None or isinstance(cell, str) for cell in cells):
            return list(tagger.pipe(cell or "" for cell in cells))
        try:
            tagged = tagger.tag_words(() if cell is None else cell for cell in cells)
        except TypeError:
            cause = f"column {self.column!r} holds neither texts nor lists of words"
            raise FlexaoError(f"{cause} (or map was called without batched=True)") from None
        return [Document([sentence]) for sentence in tagged.sentences]

    def __call__(self, batch: Mapping[str, Any]) -> dict[str, list[Any]]:
        self.check_columns(list(batch.keys()))
        rows = [_row(document) for document in self._documents(batch[self.column])]
        # Types are inferred from the first batch, where a plain empty list would say nothing.
        empty = dict.fromkeys(TEXT_COLUMNS, np.array([], dtype=str))
        empty |= dict.fromkeys(NUMBER_COLUMNS, np.array([], dtype=np.int64))
        if not any(row["forms"] for row in rows):
            return {self.prefix + name: [nothing] * len(rows) for name, nothing in empty.items()}
        return {self.prefix + name: [row[name] for row in rows] for name in empty}
