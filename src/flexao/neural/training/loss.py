"""The training objective. Only a word's own candidates enter its softmax."""

import torch
from torch import Tensor, nn
from torch.nn import functional
from torch.nn.utils.rnn import pad_sequence
from torchcrf import CRF

from flexao.neural.model.biaffine import Biaffine
from flexao.neural.model.tagger import Network
from flexao.neural.training.batches import Batch
from flexao.neural.training.trees import Trees

_IMPOSSIBLE = -1e4


def _log_sum_exp(values: Tensor, groups: Tensor, count: int) -> Tensor:
    """For each group; `_IMPOSSIBLE` for an empty one."""
    peaks = values.new_full((count,), _IMPOSSIBLE).scatter_reduce(
        0, groups, values.detach(), "amax"
    )
    # The floor keeps exp out of denormal numbers, which are very slow on a CPU.
    odds = (values - peaks[groups]).clamp(min=-60).exp()
    return values.new_zeros(count).index_add(0, groups, odds).clamp(min=1).log() + peaks


class Objective(nn.Module):
    """A module, so that all parameters, the CRF's too, are used inside one forward pass."""

    def __init__(
        self, network: Network, trees: Trees | None = None, syntax_weight: float = 0
    ) -> None:
        super().__init__()
        self.network, self._syntax_weight = network, syntax_weight
        # It only shapes the encoder, and is not saved with the model.
        self.syntax = trees and Biaffine(network.heads.in_features, len(trees.relations))

    def forward(self, batch: Batch) -> Tensor:
        """The loss, summed over the words."""
        scores, states = self.network(*batch.inputs)
        loss = self._of_readings(scores, batch)
        if self.syntax and batch.arcs:
            loss = loss + self._syntax_weight * tree_loss(self.syntax, states, batch.arcs)
        return loss

    def _of_readings(self, scores: Tensor, batch: Batch) -> Tensor:
        words, owners = len(batch.soft), batch.owners
        # Incomplete gold is a set of readings, and their summed probability is what counts.
        of_gold = _log_sum_exp(scores.masked_fill(batch.targets == 0, _IMPOSSIBLE), owners, words)
        of_teacher = scores.new_zeros(words).index_add(0, owners, scores * batch.targets)
        wanted = torch.where(batch.soft, of_teacher, of_gold)
        labelled = scores.new_zeros(words).index_add(0, owners, batch.targets) > 0
        if self.network.crf is None:
            return (
                (_log_sum_exp(scores, owners, words) - wanted) * labelled * batch.importance
            ).sum()
        return _crf_loss(self.network.crf, scores, wanted, labelled, batch)


def tree_loss(scorer: Biaffine, states: Tensor, trees: list[Tensor]) -> Tensor:
    """Of each word's head, and of its relation to the right head. See `Trees.arcs`."""
    heads, relations = torch.cat(trees).unbind(dim=1)
    scores = scorer(states[: len(heads)], list(map(len, trees)), heads.clamp(min=0))
    of_heads, of_relations = (
        functional.cross_entropy(given, wanted, reduction="sum")
        for given, wanted in zip(scores, (heads, relations), strict=True)
    )
    return of_heads + of_relations


def _crf_loss(crf: CRF, scores: Tensor, wanted: Tensor, labelled: Tensor, batch: Batch) -> Tensor:
    """The path of categories, then each reading given its category."""
    words, count = len(wanted), crf.num_tags
    cells = batch.owners * count + batch.columns[:, 0]
    emissions = _log_sum_exp(scores, cells, words * count).view(words, count)
    # A set of readings may span categories, which then share the word as the model believes.
    believed = (scores - wanted[batch.owners]).detach().clamp(-60, 0).exp()
    targets = batch.targets * torch.where(batch.soft[batch.owners], 1, believed)
    shares = scores.new_zeros(words * count).index_add(0, cells, targets).view(words, count)
    shares = torch.where(labelled[:, None], shares, emissions.detach().softmax(dim=1))
    shares = shares / shares.sum(dim=1, keepdim=True)
    given_category = ((emissions * shares).sum(dim=1) - wanted) * labelled
    # Gold has one category. Sampling a teacher's gives its cross-entropy on average.
    path = torch.multinomial(shares, 1).squeeze(1)
    lengths = [len(sentence) for sentence in batch.sentences]
    emissions, path, real = (
        pad_sequence(list(each.split(lengths)), batch_first=True)
        for each in (emissions, path, torch.ones_like(labelled))
    )
    importance = torch.stack([each[0] for each in batch.importance.split(lengths)])
    of_paths = crf(emissions, path, real, reduction="none")
    return (given_category * batch.importance).sum() - (of_paths * importance).sum()
