"""What runs the network: onnxruntime or torch."""

from collections.abc import Sequence
from pathlib import Path
from typing import Protocol

import numpy as np


class Backend(Protocol):
    name: str

    def embed(self, features: np.ndarray) -> np.ndarray:
        """A vector for each row of feature ids. It needs no context, so it is cached."""

    def outputs(self, vectors: np.ndarray, sentences: Sequence[Sequence[str]]) -> np.ndarray:
        """The outputs of all heads, for each word."""

    def states(self, vectors: np.ndarray, sentences: Sequence[Sequence[str]]) -> np.ndarray:
        """What the heads read."""

    def save(self, folder: Path) -> None: ...
