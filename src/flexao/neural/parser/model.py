"""The parser's network: residual BiLSTM layers over the encoder's states, and a biaffine scorer."""

import torch
from torch import Tensor, nn

from flexao.neural.model.biaffine import Biaffine
from flexao.neural.parser.inputs import LEMMA, TAG
from flexao.neural.parser.settings import NetworkSettings


class Dropout(nn.Dropout):
    """Draws eight random bytes at once. On a CPU, torch's own would take a sixth of a step."""

    def forward(self, values: Tensor) -> Tensor:
        if not self.training:
            return values
        drawn = values.new_empty(values.numel() // 8 + 1, dtype=torch.int64).random_(-(2**63), None)
        dropped = int(256 * self.p)
        kept = drawn.view(torch.uint8)[: values.numel()].view_as(values) >= dropped
        return values * (kept.to(values.dtype) * (256 / (256 - dropped)))


class BiLstm(nn.Module):
    """Each direction pads at its own end: oneDNN's fast LSTM takes no packed sequences."""

    def __init__(self, hidden: int) -> None:
        super().__init__()
        self.directions = nn.ModuleList(nn.LSTM(2 * hidden, hidden) for _ in range(2))

    def forward(self, states: Tensor, lengths: list[int]) -> Tensor:
        """(words, 2 * hidden) -> the same."""
        sizes = torch.tensor(lengths, device=states.device)
        ends, steps = sizes.cumsum(0), torch.arange(max(lengths), device=states.device)[:, None]
        real, outputs = steps < sizes, []
        for lstm, read in zip(
            self.directions, (ends - sizes + steps, ends - 1 - steps), strict=True
        ):
            padded = states.index_select(0, (read * real).flatten()).view(*real.shape, -1)
            places = real.flatten().nonzero()[read[real].argsort(), 0]
            outputs.append(lstm(padded)[0].flatten(0, 1).index_select(0, places))
        return torch.cat(outputs, dim=1)


class ParserNetwork(nn.Module):
    def __init__(
        self, settings: NetworkSettings, width: int, features: int, relations: int, conventions: int
    ) -> None:
        super().__init__()
        self._settings = settings
        self.embed = nn.Embedding(features + 1, settings.embedding, padding_idx=0)
        self.embed.weight.data *= 0.3
        self.mix = nn.Linear(width + settings.embedding, 2 * settings.hidden)
        # The first, which is the training corpus's, adds nothing, so it need not be exported.
        self.conventions = nn.Embedding(conventions, 2 * settings.hidden, padding_idx=0)
        self.conventions.weight.data *= 0.3
        self.layers = nn.ModuleList(BiLstm(settings.hidden) for _ in range(settings.layers))
        self.scorer = Biaffine(2 * settings.hidden, relations)
        self.state_dropout = Dropout(settings.state_dropout)
        self.dropout = Dropout(settings.dropout)

    def forward(
        self, states: Tensor, features: Tensor, conventions: Tensor, lengths: list[int]
    ) -> Tensor:
        """states (words, width), features (words, 3), conventions (words) -> the scorer's input."""
        if self.training:
            features = features.clone()
            for part, rate in (
                (LEMMA, self._settings.lemma_dropout),
                (TAG, self._settings.tag_dropout),
            ):
                features[:, part] *= torch.rand(len(features), 1, device=features.device) >= rate
        given = torch.cat([self.state_dropout(states), self.embed(features).sum(dim=1)], dim=1)
        states = self.mix(given)
        states = states + self.conventions(conventions).to(states.dtype)
        for layer in self.layers:
            states = states + layer(self.dropout(states), lengths)
        return self.dropout(states)
