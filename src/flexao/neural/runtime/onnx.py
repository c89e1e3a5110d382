"""The int8 network on onnxruntime. No scale depends on the batch, so no word's result does."""

import json
import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import onnxruntime

from flexao.errors import FlexaoError, require_extra
from flexao.neural.network_settings import NetworkSettings
from flexao.neural.ragged import neighbours, sizes_of, starts_of
from flexao.neural.subwords import Framing, Subwords
from flexao.systems.protocol import Runtime

# Some builds ignore the variable that this package sets, and so does one that was imported earlier.
if os.environ.get("ORT_DISABLE_TELEMETRY", "1").lower() not in ("0", "false", "no", "off"):
    onnxruntime.disable_telemetry_events()

NETWORK, EMBEDDINGS = "network.onnx", "embeddings.npy"
TRANSFORMER, TOKENIZER, FRAMING = "transformer.onnx", "tokenizer.json", "framing.json"
PROBE = 16 * 255 * 127
"""Each graph also multiplies the largest bytes that its own layers could, which gives this.

On x86 processors without VNNI such products may saturate. The remedy halves the speed of the
others, so it is applied only where this product comes out wrong.
"""
_USUAL_FEATURES = 17
"""Most words have no more, and their rows are filled out with the empty feature."""
_GROUP_PIECES = 512
"""Subwords that a transformer reads at once, so that its activations stay in the cache."""


def _providers(device: str) -> list[str]:
    if not device.startswith("cuda"):
        return ["CPUExecutionProvider"]
    if "CUDAExecutionProvider" not in onnxruntime.get_available_providers():
        raise FlexaoError("this onnxruntime has no CUDA, and int8 models are made for the CPU")
    return ["CUDAExecutionProvider", "CPUExecutionProvider"]


def open_session(graph: bytes, runtime: Runtime, exact: bool) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads, options.inter_op_num_threads = runtime.threads, 1
    options.enable_mem_pattern = False
    options.log_severity_level = 4
    options.add_session_config_entry("session.x64quantprecision", str(int(exact)))
    providers = _providers(runtime.device)
    try:
        return onnxruntime.InferenceSession(graph, options, providers)
    except Exception as error:  # onnxruntime's errors share no narrower base
        raise ValueError(f"an ONNX graph: {error}") from error


class _Transformer:
    """A vector for each word. Only rows of one length are read together, so none is padded."""

    def __init__(
        self, files: dict[str, bytes], pooling: str, runtime: Runtime, exact: bool
    ) -> None:
        from tokenizers import Tokenizer

        try:
            tokenizer = Tokenizer.from_buffer(files[TOKENIZER])
        except Exception as error:  # as for onnxruntime
            raise ValueError(f"{TOKENIZER}: {error}") from error
        self._subwords = Subwords(
            lambda text: tokenizer.encode(text, add_special_tokens=False).ids,
            Framing(**json.loads(files[FRAMING])),
        )
        self._session, self._pooling = open_session(files[TRANSFORMER], runtime, exact), pooling

    def __call__(self, sentences: Sequence[Sequence[str]]) -> np.ndarray:
        rows = self._subwords.rows(sentences)
        lengths, kept = sizes_of(rows.ids), {}
        for length in np.unique(lengths).tolist():
            alike, most = (
                np.flatnonzero(lengths == length).tolist(),
                max(1, _GROUP_PIECES // length),
            )
            for first in range(0, len(alike), most):
                group = alike[first : first + most]
                ids = np.array([rows.ids[row] for row in group], np.int64)
                for row, states in zip(
                    group, self._session.run(None, {"ids": ids})[0], strict=True
                ):
                    kept[row] = states[rows.kept[row]]
        pieces = np.concatenate([kept[row] for row in range(len(lengths))])
        sizes, starts = rows.word_sizes, starts_of(rows.word_sizes)
        if self._pooling == "mean":
            return np.add.reduceat(pieces, starts) / sizes[:, None].astype(np.float32)
        return pieces[starts if self._pooling == "first" else starts + sizes - 1]


class OnnxBackend:
    name = "onnx"

    def __init__(
        self,
        files: dict[str, bytes],
        embeddings: np.ndarray,
        settings: NetworkSettings,
        runtime: Runtime,
    ) -> None:
        self._files, self._embeddings = files, embeddings
        self.device = runtime.device if runtime.device.startswith("cuda") else "cpu"
        self._distances = tuple(sorted(set(settings.dilations)))
        self._session = open_session(files[NETWORK], runtime, exact=False)
        if exact := self._saturates():
            self._session = open_session(files[NETWORK], runtime, exact)
        # The graphs of checkpoint format 1 give the outputs of every word.
        self._skips_words = any(port.name == "wanted" for port in self._session.get_inputs())
        self._transformer, self.run_words = None, 500
        if settings.transformer is not None:
            self._transformer = _Transformer(files, settings.transformer.pooling, runtime, exact)
            self.run_words = 12_000  # The more sentences, the more of them share a length.

    @classmethod
    def load(cls, folder: Path, settings: NetworkSettings, runtime: Runtime) -> "OnnxBackend":
        names = [NETWORK]
        if settings.transformer is not None:
            require_extra("accurate", "this model", "tokenizers")
            names += [TRANSFORMER, TOKENIZER, FRAMING]
        files = {name: (folder / name).read_bytes() for name in names}
        return cls(files, np.load(folder / EMBEDDINGS, allow_pickle=False), settings, runtime)

    def save(self, folder: Path) -> None:
        for name, content in self._files.items():
            (folder / name).write_bytes(content)
        np.save(folder / EMBEDDINGS, self._embeddings, allow_pickle=False)

    def embed(self, features: np.ndarray) -> np.ndarray:
        vectors = self._summed(features[:, :_USUAL_FEATURES])
        rest = features[:, _USUAL_FEATURES:]
        longer = rest.any(axis=1)
        vectors[longer] += self._summed(rest[longer])
        return vectors

    def _summed(self, features: np.ndarray) -> np.ndarray:
        return self._embeddings.take(features.T, axis=0).sum(axis=0, dtype=np.int16)

    def outputs(
        self, vectors: np.ndarray, sentences: Sequence[Sequence[str]], wanted: np.ndarray
    ) -> np.ndarray:
        (outputs,) = self._run(["outputs"], vectors, sentences, wanted)
        return outputs if self._skips_words else outputs[wanted]

    def outputs_and_states(
        self, vectors: np.ndarray, sentences: Sequence[Sequence[str]]
    ) -> tuple[np.ndarray, np.ndarray]:
        every = np.arange(len(vectors))
        outputs, states = self._run(["outputs", "states"], vectors, sentences, every)
        # The graph keeps each channel scaled to the range of a byte.
        return outputs, states / 32

    def _saturates(self) -> bool:
        kinds = {"vectors": np.int16, "context": np.float32}
        one_word = {
            port.name: np.zeros((1, *port.shape[1:]), kinds.get(port.name, np.int64))
            for port in self._session.get_inputs()
        }
        return bool(self._session.run(["probe"], one_word)[0].min() != PROBE)

    def _run(
        self,
        names: list[str],
        vectors: np.ndarray,
        sentences: Sequence[Sequence[str]],
        wanted: np.ndarray,
    ) -> list[np.ndarray]:
        given = {"vectors": vectors}
        if self._skips_words:
            given["wanted"] = wanted.astype(np.int64, copy=False)
        indices = neighbours(list(map(len, sentences)), self._distances)
        for far, own in zip(self._distances, indices, strict=True):
            given[f"neighbours{far}"] = own
        if self._transformer is not None:
            given["context"] = self._transformer(sentences)
        return self._session.run(names, given)
