"""The float network on torch: transformers, and small models that were not quantised."""

from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import torch
from safetensors import SafetensorError
from safetensors.torch import load_file, save_model

from flexao.neural.model.devices import mixed_precision, pick_device, pick_precision
from flexao.neural.model.tagger import Network, current_names
from flexao.neural.network_settings import NetworkSettings
from flexao.neural.vocabulary import Vocabulary
from flexao.systems.protocol import Runtime

_WEIGHTS, _TRANSFORMER = "weights.safetensors", "transformer"


def read_weights(folder: Path) -> dict[str, torch.Tensor]:
    return current_names(load_file(folder / _WEIGHTS))


def _fill(network: Network, weights: dict[str, torch.Tensor]) -> None:
    own = network.state_dict()
    # Of weights that are tied to each other, only one is stored.
    stored = {own[name].data_ptr(): value for name, value in weights.items() if name in own}
    tied = {name: stored[own[name].data_ptr()] for name in own if own[name].data_ptr() in stored}
    network.load_state_dict(tied | weights)


class TorchBackend:
    name, run_words = "torch", 4000

    def __init__(self, network: Network) -> None:
        self.network = network.eval()
        self.device = str(network.device)
        self._precision: torch.dtype | None = None

    def use_precision(self, name: str) -> None:
        """16 bits make a transformer several times faster, but results vary with the batch."""
        transformer = self.network.encoder.transformer
        if transformer is not None and transformer.mixes_precision:
            self._precision = pick_precision(name, self.network.device)
            for module in transformer.modules():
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
            _fill(network, read_weights(folder))
        except (SafetensorError, RuntimeError) as error:
            raise ValueError(f"{_WEIGHTS}: {error}") from error
        return cls(network.to(device))

    def save(self, folder: Path) -> None:
        save_model(self.network, str(folder / _WEIGHTS))
        if self.network.encoder.transformer is not None:
            self.network.encoder.transformer.save_without_weights(folder / _TRANSFORMER)

    @torch.inference_mode()
    def embed(self, features: np.ndarray) -> np.ndarray:
        return self.network.embed(self._tensor(features)).cpu().numpy()

    def outputs(
        self, vectors: np.ndarray, sentences: Sequence[Sequence[str]], wanted: np.ndarray
    ) -> np.ndarray:
        return self.outputs_and_states(vectors, sentences)[0][wanted]

    @torch.inference_mode()
    def outputs_and_states(
        self, vectors: np.ndarray, sentences: Sequence[Sequence[str]]
    ) -> tuple[np.ndarray, np.ndarray]:
        states = self._encode(vectors, sentences)
        return self.network.heads(states).float().cpu().numpy(), states.float().cpu().numpy()

    def _encode(self, vectors: np.ndarray, sentences: Sequence[Sequence[str]]) -> torch.Tensor:
        precision, device = self._precision, self.network.device
        with mixed_precision(device, precision) if precision else nullcontext():
            return self.network.encoder(self._tensor(vectors), sentences)

    def _tensor(self, array: np.ndarray) -> torch.Tensor:
        return torch.from_numpy(array).to(self.network.device)
