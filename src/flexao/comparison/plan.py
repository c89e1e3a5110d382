"""A comparison's config: the data, and the systems to compare."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from flexao.errors import FlexaoError
from flexao.evaluation.gold_corpus import CorpusReader
from flexao.locations import find_config
from flexao.settings import fill, read_toml
from flexao.systems.checkpoint import find_checkpoint
from flexao.systems.config import Config
from flexao.systems.manifest import read_manifest

_SOURCES = ("config", "system", "model", "predicted")


@dataclass(frozen=True)
class Data(CorpusReader):
    train: str | None = None
    """With `folds`, the corpus that is cross-validated."""
    dev: str | None = None
    """For systems that stop early or tune themselves; never scored."""
    test: str | None = None


@dataclass(frozen=True)
class SystemSpec:
    name: str
    config: str | None = None
    """A training config, by path or shipped name. Its `[data]` gives way to the comparison's."""
    system: str | None = None
    """A system to train with its default settings."""
    set: dict[str, Any] = field(default_factory=dict)
    """Changes to `config` or `system`, under the keys of a training config."""
    model: str | None = None
    predicted: str | None = None
    predicted_keep_upos: str | None = None
    """The same tagger's output when it was given the gold categories."""
    words_per_second: float | None = None
    """The speed of the tagger that wrote `predicted`."""
    note: str = ""

    def __post_init__(self) -> None:
        if sum(bool(getattr(self, source)) for source in _SOURCES) != 1:
            raise ValueError(f"{self.name}: give exactly one of {', '.join(_SOURCES)}")
        if self.set and not self.trains:
            raise ValueError(f"{self.name}: 'set' goes with 'config' or 'system'")
        if not self.predicted and (self.predicted_keep_upos or self.words_per_second is not None):
            raise ValueError(
                f"{self.name}: 'predicted_keep_upos' and 'words_per_second' go with 'predicted'"
            )
        if self.words_per_second is not None and not 0 < self.words_per_second < float("inf"):
            raise ValueError(f"{self.name}: 'words_per_second' must be above 0")

    @property
    def trains(self) -> bool:
        return bool(self.config or self.system)


@dataclass(frozen=True)
class Plan:
    systems: tuple[SystemSpec, ...]
    title: str = "Comparison of taggers"
    data: Data = field(default_factory=Data)
    folds: int = 0
    """0 for the fixed split."""
    reference: str | None = None
    """The system that the others are tested against; the first when absent."""
    samples: int = 1000
    seed: int = 0
    """Of the folds and the bootstrap. Each system trains with its own config's."""
    out: str | None = None

    def __post_init__(self) -> None:
        names = [spec.name for spec in self.systems]
        if not names:
            raise ValueError("there are no [[systems]] to compare")
        if repeated := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"two systems are named {repeated[0]!r}")
        if self.reference is not None and self.reference not in names:
            raise ValueError(f"the reference, {self.reference!r}, is not among the systems")
        if self.folds < 0 or self.folds == 1:
            raise ValueError("'folds' must be at least 2, or 0 for the fixed split")
        if self.samples < 1 or self.seed < 0:
            raise ValueError("'samples' must be at least 1, and 'seed' at least 0")

    def with_corpora(self, train: str | None, dev: str | None, test: str | None) -> "Plan":
        """Another training corpus does not inherit the config's dev, which belongs with its own."""
        data = replace(self.data, train=train, dev=None) if train else self.data
        return replace(
            self, data=replace(data, dev=data.dev if dev is None else dev, test=test or data.test)
        )

    def only(self, names: Sequence[str]) -> "Plan":
        known = [spec.name for spec in self.systems]
        if unknown := [name for name in names if name not in known]:
            raise ValueError(f"no system is named {unknown[0]!r} (known: {', '.join(known)})")
        kept = tuple(spec for spec in self.systems if spec.name in names)
        reference = self.reference if self.reference in names else None
        return replace(self, systems=kept, reference=reference)

    def require_data(self) -> None:
        if not self.data.train and (self.folds or any(spec.trains for spec in self.systems)):
            raise ValueError("training and cross-validation need 'data.train', or --train")
        if not self.data.test and not self.folds:
            raise ValueError("the fixed split needs 'data.test', or --test; or else set 'folds'")


def _anchored(holder: Any, folder: Path, *keys: str) -> Any:
    """Paths are looked for beside the comparison's config, then from the working directory."""
    changes = {}
    for key in keys:
        if name := getattr(holder, key):
            path = Path(name).expanduser()
            if (folder / path).exists():
                changes[key] = str(folder / path)
    return replace(holder, **changes)


def read_plan(path: Path) -> Plan:
    plan = fill(Plan, read_toml(path), path)
    paths = ("config", "model", "predicted", "predicted_keep_upos")
    return replace(
        plan,
        data=_anchored(plan.data, path.parent, "train", "dev", "test"),
        systems=tuple(_anchored(spec, path.parent, *paths) for spec in plan.systems),
    )


def _merged(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        nested = isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = _merged(base[key], value) if nested else value
    return merged


def training_config(spec: SystemSpec) -> Config:
    source = f"system {spec.name!r}"
    if "data" in spec.set:
        raise FlexaoError("'set' cannot change the data, which all systems share", source)
    base = read_toml(find_config(spec.config)) if spec.config else {"system": spec.system}
    config = fill(Config, _merged(base, spec.set), source)
    config.settings(source)
    return config


def check_spec(spec: SystemSpec) -> None:
    """Find a mistake in the last system before the first has spent an hour training."""
    if spec.trains:
        rules = training_config(spec).rules
        if rules.scenario != "none":
            from flexao.rules import load_rules

            load_rules(Path(rules.file) if rules.file else None, rules.scenario)
    elif spec.model:
        read_manifest(find_checkpoint(spec.model))
