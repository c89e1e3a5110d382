"""The float network on torch: transformers, and small models that were not quantised."""

from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import torch
from safetensors import SafetensorError
from safetensors.torch import load_model, save_model

from flexao.neural.network.devices import mixed_precision, pick_device, pick_precision
from flexao.neural.network.model import Network
from flexao.neural.settings import NetworkSettings
from flexao.neural.vocabulary import Vocabulary
from flexao.systems.protocol import Runtime

_WEIGHTS, _TRANSFORMER = "weights.safetensors", "transformer"


class TorchBackend:
    name = "torch"

    def __init__(self, network: Network) -> None:
        self.network = network.eval()
        self._precision: torch.dtype | None = None

    def use_mixed_precision(self) -> None:
        """Several times faster for a transformer, but results then vary a little with the batch."""
        if self.network.transformer is not None:
            self._precision = pick_precision("auto", self.network.device)
            for module in self.network.transformer.modules():
                if isinstance(module, torch.nn.Linear):
                    module.to(self._precision)

    @classmethod
    def load(
        cls, folder: Path, settings: NetworkSettings, vocabulary: Vocabulary, runtime: Runtime
    ) -> "TorchBackend":
        device = pick_device(runtime.device)
        torch.set_num_threads(runtime.threads)
        network = Network(settings, vocabulary, saved_transformer=folder / _TRANSFORMER)
        try:
            load_model(network, folder / _WEIGHTS)
        except (SafetensorError, RuntimeError) as error:
            raise ValueError(f"{_WEIGHTS}: {error}") from error
        return cls(network.to(device))

    def save(self, folder: Path) -> None:
        save_model(self.network, str(folder / _WEIGHTS))
        if self.network.transformer is not None:
            self.network.transformer.save_without_weights(folder / _TRANSFORMER)

    @torch.inference_mode()
    def embed(self, features: np.ndarray) -> np.ndarray:
        return self.network.embed(self._tensor(features)).cpu().numpy()

    @torch.inference_mode()
    def outputs(self, vectors: np.ndarray, sentences: Sequence[Sequence[str]]) -> np.ndarray:
        return self.network.heads(self._encode(vectors, sentences)).float().cpu().numpy()

    @torch.inference_mode()
    def states(self, vectors: np.ndarray, sentences: Sequence[Sequence[str]]) -> np.ndarray:
        return self._encode(vectors, sentences).float().cpu().numpy()

    def _encode(self, vectors: np.ndarray, sentences: Sequence[Sequence[str]]) -> torch.Tensor:
        precision, device = self._precision, self.network.device
        with mixed_precision(device, precision) if precision else nullcontext():
            return self.network.encode(self._tensor(vectors), sentences)

    def _tensor(self, array: np.ndarray) -> torch.Tensor:
        return torch.from_numpy(array).to(self.network.device)
