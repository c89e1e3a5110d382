"""The network: embed, encode, score."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import torch
from torch import Tensor, nn
from torchcrf import CRF

from flexao.neural.model.encoder import Encoder
from flexao.neural.network_settings import NetworkSettings
from flexao.neural.vocabulary import Vocabulary


class Network(nn.Module):
    def __init__(
        self,
        settings: NetworkSettings,
        vocabulary: Vocabulary,
        saved_transformer: Path | None = None,
    ) -> None:
        super().__init__()
        width = settings.width
        self.embed = nn.EmbeddingBag(len(vocabulary.features), width, mode="sum", padding_idx=0)
        with torch.no_grad():
            self.embed.weight.mul_(0.03)
        self.encoder = Encoder(settings, saved_transformer)
        # The heads lie side by side in one matrix; the vocabulary says which outputs are whose.
        self.heads = nn.Linear(width, len(vocabulary.outputs))
        nn.init.normal_(self.heads.weight, std=0.01)
        self.priors = nn.Parameter(torch.zeros(len(vocabulary.priors)))
        self.crf = CRF(vocabulary.categories, batch_first=True) if settings.crf else None
        for module in list(self.modules()):
            for name, child in module.named_children():
                if type(child) is nn.Dropout:
                    setattr(module, name, _ByteDropout(child.p))

    def forward(
        self,
        features: Tensor,
        sentences: Sequence[Sequence[str]],
        owners: Tensor,
        columns: Tensor,
        priors: Tensor,
    ) -> tuple[Tensor, Tensor]:
        """The score of each candidate that the mask admits, and the states that the heads read.

        features (words, any), owners (candidates): its word, columns (candidates, heads),
        priors (candidates, 2) -> (candidates), (words, width).
        """
        vectors = self.embed(features)  # (words, width)
        states = self.encoder(vectors, sentences)  # (words, width)
        outputs = self.heads(states).float()  # (words, outputs)
        cells = owners[:, None] * outputs.shape[1] + columns
        return _summed(outputs.flatten(), cells) + _summed(self.prior_weights(), priors), states

    @property
    def device(self) -> torch.device:
        return self.priors.device

    def prior_weights(self) -> Tensor:
        # So few weights, each with far to go, would lag behind at the common learning rate.
        return 4 * self.priors


def current_names(weights: Mapping[str, Tensor]) -> dict[str, Tensor]:
    """Checkpoint format 1 had the encoder's parts at the top."""
    moved = ("transformer.", "projection.", "layers.")
    return {"encoder." * name.startswith(moved) + name: value for name, value in weights.items()}


def _summed(values: Tensor, indices: Tensor) -> Tensor:
    return values.gather(0, indices.flatten()).view(indices.shape).sum(dim=1)


class _ByteDropout(nn.Dropout):
    """One random byte a value: torch's own dropout takes a sixth of a training step on a CPU."""

    def forward(self, values: Tensor) -> Tensor:
        threshold = min(255, round(256 * self.p))
        if values.device.type != "cpu" or not self.training or not threshold:
            return super().forward(values)
        words = torch.empty(-(-values.numel() // 8), dtype=torch.int64, device=values.device)
        random = words.random_(-(2**63), None).view(torch.uint8)[: values.numel()]
        kept = random.view(values.shape).to(values.dtype).sub_(threshold - 1).clamp_(0, 1)
        return values * kept.mul_(256 / (256 - threshold))
