"""Sentence boundaries where the rules are unsure."""

from collections.abc import Sequence
from pathlib import Path

from flexao.segmenter.chunks import Chunk
from flexao.segmenter.tables import LISTS


class BoundaryModel:
    @classmethod
    def load(cls, folder: Path) -> "BoundaryModel":
        return cls()

    def ends(self, chunks: Sequence[Chunk], start: int, index: int) -> bool:
        right = chunks[index] if chunks[index].word else chunks[index + 1]
        return right.opening[-1] == "A" and any(m in chunks[index - 1].ending for m in ".?…")

    def is_common(self, word: str) -> bool:
        return word in LISTS["binding"]

    is_opener = is_common
