"""Going on from earlier work: a run's own saved state, or another run's weights."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import torch
from safetensors import SafetensorError, safe_open
from safetensors.torch import load_file, save_file
from torch import Tensor, nn

from flexao.atomic import atomic_file
from flexao.errors import FlexaoError
from flexao.neural.model.tagger import Network, current_names
from flexao.neural.runtime.pack import Pack
from flexao.neural.runtime.torch import read_weights
from flexao.neural.vocabulary import Vocabulary
from flexao.systems.checkpoint import workspace_of
from flexao.systems.manifest import read_manifest, verify

STATE_FILE = "state.safetensors"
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
    objective: nn.Module
    """The network, and the weights that only its training has."""
    optimiser: torch.optim.Optimizer
    recipe: str
    """A hash of the data and settings: only the same run may be resumed."""
    position: Position = field(default_factory=Position)
    best: dict[str, Tensor] = field(default_factory=dict)

    def save(self, path: Path) -> None:
        groups = {"objective": snapshot(self.objective), "best": self.best}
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
        self.objective.load_state_dict(groups.pop("objective"))
        self.best = groups.pop("best", {})
        moments = {int(index): own for index, own in groups.items()}
        self.optimiser.load_state_dict({**self.optimiser.state_dict(), "state": moments})


def float_weights(checkpoint: Path) -> dict[str, Tensor]:
    """An int8 checkpoint's are in the state that its training left beside it."""
    if Pack.load(checkpoint).backend == "torch":
        return read_weights(checkpoint)
    path = workspace_of(checkpoint) / STATE_FILE
    if not path.exists():
        raise FlexaoError(f"an int8 model's float weights are in {path}, which is gone", checkpoint)
    stored = load_file(path)
    return current_names(
        {k.removeprefix("best/"): stored[k] for k in stored if k.startswith("best/")}
    )


def _narrowed(weights: dict[str, Tensor], width: int) -> dict[str, Tensor]:
    """Keep the channels that the convolutions and the heads read with the largest weights."""
    old = weights["heads.weight"].shape[1]
    if old <= width:
        return weights
    readers = [name for name in weights if name.endswith(("heads.weight", "linear.weight"))]
    uses = [weights[name].view(-1, old).square().sum(dim=0) for name in readers]
    kept = torch.stack([use / use.mean() for use in uses]).sum(dim=0).topk(width).indices.sort()[0]

    def cut(name: str, given: Tensor) -> Tensor:
        if name.startswith("encoder.layers."):  # Its values, then its gates.
            given = given.unflatten(0, (2, old))[:, kept].flatten(0, 1)
        if name in readers or name == "embed.weight":
            given = given.unflatten(1, (-1, old))[:, :, kept].flatten(1)
        return given

    return {name: cut(name, given) for name, given in weights.items()}


@torch.no_grad()
def start_from(checkpoint: Path, network: Network, vocabulary: Vocabulary) -> None:
    """Take another model's weights. Features, outputs and priors are matched by name.

    This network may be narrower, and may have fewer convolutions.
    """
    manifest = read_manifest(checkpoint)
    verify(checkpoint, manifest)
    if manifest.system != "neural":
        raise FlexaoError(f"start_from needs a neural model, not {manifest.system!r}", checkpoint)
    theirs, weights = Pack.load(checkpoint).vocabulary, float_weights(checkpoint)
    if network.encoder.transformer is None:
        weights = _narrowed(weights, network.embed.embedding_dim)
    rows = {"embed": "features", "heads": "outputs", "priors": "priors"}
    for name, own in network.state_dict().items():
        given, kind = weights.get(name), rows.get(name.partition(".")[0])
        if name.startswith("crf.") or given is None:
            continue
        if own.shape[bool(kind) :] != given.shape[bool(kind) :]:
            raise FlexaoError(
                f"start_from needs a network of the same size, or a wider one: see {name}",
                checkpoint,
            )
        if kind is None:
            own.copy_(given)
            continue
        places = {each: row for row, each in enumerate(getattr(theirs, kind))}
        found = torch.tensor([places.get(each, -1) for each in getattr(vocabulary, kind)])
        own.zero_()[found >= 0] = given[found[found >= 0]]
