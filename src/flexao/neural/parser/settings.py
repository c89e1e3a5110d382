"""A parser's config."""

from dataclasses import dataclass, field
from typing import Literal

from flexao.neural.network_settings import at_least, probability


@dataclass(frozen=True)
class TreebankSettings:
    file: str
    share: float = 1
    """The part of it that each epoch takes; above 1, it is read again."""
    own_conventions: bool = False
    """The parser is told when it reads this one, and so learns from it without imitating it."""

    def __post_init__(self) -> None:
        at_least(0.001, self, "share")


@dataclass(frozen=True)
class DataSettings:
    train: str = "data:bosque/pt_bosque-ud-train.conllu"
    """Its relations are the parser's."""
    dev: str | None = "data:bosque/pt_bosque-ud-dev.conllu"
    """Chooses the epoch. Empty for none."""
    treebanks: tuple[TreebankSettings, ...] = ()
    """More trees to learn from: people's, or those of `flexao distil --parse`."""
    exclude: tuple[str, ...] = ()
    """Sentences of `treebanks` that overlap these corpora or texts are left out."""


@dataclass(frozen=True)
class NetworkSettings:
    hidden: int = 128
    """Of each direction of each LSTM layer."""
    layers: int = 2
    embedding: int = 64
    """The width of the embedding of lemmas and tags."""
    max_features: int = 10_000
    """Its rows."""
    dropout: float = 0.25
    state_dropout: float = 0.25
    """The encoder knows its own training corpus too well, so its states and tags are blurred."""
    lemma_dropout: float = 0.25
    tag_dropout: float = 0.25

    def __post_init__(self) -> None:
        at_least(4, self, "hidden", "embedding", "max_features")
        at_least(1, self, "layers")
        probability(self, "dropout", "state_dropout", "lemma_dropout", "tag_dropout")


@dataclass(frozen=True)
class TrainingSettings:
    epochs: int = 30
    gold_share: float = 1
    """The part of `data.train` that each epoch takes."""
    batch_words: int = 1000
    learning_rate: float = 3e-3
    warmup: float = 0.05
    """The share of steps over which the rate rises; it then falls linearly to zero."""
    weight_decay: float = 0.05
    device: Literal["auto", "cpu", "cuda"] = "auto"

    def __post_init__(self) -> None:
        at_least(1, self, "epochs", "batch_words")
        at_least(0.01, self, "gold_share")
        at_least(0, self, "learning_rate", "weight_decay")
        probability(self, "warmup")


@dataclass(frozen=True)
class ParserSettings:
    seed: int = 0
    data: DataSettings = field(default_factory=DataSettings)
    network: NetworkSettings = field(default_factory=NetworkSettings)
    training: TrainingSettings = field(default_factory=TrainingSettings)
