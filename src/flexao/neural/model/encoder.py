"""The shared encoder: gated convolutions (Dauphin et al. 2017) over words laid end to end.

Nothing is spent on padding: a convolution is told where each sentence ends, and reads zeros there.
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from flexao.errors import require_extra
from flexao.neural.network_settings import NetworkSettings
from flexao.neural.ragged import ranges, sizes_of

NORM_EPSILON = 1e-5


def normalise(states: Tensor) -> Tensor:
    return functional.layer_norm(states, states.shape[-1:], eps=NORM_EPSILON)


class GatedConvolution(nn.Module):
    """x[i] + GLU(W [n[i - d], n[i], n[i + d]] + b), where n is x normalised and d the dilation."""

    def __init__(self, width: int, dilation: int, dropout: float) -> None:
        super().__init__()
        self.dilation = dilation
        self.linear = nn.Linear(3 * width, 2 * width)
        self.dropout = nn.Dropout(dropout)

    def forward(self, states: Tensor, before: Tensor, after: Tensor) -> Tensor:
        """states (words, width); before, after (words, 1): its sentence's words on each side."""
        middle, far = normalise(states), self.dilation
        kind = states.device.type
        if torch.amp.is_autocast_available(kind) and torch.is_autocast_enabled(kind):
            # Casting before the copies below halves their cost.
            middle = middle.to(torch.get_autocast_dtype(kind))
        left = middle.roll(far, 0) * (before >= far).to(middle.dtype)
        right = middle.roll(-far, 0) * (after >= far).to(middle.dtype)
        update = functional.glu(self.linear(torch.cat([left, middle, right], dim=1)))
        return states + self.dropout(update)


class Encoder(nn.Module):
    def __init__(self, settings: NetworkSettings, saved_transformer: Path | None) -> None:
        super().__init__()
        self.transformer = None
        if settings.transformer is not None:
            require_extra("train", "a transformer encoder", "transformers")
            from flexao.neural.model.transformer import WordTransformer

            self.transformer = WordTransformer(settings.transformer, saved_transformer)
            self.projection = nn.Linear(self.transformer.width, settings.width)
        self.dropout = nn.Dropout(settings.dropout)
        self.layers = nn.ModuleList(
            GatedConvolution(settings.width, far, settings.dropout) for far in settings.dilations
        )

    def forward(self, vectors: Tensor, sentences: Sequence[Sequence[str]]) -> Tensor:
        """(words, width) out of context -> (words, width) in context."""
        lengths = sizes_of(sentences)
        place = ranges(np.zeros_like(lengths), lengths)
        before, after = (
            torch.from_numpy(count[:, None]).to(vectors.device)
            for count in (place, np.repeat(lengths, lengths) - place - 1)
        )
        if self.transformer is not None:
            vectors = vectors + self.projection(normalise(self.transformer(sentences)))
        states = self.dropout(vectors)
        for layer in self.layers:
            states = layer(states, before, after)
        return self.dropout(normalise(states))
