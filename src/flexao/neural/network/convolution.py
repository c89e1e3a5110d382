"""A gated convolution over words laid end to end, so that nothing is spent on padding."""

import torch
from torch import Tensor, nn
from torch.nn import functional

NORM_EPSILON = 1e-5


def normalise(states: Tensor) -> Tensor:
    return functional.layer_norm(states, states.shape[-1:], eps=NORM_EPSILON)


class GatedConvolution(nn.Module):
    def __init__(self, width: int, dilation: int, dropout: float) -> None:
        super().__init__()
        self.dilation = dilation
        self.linear = nn.Linear(3 * width, 2 * width)
        self.dropout = nn.Dropout(dropout)

    def forward(self, states: Tensor, before: Tensor, after: Tensor) -> Tensor:
        """`before` and `after` count the words of its own sentence on each side of a word."""
        middle, far = normalise(states), self.dilation
        kind = states.device.type
        if torch.amp.is_autocast_available(kind) and torch.is_autocast_enabled(kind):
            # Casting before the copies below halves their cost.
            middle = middle.to(torch.get_autocast_dtype(kind))
        left = middle.roll(far, 0) * (before >= far).to(middle.dtype)
        right = middle.roll(-far, 0) * (after >= far).to(middle.dtype)
        update = functional.glu(self.linear(torch.cat([left, middle, right], dim=1)))
        return states + self.dropout(update)
