"""Showing and logging how training goes."""

from collections.abc import Mapping
from pathlib import Path
from types import TracebackType

from rich.console import Console
from rich.progress import Progress
from torch.utils.tensorboard import SummaryWriter

_SHOWN = ("loss", "UPOS", "UFeats", "Lemmas", "FullVerb", "Whole")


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

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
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
