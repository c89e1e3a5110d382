"""The training loop, on one device or, through accelerate, on many."""

import atexit
import math
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from itertools import accumulate
from pathlib import Path

import numpy as np
import torch
from accelerate import Accelerator, DistributedDataParallelKwargs, PartialState
from rich.console import Console
from rich.progress import Progress
from torch.utils.tensorboard import SummaryWriter

from flexao.errors import FlexaoError
from flexao.neural.model.devices import mixed_precision, pick_device, pick_precision
from flexao.neural.model.tagger import Network
from flexao.neural.settings import TrainingSettings
from flexao.neural.training.batches import make_batch, plan_epoch
from flexao.neural.training.loss import Objective
from flexao.neural.training.numbering import Tables
from flexao.neural.training.sources import Source
from flexao.neural.training.state import STATE_FILE, TrainingState, snapshot

Judge = Callable[[], dict[str, float | None]]
"""Scores the network on dev. Early stopping watches `Whole` and `Partial`."""
_MAX_GRADIENT_NORM = 1.0
_SHOWN = ("loss", "UPOS", "UFeats", "Lemmas", "FullVerb", "Whole", "Partial", "UAS", "LAS")


def rate_factor(step: int, steps: int, warmup: float) -> float:
    """Rises over a `warmup` share of the steps, counted from 1, then falls linearly to zero."""
    rising = warmup * steps
    return min(step / max(rising, 1), (steps + 1 - step) / (steps + 1 - rising), 1)


def _optimiser(objective: Objective, settings: TrainingSettings) -> torch.optim.Optimizer:
    rates = {"encoder.transformer.": settings.transformer_rate, "embed.": settings.embedding_rate}
    groups: dict[tuple[float, float], list[torch.Tensor]] = {}
    for name, weights in objective.named_parameters():
        if weights.requires_grad:
            name = name.removeprefix("network.")
            rate = next(
                (rates[part] for part in rates if name.startswith(part)), settings.learning_rate
            )
            decay = settings.weight_decay if weights.ndim > 1 else 0
            groups.setdefault((rate, decay), []).append(weights)
    described = [
        {"params": weights, "lr": rate, "peak": rate, "weight_decay": decay}
        for (rate, decay), weights in groups.items()
    ]
    return torch.optim.AdamW(described, betas=(0.9, 0.98), fused=True)


class Monitor:
    """A bar on a terminal, a line for each epoch, and TensorBoard logs."""

    def __init__(self, logs: Path | None, done: int, steps: int, speaks: bool) -> None:
        self._console = Console(stderr=True, quiet=not speaks, highlight=False, soft_wrap=True)
        hidden = not (speaks and self._console.is_terminal)
        self._bar = Progress(console=self._console, transient=True, disable=hidden)
        self._task = self._bar.add_task("training", total=steps, completed=done)
        self._writer = SummaryWriter(str(logs), purge_step=done + 1) if logs and speaks else None

    def __enter__(self) -> "Monitor":
        self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if not self._bar.disable:
            self._bar.stop()
        if self._writer:
            self._writer.close()

    def step(self, number: int, loss: float, rate: float) -> None:
        self._bar.update(self._task, completed=number, description=f"loss {loss:.3f}")
        self._log("train", {"loss": loss, "learning_rate": rate}, number)

    def epoch(
        self, epoch: int, step: int, seconds: float, scores: Mapping[str, float | None]
    ) -> None:
        figures = [f"{name} {scores[name]:.3f}" for name in _SHOWN if scores.get(name) is not None]
        self._console.print(f"epoch {epoch}: {', '.join(figures)} ({seconds:.0f} s)")
        self._log("dev", {name: value for name, value in scores.items() if name != "loss"}, step)

    def _log(self, group: str, values: Mapping[str, float | None], step: int) -> None:
        for name, value in values.items():
            if self._writer and value is not None:
                self._writer.add_scalar(f"{group}/{name}", value, step)


class Trainer:
    def __init__(
        self,
        network: Network,
        sources: Sequence[Source],
        tables: Tables,
        settings: TrainingSettings,
        seed: int,
        recipe: str,
    ) -> None:
        self._sources, self._tables, self._settings, self._seed = sources, tables, settings, seed
        # Pretrained encoders carry weights that tagging never uses, such as a pooler; and a batch
        # may have no tree.
        unused = DistributedDataParallelKwargs(
            find_unused_parameters=bool(network.encoder.transformer or settings.syntax_weight)
        )
        on_cpu = pick_device(settings.device).type == "cpu"
        self._group = Accelerator(cpu=on_cpu, mixed_precision="no", kwargs_handlers=[unused])
        # Not after this training: an ablation goes on to train others in the same group.
        atexit.register(PartialState().destroy_process_group)
        objective = Objective(network, sources[0].trees, settings.syntax_weight)
        objective.to(self._group.device)
        self._network, self._objective = network, self._group.prepare_model(objective)
        self._precision = pick_precision(settings.precision, network.device)
        self._scaler = torch.GradScaler(
            network.device.type, enabled=self._precision == torch.float16
        )
        recipe = f"{recipe} {self._group.num_processes}"
        self._state = TrainingState(objective, _optimiser(objective, settings), recipe)
        self._per_step = settings.accumulate * self._group.num_processes
        steps = (math.ceil(len(self._plan(e)) / self._per_step) for e in range(settings.epochs))
        self._steps_before = list(accumulate(steps, initial=0))

    def train(self, judge: Judge | None, workspace: Path | None, resume: bool) -> None:
        """Leave the network with its best weights on dev or, without a judge, its last."""
        state, settings = self._state, self._settings
        self._state_file = workspace / STATE_FILE if workspace else None
        if resume and self._state_file and self._state_file.exists():
            state.restore(self._state_file)
            if state.position.scaler:
                self._scaler.load_state_dict(state.position.scaler)
        position, logs = state.position, workspace / "logs" if workspace else None
        with Monitor(
            logs, self._done, self._steps_before[-1], self._group.is_main_process
        ) as monitor:
            while position.epoch < min(
                settings.epochs, position.best_epoch + settings.patience + 1
            ):
                started = time.monotonic()
                scores: dict[str, float | None] = {"loss": self._epoch(monitor)}
                if judge is not None:
                    self._network.eval()
                    with mixed_precision(self._network.device, self._precision):
                        scores |= judge()
                score = self._agreed(sum(scores.get(name) or 0 for name in ("Whole", "Partial")))
                if score >= position.best_score:
                    position.best_score, position.best_epoch = score, position.epoch
                    state.best = snapshot(self._network)
                position.epoch, position.step = position.epoch + 1, 0
                self._save()
                monitor.epoch(position.epoch, self._done, time.monotonic() - started, scores)
        self._network.load_state_dict(state.best)
        self._network.eval()
        self._group.wait_for_everyone()

    @property
    def _done(self) -> int:
        return self._steps_before[self._state.position.epoch] + self._state.position.step

    def _plan(self, epoch: int) -> list[np.ndarray]:
        # Only a transformer and the CRF pad their sentences.
        pads = self._network.encoder.transformer is not None or self._network.crf is not None
        return plan_epoch(self._sources, epoch, self._seed, self._settings.batch_words, pads)

    def _epoch(self, monitor: Monitor) -> float:
        position, losses = self._state.position, []
        batches = self._plan(position.epoch)
        self._objective.train()
        saved = time.monotonic()
        while (first := position.step * self._per_step) < len(batches):
            # The last step wraps round, as every process must take part in each.
            own = range(
                first + self._group.process_index, first + self._per_step, self._group.num_processes
            )
            losses.append(self._step([(index, batches[index % len(batches)]) for index in own]))
            position.step += 1
            monitor.step(self._done, losses[-1], self._state.optimiser.param_groups[0]["lr"])
            if time.monotonic() - saved > self._settings.save_every_seconds:
                self._save()
                saved = time.monotonic()
        finite = list(filter(math.isfinite, losses))
        if 2 * len(finite) < len(losses):
            raise self._diverged()
        return sum(finite) / max(1, len(finite))

    def _step(self, batches: list[tuple[int, np.ndarray]]) -> float:
        settings, optimiser, device = self._settings, self._state.optimiser, self._network.device
        factor = rate_factor(self._done + 1, self._steps_before[-1], settings.warmup)
        for group in optimiser.param_groups:
            group["lr"] = group["peak"] * factor
        total = torch.zeros((), device=device)
        for index, rows in batches:
            random = np.random.default_rng([self._seed, self._state.position.epoch, index, 1])
            torch.manual_seed(int(random.integers(2**62)))
            batch = make_batch(rows, self._sources, self._tables, device, (settings, random))
            with nullcontext() if index == batches[-1][0] else self._group.no_sync(self._objective):
                with mixed_precision(device, self._precision):
                    loss = self._objective(batch) / (settings.batch_words * len(batches))
                self._scaler.scale(loss).backward()
            total += loss.detach()
        # In float16 a step that overflows is skipped, and the scale halved until none does.
        if self._scaler.get_scale() < 1 if self._scaler.is_enabled() else not total.isfinite():
            raise self._diverged()
        self._scaler.unscale_(optimiser)
        # An embedding's gradient is nearly all zeros, and scanning it would cost a tenth of a step.
        dense = [p for p in self._objective.parameters() if p is not self._network.embed.weight]
        torch.nn.utils.clip_grad_norm_(dense, _MAX_GRADIENT_NORM)
        self._scaler.step(optimiser)
        self._scaler.update()
        optimiser.zero_grad()
        return total.item()

    def _diverged(self) -> FlexaoError:
        advice = ", or use bfloat16" if self._scaler.is_enabled() else ""
        return FlexaoError(
            f"training has diverged by step {self._done + 1}, and the loss is not finite:"
            f" lower the learning rates{advice}"
        )

    def _agreed(self, score: float) -> float:
        """The same number in every process, so that all stop together."""
        own = torch.tensor(score, dtype=torch.float32, device=self._network.device)
        return self._group.reduce(own, "mean").item()

    def _save(self) -> None:
        if self._state_file and self._group.is_main_process:
            self._state.position.scaler = self._scaler.state_dict()
            self._state.save(self._state_file)
