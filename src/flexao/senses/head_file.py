"""A sense head's weights, and their file: one .npz of plain arrays, with JSON for the names."""

import json
import zipfile
import zlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flexao.atomic import atomic_file
from flexao.errors import FlexaoError

HEAD_FILE = "head.npz"
FORMAT_VERSION = 1


class Penalty(NamedTuple):
    c: float
    """The inverse strength of the L2 penalty."""
    state_scale: float
    """How much the encoder's states count, beside the cues."""


@dataclass(frozen=True, eq=False)
class LemmaWeights:
    senses: list[str]
    cues: list[str]
    matrix: NDArray[np.float32]
    """A column for each sense. Rows: the bias, the states, the cues; none for a single sense."""

    @cached_property
    def rows(self) -> dict[str, int]:
        return {cue: row for row, cue in enumerate(self.cues)}

    @property
    def bias(self) -> NDArray[np.float32]:
        return self.matrix[0]

    @property
    def for_states(self) -> NDArray[np.float32]:
        return self.matrix[1 : len(self.matrix) - len(self.cues)]

    @property
    def for_cues(self) -> NDArray[np.float32]:
        return self.matrix[len(self.matrix) - len(self.cues) :]


class HeadWeights(NamedTuple):
    encoder_id: str
    penalty: Penalty
    lemmas: dict[str, LemmaWeights]


def write_head(head: HeadWeights, path: Path) -> None:
    description = {
        "format_version": FORMAT_VERSION,
        "encoder_id": head.encoder_id,
        "penalty": head.penalty._asdict(),
        "lemmas": {
            lemma: {"senses": own.senses, "cues": own.cues, "rows": len(own.matrix)}
            for lemma, own in head.lemmas.items()
        },
    }
    text = json.dumps(description, ensure_ascii=False, separators=(",", ":"))
    weights = np.concatenate([own.matrix.ravel() for own in head.lemmas.values()])
    with atomic_file(path) as draft, draft.open("wb") as file:
        np.savez_compressed(
            file,
            description=np.frombuffer(text.encode(), np.uint8),
            weights=weights.astype(np.float16),
        )


def read_head(path: Path) -> HeadWeights:
    try:
        with path.open("rb") as file, np.lib.npyio.NpzFile(file, allow_pickle=False) as arrays:
            description = json.loads(arrays["description"].tobytes())
            if (version := description["format_version"]) > FORMAT_VERSION:
                raise FlexaoError(f"format version {version} needs a newer flexao", path)
            weights = arrays["weights"].astype(np.float32)
        lemmas, start = {}, 0
        for lemma, own in description["lemmas"].items():
            shape = own["rows"], len(own["senses"])
            matrix = weights[start : start + shape[0] * shape[1]].reshape(shape)
            lemmas[lemma] = LemmaWeights(own["senses"], own["cues"], matrix)
            start += matrix.size
        return HeadWeights(description["encoder_id"], Penalty(**description["penalty"]), lemmas)
    except (ValueError, LookupError, TypeError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise FlexaoError(f"damaged sense head ({error})", path) from None
