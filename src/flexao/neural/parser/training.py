"""From trees, and the frozen encoder's states for their words, to a trained network."""

import hashlib
import time
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from flexao.digests import digest_of
from flexao.errors import FlexaoError
from flexao.neural.model.devices import mixed_precision, pick_device, pick_precision
from flexao.neural.parser.decode import best_tree
from flexao.neural.parser.model import ParserNetwork
from flexao.neural.parser.settings import ParserSettings
from flexao.neural.ragged import ranges, starts_of
from flexao.neural.training.batches import plan_epoch
from flexao.neural.training.loop import Monitor, rate_factor
from flexao.neural.training.loss import tree_loss
from flexao.neural.training.state import STATE_FILE, TrainingState, snapshot
from flexao.neural.training.trees import UNKNOWN

_MAX_GRADIENT_NORM = 1.0


class Examples(NamedTuple):
    """A treebank as the parser meets it, with its words end to end."""

    lengths: np.ndarray
    states: np.ndarray
    features: np.ndarray
    arcs: np.ndarray
    """As in `Trees`."""
    share: float = 1
    conventions: int = 0
    """0 for those of the training corpus."""


class _Batch(NamedTuple):
    states: Tensor
    features: Tensor
    conventions: Tensor
    lengths: list[int]
    arcs: Tensor


def _batch(rows: np.ndarray, treebanks: Sequence[Examples], device: torch.device) -> _Batch:
    parts = []
    for number in np.unique(rows[:, 0]).tolist():
        own, chosen = treebanks[number], rows[rows[:, 0] == number, 1]
        words = ranges(starts_of(own.lengths)[chosen], own.lengths[chosen])
        conventions = np.full(len(words), own.conventions)
        parts.append(
            (
                own.states[words],
                own.features[words],
                conventions,
                own.lengths[chosen],
                own.arcs[words],
            )
        )
    states, features, told, lengths, arcs = (
        torch.from_numpy(np.concatenate(part)).to(device) for part in zip(*parts, strict=True)
    )
    return _Batch(states.float(), features, told, lengths.tolist(), arcs)


@torch.no_grad()
def _dev_scores(
    network: ParserNetwork, dev: Examples, relations: Sequence[str], device: torch.device
) -> dict[str, float]:
    """As in the official scorer, a relation's subtype does not count."""
    universal = np.array([name.partition(":")[0] for name in relations])
    attached = labelled = 0
    for rows in plan_epoch([dev], 0, 0, 2000, by_length=True):
        *inputs, lengths, gold = _batch(rows, [dev], device)
        states, (wanted, names) = network(*inputs, lengths), gold.cpu().numpy().T
        arcs = network.scorer(states, lengths, torch.zeros_like(gold[:, 0]))[0].cpu()
        trees = (best_tree(own[:, : len(own)].numpy()) for own in arcs.split(lengths))
        heads = np.concatenate(list(trees))
        scores = network.scorer(states, lengths, torch.from_numpy(heads).to(device))[1]
        is_root = heads == ranges(np.zeros(len(lengths), int), np.array(lengths))
        chosen = np.where(is_root, 0, scores[:, 1:].argmax(dim=1).cpu().numpy() + 1)
        named = (names != UNKNOWN) & (universal[chosen] == universal[names.clip(min=0)])
        attached += (heads == wanted).sum()
        labelled += ((heads == wanted) & named).sum()
    return {"UAS": 100 * attached / len(dev.arcs), "LAS": 100 * labelled / len(dev.arcs)}


def _recipe_hash(settings: ParserSettings, treebanks: Sequence[Examples]) -> str:
    """Of all that shapes the weights. A resumed run may move to another device."""
    mix = [(own.share, own.conventions) for own in treebanks]
    training = replace(settings.training, device="auto")
    digest = hashlib.sha256(digest_of(settings.seed, settings.network, training, mix).encode())
    for own in treebanks:
        digest.update(own.lengths.tobytes() + own.arcs.tobytes())
    return digest.hexdigest()


def train_network(
    treebanks: Sequence[Examples],
    dev: Examples | None,
    features: int,
    relations: Sequence[str],
    encoder_id: str,
    settings: ParserSettings,
    workspace: Path,
    resume: bool,
) -> tuple[ParserNetwork, float | None]:
    """The network at its best on dev, or else at its last; and that LAS."""
    training, seed = settings.training, settings.seed
    device = pick_device(training.device)
    # cuDNN would run the LSTM in float16, which needs loss scaling; a GPU is fast enough without.
    precision = pick_precision("auto" if device.type == "cpu" else "float32", device)
    torch.manual_seed(seed)
    width, conventions = treebanks[0].states.shape[1], 1 + max(t.conventions for t in treebanks)
    network = ParserNetwork(settings.network, width, features, len(relations), conventions)
    optimiser = torch.optim.AdamW(
        network.to(device).parameters(),
        betas=(0.9, 0.95),
        weight_decay=training.weight_decay,
        fused=True,
    )
    state = TrainingState(network, optimiser, f"{encoder_id} {_recipe_hash(settings, treebanks)}")
    if resume and (workspace / STATE_FILE).exists():
        state.restore(workspace / STATE_FILE)
    plans = [
        plan_epoch(treebanks, epoch, seed, training.batch_words, by_length=True)
        for epoch in range(training.epochs)
    ]
    steps_before, position = list(accumulate(map(len, plans), initial=0)), state.position

    def step(number: int, rows: np.ndarray) -> float:
        torch.manual_seed(int(np.random.default_rng([seed, number]).integers(2**62)))
        rate = training.learning_rate * rate_factor(number, steps_before[-1], training.warmup)
        optimiser.param_groups[0]["lr"] = rate
        *inputs, lengths, arcs = _batch(rows, treebanks, device)
        with mixed_precision(device, precision):
            loss = tree_loss(network.scorer, network(*inputs, lengths), list(arcs.split(lengths)))
        if not loss.isfinite():
            raise FlexaoError(f"training has diverged by step {number}: lower the learning rate")
        (loss / training.batch_words).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), _MAX_GRADIENT_NORM)
        optimiser.step()
        optimiser.zero_grad()
        monitor.step(number, loss.item() / len(arcs), rate)
        return loss.item() / len(arcs)

    with Monitor(
        workspace / "logs", steps_before[position.epoch], steps_before[-1], True
    ) as monitor:
        for epoch in range(position.epoch, training.epochs):
            started = time.monotonic()
            network.train()
            losses = [step(*each) for each in enumerate(plans[epoch], steps_before[epoch] + 1)]
            scores = {"loss": sum(losses) / len(losses)}
            if dev is not None:
                with mixed_precision(device, precision):
                    scores |= _dev_scores(network.eval(), dev, relations, device)
            if (score := scores.get("LAS", 0)) >= position.best_score:
                position.best_score, position.best_epoch = score, epoch
                state.best = snapshot(network)
            position.epoch = epoch + 1
            state.save(workspace / STATE_FILE)
            monitor.epoch(epoch + 1, steps_before[epoch + 1], time.monotonic() - started, scores)
    network.load_state_dict(state.best)
    return network.eval(), None if dev is None else position.best_score
