"""A training config: the keys that all systems share, and `[model]` for the system's own."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from flexao.errors import FlexaoError
from flexao.settings import fill, read_toml
from flexao.systems.registry import settings_class


@dataclass(frozen=True, kw_only=True)
class _Mixed:
    share: float = 1
    """The part of it that each epoch takes; above 1, it is read again."""
    weight: float = 1
    """Of each of its words in the loss."""

    def __post_init__(self) -> None:
        if not (self.share >= 0 and self.weight >= 0):
            raise ValueError("share and weight must be at least 0")


@dataclass(frozen=True)
class CorpusConfig(_Mixed):
    """A corpus in other conventions than the training corpus's."""

    file: str
    mapping: str
    """A shipped mapping's name, or a file."""
    format: str = "auto"
    encoding: str | None = None
    columns: tuple[str, ...] = ()


@dataclass(frozen=True)
class CorrectionsConfig(_Mixed):
    """Edited `flexao doubts` sheets, and the texts that they are about. Folders too."""

    sheets: tuple[str, ...]
    texts: tuple[str, ...] = ()
    input: Literal["text", "lines", "words", "conllu"] | None = None


@dataclass(frozen=True)
class DataConfig:
    train: str = "data:bosque/pt_bosque-ud-train.conllu"
    dev: str | None = "data:bosque/pt_bosque-ud-dev.conllu"
    """Empty for none."""
    format: str = "auto"
    encoding: str | None = None
    columns: tuple[str, ...] = ()
    """For vertical files and Hugging Face datasets: which column holds what."""
    mapping: str | None = None
    """Rules that correct the training corpus's slips."""
    corpora: tuple[CorpusConfig, ...] = ()
    corrections: tuple[CorrectionsConfig, ...] = ()
    exclude: tuple[str, ...] = ()
    """Sentences of `corpora` and `corrections` that overlap these corpora or texts are left out."""
    genres: str | None = None
    """Genre labels, which join `dev` in choosing the epoch and the temperature."""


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
    if (config.data.corpora or config.data.corrections) and config.system != "neural":
        cause = "only the neural system learns from data.corpora and data.corrections"
        raise FlexaoError(cause, path)
    return config
