"""Deep biaffine scores of dependency arcs and their relations (Dozat & Manning 2017)."""

import torch
from torch import Tensor, nn
from torch.nn import functional
from torch.nn.utils.rnn import pad_sequence

REACH = 16
"""Heads that are farther from their dependent than this are all equally far."""


class Biaffine(nn.Module):
    """arc[i, j] = d[i] . h[j] + w[i, j - i], where w is each word's liking for each distance.

    A word that is its own head is the root.
    """

    def __init__(
        self, width: int, relations: int, arc_width: int = 192, relation_width: int = 128
    ) -> None:
        super().__init__()
        self.widths = [arc_width, arc_width, relation_width, relation_width]
        self.roles = nn.Linear(width, sum(self.widths))
        self.bilinear = nn.Linear(arc_width, arc_width)
        nn.init.zeros_(self.bilinear.weight)
        self.distances = nn.Linear(arc_width, 2 * REACH + 1)
        self.relations = nn.Linear(3 * relation_width, relations)

    def forward(self, states: Tensor, lengths: list[int], heads: Tensor) -> tuple[Tensor, Tensor]:
        """states (words, width), heads (words): each one's place in its sentence.

        -> arcs (words, longest sentence), and relations (words, relations) to those heads.
        """
        roles = functional.leaky_relu(self.roles(states), 0.1)
        dependent, head, below, above = roles.split(self.widths, dim=1)
        asks, offers, likings = (
            pad_sequence(list(each.split(lengths)), batch_first=True)
            for each in (self.bilinear(dependent), head, self.distances(dependent))
        )
        places = torch.arange(asks.shape[1], device=states.device)
        apart = (places - places[:, None]).clamp(-REACH, REACH) + REACH
        arcs = asks @ offers.mT + likings.gather(2, apart.expand(len(lengths), -1, -1))
        sizes = torch.tensor(lengths, device=states.device)
        real = places < sizes[:, None]
        arcs = arcs.float().masked_fill(~real[:, None], -torch.inf)[real]
        above = above[(sizes.cumsum(0) - sizes).repeat_interleave(sizes) + heads]
        return arcs, self.relations(torch.cat([below, above, below * above], dim=1)).float()
