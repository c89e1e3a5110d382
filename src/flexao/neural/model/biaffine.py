"""Deep biaffine scores of dependency arcs and their relations (Dozat & Manning 2017)."""

import torch
from torch import Tensor, nn
from torch.nn import functional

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
        sizes = torch.tensor(lengths, device=states.device)
        places = torch.arange(max(lengths), device=states.device)
        real = places < sizes[:, None]
        filled = real.flatten().nonzero()[:, 0]
        # One copy for all sentences: going back through `pad_sequence` takes one for each.
        asks, offers = (
            each.new_zeros(real.numel(), each.shape[1])
            .index_copy(0, filled, each)
            .view(*real.shape, -1)
            for each in (self.bilinear(dependent), head)
        )
        apart = (places - filled[:, None] % len(places)).clamp(-REACH, REACH) + REACH
        arcs = (asks @ offers.mT).flatten(0, 1).index_select(0, filled).float()
        arcs = arcs + self.distances(dependent).float().gather(1, apart)
        arcs = arcs.masked_fill(~real[filled // len(places)], -torch.inf)
        above = above.index_select(0, (sizes.cumsum(0) - sizes).repeat_interleave(sizes) + heads)
        return arcs, self.relations(torch.cat([below, above, below * above], dim=1)).float()
