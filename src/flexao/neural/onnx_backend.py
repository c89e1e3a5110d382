"""The int8 network on onnxruntime. Its scales are fixed, so no word depends on its batch."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import onnxruntime

from flexao.errors import FlexaoError
from flexao.neural.ragged import neighbours, sizes_of
from flexao.systems.protocol import Runtime

_NETWORK, _EMBEDDINGS = "network.onnx", "embeddings.npy"
PROBE_SIZE = 16
"""The graph also multiplies two square matrices of the largest bytes.

On x86 processors without VNNI such products saturate. The remedy halves the speed of the
others, so it is applied only where this product comes out wrong.
"""


def _providers(device: str) -> list[str]:
    if not device.startswith("cuda"):
        return ["CPUExecutionProvider"]
    if "CUDAExecutionProvider" not in onnxruntime.get_available_providers():
        raise FlexaoError("this onnxruntime has no CUDA, and int8 models are made for the CPU")
    return ["CUDAExecutionProvider", "CPUExecutionProvider"]


def _session(network: bytes, runtime: Runtime, widen: bool) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads, options.inter_op_num_threads = runtime.threads, 1
    options.enable_mem_pattern = False
    options.log_severity_level = 4
    options.add_session_config_entry("session.x64quantprecision", str(int(widen)))
    providers = _providers(runtime.device)
    try:
        return onnxruntime.InferenceSession(network, options, providers)
    except Exception as error:  # onnxruntime's errors share no narrower base
        raise ValueError(f"{_NETWORK}: {error}") from error


class OnnxBackend:
    name = "onnx"

    def __init__(self, network: bytes, embeddings: np.ndarray, runtime: Runtime) -> None:
        self._network, self._embeddings = network, embeddings
        self._session = _session(network, runtime, widen=False)
        names = [given.name for given in self._session.get_inputs()[1:]]
        self._distances = {name: int(name.removeprefix("neighbours")) for name in names}
        word = np.zeros((1, embeddings.shape[1]), np.int16)
        if self._run("probe", word, [[""]]).min() != PROBE_SIZE * 255 * 127:
            self._session = _session(network, runtime, widen=True)

    @classmethod
    def load(cls, folder: Path, runtime: Runtime) -> "OnnxBackend":
        embeddings = np.load(folder / _EMBEDDINGS, allow_pickle=False)
        return cls((folder / _NETWORK).read_bytes(), embeddings, runtime)

    def save(self, folder: Path) -> None:
        (folder / _NETWORK).write_bytes(self._network)
        np.save(folder / _EMBEDDINGS, self._embeddings, allow_pickle=False)

    def embed(self, features: np.ndarray) -> np.ndarray:
        return self._embeddings.take(features.T, axis=0).sum(axis=0, dtype=np.int16)

    def outputs(self, vectors: np.ndarray, sentences: Sequence[Sequence[str]]) -> np.ndarray:
        return self._run("outputs", vectors, sentences)

    def states(self, vectors: np.ndarray, sentences: Sequence[Sequence[str]]) -> np.ndarray:
        # The graph keeps each channel scaled to the range of a byte.
        return self._run("states", vectors, sentences) / 32

    def _run(
        self, name: str, vectors: np.ndarray, sentences: Sequence[Sequence[str]]
    ) -> np.ndarray:
        indices = neighbours(sizes_of(sentences), list(self._distances.values()))
        given = dict(zip(self._distances, indices, strict=True))
        return self._session.run([name], {"vectors": vectors, **given})[0]
