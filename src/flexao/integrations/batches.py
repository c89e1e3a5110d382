"""Tagging a column of a table, a batch at a time: the function for `datasets.map`."""

import os
import sys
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
TREE_COLUMNS = ("heads", "deprels")
EXTRA_COLUMNS = ("norms", "bases")
"""Only on request: callers may have fixed their schema, or have columns of these names."""
_INTEGERS = (*NUMBER_COLUMNS, "heads")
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
    parse: bool = False

    @classmethod
    def of(
        cls,
        model: PathName | None,
        lexicon: PathName | Sequence[PathName] | None,
        parse: bool = False,
    ) -> "TaggerSpec":
        folder = find_checkpoint(model)
        files = [path.resolve() for path in as_paths(lexicon)]
        read = files + (sorted(folder.glob("parser/*")) if parse else [])
        stamps = [(status.st_size, status.st_mtime_ns) for status in map(Path.stat, read)]
        return cls(
            folder.name if folder == shipped(folder.name) else str(folder.resolve()),
            tuple(map(str, files)),
            repr((__version__, read_manifest(folder).files, stamps)),
            parse,
        )

    def tagger(self) -> Tagger:
        return _load(self)


@lru_cache(maxsize=4)
def _load(spec: TaggerSpec) -> Tagger:
    return load(spec.model, lexicon=spec.lexicon, parse=spec.parse)


def _row(document: Document, extra: Sequence[str]) -> dict[str, list[Any]]:
    sentences = document.sentences
    readings = [reading for sentence in sentences for reading in sentence.readings]
    spans = [span for s in sentences for span in s.spans or [_NO_OFFSETS] * len(s.forms)]
    trees = [sentence.parse for sentence in sentences if sentence.parse]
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
        "heads": [head for tree in trees for head in tree.heads],
        "deprels": [deprel for tree in trees for deprel in tree.deprels],
        **{name: [item for s in sentences for item in getattr(s, name)] for name in extra},
    }


class BatchTagger:
    """`dataset.map(BatchTagger("text"), batched=True)` adds columns with an item for each word.

    `column` holds texts, or sentences as lists of words. The new columns' names start with
    `prefix`; `extra` may name `norms` and `bases`; `parse` adds `heads` and `deprels`. It pickles
    without its model, which each process loads once.
    """

    def __init__(
        self,
        column: str = "text",
        *,
        model: PathName | None = None,
        lexicon: PathName | Sequence[PathName] | None = None,
        prefix: str = "",
        extra: Sequence[str] = (),
        parse: bool = False,
    ) -> None:
        self.column, self.prefix, self._spec = column, prefix, TaggerSpec.of(model, lexicon, parse)
        self._extra = (extra,) if isinstance(extra, str) else tuple(extra)
        if unknown := [name for name in self._extra if name not in EXTRA_COLUMNS]:
            raise FlexaoError(f"no extra column {unknown[0]!r} (known: {', '.join(EXTRA_COLUMNS)})")
        self._names = (
            *TEXT_COLUMNS,
            *NUMBER_COLUMNS,
            *(TREE_COLUMNS if parse else ()),
            *self._extra,
        )

    def check_columns(self, present: Collection[str]) -> None:
        if self.column not in present:
            listed = ", ".join(map(str, present))
            raise FlexaoError(f"no column {self.column!r}; there are: {listed}")
        for name in self._names:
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

    def _columns(self, cells: Any) -> dict[str, list[list[Any]]]:
        """By their names without the prefix."""
        rows = [_row(document, self._extra) for document in self._documents(cells)]
        return {name: [row[name] for row in rows] for name in self._names}

    def _arrow_columns(self, cells: list[Any]) -> dict[str, Any]:
        import pyarrow

        texts, numbers = pyarrow.list_(pyarrow.string()), pyarrow.list_(pyarrow.int64())
        return {
            self.prefix + name: pyarrow.array(rows, numbers if name in _INTEGERS else texts)
            for name, rows in self._columns(cells).items()
        }

    def _for_mapping(self, batch: Mapping[str, Any]) -> dict[str, list[Any]]:
        self.check_columns(list(batch.keys()))
        columns: dict[str, list[Any]] = self._columns(batch[self.column])
        if not any(columns["forms"]):
            # Types are inferred from the first batch, where a plain empty list would say nothing.
            for name, rows in columns.items():
                rows[:] = [np.array([], np.int64 if name in _INTEGERS else str)] * len(rows)
        return {self.prefix + name: rows for name, rows in columns.items()}

    def _for_arrow(self, table: Any) -> Any:
        self.check_columns(table.column_names)
        for name, column in self._arrow_columns(table[self.column].to_pylist()).items():
            table = table.append_column(name, column)
        return table

    def _for_pandas(self, frame: Any) -> Any:
        import pandas

        self.check_columns(list(frame.columns))
        texts = frame[self.column]
        cells = [
            None if missing else cell for cell, missing in zip(texts, texts.isna(), strict=True)
        ]
        added = self._for_mapping({self.column: cells}).items()
        return frame.assign(**{n: pandas.Series(rows, frame.index, object) for n, rows in added})

    def _for_polars(self, frame: Any) -> Any:
        import polars

        self.check_columns(frame.columns)
        added = self._arrow_columns(frame[self.column].to_list()).items()
        return frame.with_columns(polars.Series(name, rows) for name, rows in added)

    def __call__(self, batch: Any) -> Any:
        """A mapping gives the new columns. A table comes back whole, as `map` merges no tables."""
        if _is_a(batch, "pyarrow", "Table"):
            return self._for_arrow(batch)
        if _is_a(batch, "pandas", "DataFrame"):
            return self._for_pandas(batch)
        if _is_a(batch, "polars", "DataFrame"):
            return self._for_polars(batch)
        return self._for_mapping(batch)


def _is_a(batch: object, module: str, name: str) -> bool:
    """Without importing a library that the caller does not use."""
    return isinstance(batch, getattr(sys.modules.get(module), name, ()))
