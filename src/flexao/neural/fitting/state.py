"""Resumable training state, in one safetensors file that is replaced atomically."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import torch
from safetensors import SafetensorError, safe_open
from safetensors.torch import save_file
from torch import Tensor, nn

from flexao.atomic import atomic_file
from flexao.errors import FlexaoError

_FORMAT = "1"


@dataclass
class Position:
    """No random state is kept: every step seeds itself from its own number."""

    epoch: int = 0
    step: int = 0
    """Within the epoch."""
    best_score: float = -1
    best_epoch: int = -1
    scaler: dict[str, Any] = field(default_factory=dict)


def snapshot(network: nn.Module) -> dict[str, Tensor]:
    return {name: value.to("cpu", copy=True) for name, value in network.state_dict().items()}


@dataclass
class TrainingState:
    network: nn.Module
    optimiser: torch.optim.Optimizer
    recipe: str
    """A hash of the data and settings: only the same run may be resumed."""
    position: Position = field(default_factory=Position)
    best: dict[str, Tensor] = field(default_factory=dict)

    def save(self, path: Path) -> None:
        groups = {"network": snapshot(self.network), "best": self.best}
        groups |= {str(index): own for index, own in self.optimiser.state_dict()["state"].items()}
        tensors = {
            f"{group}/{name}": value.cpu().contiguous()
            for group, members in groups.items()
            for name, value in members.items()
        }
        position = json.dumps(asdict(self.position))
        with atomic_file(path) as draft:
            save_file(
                tensors, draft, {"format": _FORMAT, "recipe": self.recipe, "position": position}
            )

    def restore(self, path: Path) -> None:
        groups: dict[str, dict[str, Tensor]] = {}
        try:
            with safe_open(path, "pt") as stored:
                metadata = stored.metadata() or {}
                for key in stored.keys():  # noqa: SIM118 (not a dict)
                    group, _, name = key.partition("/")
                    groups.setdefault(group, {})[name] = stored.get_tensor(key).clone()
        except SafetensorError as error:
            raise FlexaoError(f"damaged training state ({error})", path) from None
        if (metadata.get("format"), metadata.get("recipe")) != (_FORMAT, self.recipe):
            cause = "saved by a run with other data, settings or number of processes"
            raise FlexaoError(f"{cause}: restore those, or train without --resume", path)
        self.position = Position(**json.loads(metadata["position"]))
        self.network.load_state_dict(groups.pop("network"))
        self.best = groups.pop("best", {})
        moments = {int(index): own for index, own in groups.items()}
        self.optimiser.load_state_dict({**self.optimiser.state_dict(), "state": moments})
