"""The sense head: a linear layer on the frozen encoder, in which only a lemma's senses compete.

Its file is one .npz of plain arrays, with JSON for the names.
"""

from __future__ import annotations

import json
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from flexao.atomic import atomic_file
from flexao.errors import FlexaoError
from flexao.locations import shipped
from flexao.senses.context import Context, context_of
from flexao.words import Sentence

HEAD_FILE = "head.npz"
FORMAT_VERSION = 1
_BATCH_SENTENCES = 200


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


@runtime_checkable
class Encoder(Protocol):
    encoder_id: str

    def states(self, sentences: Sequence[Sequence[str]]) -> NDArray[np.float32]: ...


def as_encoder(system: object, folder: Path) -> Encoder:
    if not isinstance(system, Encoder):
        raise FlexaoError(
            "senses need a neural model, and this one has no encoder "
            "(for CoNLL-U with trees, there is flexao senses apply)",
            folder,
        )
    return system


def load_head(system: object, folder: Path) -> SenseHead:
    """The head in the checkpoint's `senses` folder, or else the shipped one."""
    encoder = as_encoder(system, folder)
    advice = f"train one with: flexao senses train --model {folder}"
    for path in (folder / "senses" / HEAD_FILE, shipped("senses") / HEAD_FILE):
        if path.exists():
            weights = read_head(path)
            if weights.encoder_id != encoder.encoder_id:
                cause = f"this sense head was trained on another model's encoder; {advice}"
                raise FlexaoError(cause, path)
            return SenseHead(encoder, weights)
    raise FlexaoError(f"this model has no sense head; {advice}", folder)


def contexts(encoder: Encoder, wanted: Sequence[tuple[Sentence, list[int]]]) -> Iterator[Context]:
    """For the chosen words of tagged sentences, in order."""
    for first in range(0, len(wanted), _BATCH_SENTENCES):
        batch = wanted[first : first + _BATCH_SENTENCES]
        states, start = encoder.states([sentence.forms for sentence, _ in batch]), 0
        for sentence, indices in batch:
            own = states[start : start + len(sentence.forms)]
            start += len(own)
            yield from (context_of(sentence, index, own) for index in indices)


def sense_scores(weights: LemmaWeights, context: Context) -> NDArray[np.float32]:
    rows = [weights.rows[cue] for cue in context.cues if cue in weights.rows]
    return weights.bias + context.states @ weights.for_states + weights.for_cues[rows].sum(axis=0)


def best_sense(weights: LemmaWeights, context: Context) -> str:
    return weights.senses[int(sense_scores(weights, context).argmax())]


class SenseHead:
    def __init__(self, encoder: Encoder, weights: HeadWeights) -> None:
        self.encoder, self.weights = encoder, weights

    def annotate(self, sentences: Sequence[Sentence]) -> None:
        """Fill in `senses` for each VERB of these tagged sentences whose lemma the head knows."""
        wanted, open_questions = [], []
        for sentence in sentences:
            indices = []
            for index, reading in enumerate(sentence.readings):
                if reading.upos != "VERB":
                    continue
                if (weights := self.weights.lemmas.get(reading.lemma.lower())) is None:
                    continue
                sentence.senses[index] = weights.senses[0]
                if len(weights.senses) > 1:
                    indices.append(index)
                    open_questions.append((sentence, index, weights))
            if indices:
                wanted.append((sentence, indices))
        found = contexts(self.encoder, wanted)
        for (sentence, index, weights), context in zip(open_questions, found, strict=True):
            sentence.senses[index] = best_sense(weights, context)
