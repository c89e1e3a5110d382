"""Gold corpora through `datasets`, as training loads them."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from flexao.errors import require_extra
from flexao.formats.corpus import read_corpus
from flexao.formats.dataset_rows import row_to_sentence, sentence_to_row
from flexao.words import Sentence


def as_dataset(sentences: Sequence[Sentence]) -> Any:
    """A `datasets.Dataset` with a row for each sentence, which loses nothing of CoNLL-U."""
    require_extra("train", "loading a corpus for training", "datasets")
    from datasets import Dataset

    return Dataset.from_list([sentence_to_row(sentence) for sentence in sentences])


def load_corpus(
    path: str | Path,
    format: str = "auto",
    encoding: str | None = None,
    columns: Sequence[str] = (),
    split: str | None = None,
) -> list[Sentence]:
    dataset = as_dataset(read_corpus(path, format, encoding, columns, split))
    return [row_to_sentence(row) for row in dataset.to_list()]
