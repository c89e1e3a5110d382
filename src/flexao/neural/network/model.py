"""One shared encoder, and the heads that score each admissible reading."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torchcrf import CRF

from flexao.errors import require_extra
from flexao.neural.network.convolution import GatedConvolution, normalise
from flexao.neural.network.dropout import use_byte_dropout
from flexao.neural.ragged import ranges, sizes_of
from flexao.neural.settings import NetworkSettings
from flexao.neural.vocabulary import Vocabulary


class Network(nn.Module):
    def __init__(
        self,
        settings: NetworkSettings,
        vocabulary: Vocabulary,
        saved_transformer: Path | None = None,
    ) -> None:
        super().__init__()
        width, self.dilations = settings.width, settings.dilations
        self.embed = nn.EmbeddingBag(len(vocabulary.features), width, mode="sum", padding_idx=0)
        with torch.no_grad():
            self.embed.weight.mul_(0.03)
        self.transformer = None
        if settings.transformer is not None:
            require_extra("train", "a transformer encoder", "transformers")
            from flexao.neural.network.transformer import WordTransformer

            self.transformer = WordTransformer(settings.transformer, saved_transformer)
            self.projection = nn.Linear(self.transformer.width, width)
        self.dropout = nn.Dropout(settings.dropout)
        self.layers = nn.ModuleList(
            GatedConvolution(width, dilation, settings.dropout) for dilation in settings.dilations
        )
        # The heads lie side by side in one matrix; the vocabulary says which outputs are whose.
        self.heads = nn.Linear(width, len(vocabulary.outputs))
        nn.init.normal_(self.heads.weight, std=0.01)
        self.priors = nn.Parameter(torch.zeros(len(vocabulary.priors)))
        self.crf = CRF(vocabulary.categories, batch_first=True) if settings.crf else None
        use_byte_dropout(self)

    @property
    def device(self) -> torch.device:
        return self.priors.device

    def prior_weights(self) -> Tensor:
        # So few weights, each with far to go, would lag behind at the common learning rate.
        return 4 * self.priors

    def encode(self, vectors: Tensor, sentences: Sequence[Sequence[str]]) -> Tensor:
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

    def forward(
        self,
        features: Tensor,
        sentences: Sequence[Sequence[str]],
        owners: Tensor,
        columns: Tensor,
        priors: Tensor,
    ) -> Tensor:
        """The score of each candidate; `owners` says whose it is."""
        outputs = self.heads(self.encode(self.embed(features), sentences)).float()
        cells = owners[:, None] * outputs.shape[1] + columns
        return _summed(outputs.flatten(), cells) + _summed(self.prior_weights(), priors)


def _summed(values: Tensor, indices: Tensor) -> Tensor:
    return values.gather(0, indices.flatten()).view(indices.shape).sum(dim=1)
