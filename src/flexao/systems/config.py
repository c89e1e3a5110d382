"""A training config: the keys that all systems share, and `[model]` for the system's own."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from flexao.errors import FlexaoError
from flexao.settings import fill, read_toml
from flexao.systems.registry import settings_class


@dataclass(frozen=True)
class DataConfig:
    train: str = "data:bosque/pt_bosque-ud-train.conllu"
    dev: str | None = "data:bosque/pt_bosque-ud-dev.conllu"
    """Empty for none."""
    format: str = "auto"
    encoding: str | None = None
    columns: tuple[str, ...] = ()
    """For vertical files and Hugging Face datasets: which column holds what."""


@dataclass(frozen=True)
class RulesConfig:
    scenario: str = "none"
    """`none`, `no-verbs` or `all`."""
    file: str | None = None
    """The starter set when absent."""


@dataclass(frozen=True)
class Config:
    system: str
    seed: int = 0
    out: str | None = None
    data: DataConfig = field(default_factory=DataConfig)
    rules: RulesConfig = field(default_factory=RulesConfig)
    model: dict[str, Any] = field(default_factory=dict)

    def settings(self, source: Path | str = "config") -> Any:
        try:
            kind = settings_class(self.system)
        except FlexaoError as error:
            raise FlexaoError(str(error), source) from None
        return fill(kind, self.model, source, "model.")


def read_config(path: Path) -> Config:
    config = fill(Config, read_toml(path), path)
    config.settings(path)
    return config
