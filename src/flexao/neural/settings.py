"""The `[model]` table of a neural config."""

from dataclasses import dataclass, field
from typing import Literal

from flexao.neural.network_settings import NetworkSettings, at_least, probability


@dataclass(frozen=True)
class TrainingSettings:
    epochs: int = 20
    patience: int = 5
    """Stop after this many epochs without a better dev score."""
    batch_words: int = 800
    """For each process."""
    accumulate: int = 1
    """Batches whose gradients are summed before a step."""
    learning_rate: float = 2e-3
    embedding_rate: float = 4e-3
    transformer_rate: float = 5e-5
    warmup: float = 0.05
    """The share of steps over which the rates rise; they then fall linearly to zero."""
    weight_decay: float = 0.01
    form_dropout: float = 0.2
    """How often a word's own form and lemma are hidden, so that it is judged by the rest."""
    feature_dropout: float = 0.1
    folds: int = 8
    """Each fold is looked up in a lexicon learnt from the others, to meet unknown words."""
    gold_share: float = 1
    """The part of the training corpus that each epoch takes; above 1, it is read again."""
    syntax_weight: float = 0
    """Of a second loss, on the training corpus's trees. It readies the encoder for a parser."""
    start_from: str | None = None
    """A checkpoint, no smaller, to take the first weights from. An int8 one needs its .work."""
    cache: str | None = None
    """A folder of prepared examples that several runs share. By default each has its own."""
    device: Literal["auto", "cpu", "cuda"] = "auto"
    precision: Literal["auto", "float32", "bfloat16", "float16"] = "auto"
    """`auto` mixes in 16 bits where the hardware has them."""
    save_every_seconds: float = 300
    """Resumable state is also saved after every epoch."""

    def __post_init__(self) -> None:
        at_least(1, self, "epochs", "patience", "batch_words", "accumulate")
        at_least(2, self, "folds")
        at_least(0.01, self, "gold_share")
        at_least(0, self, "syntax_weight")
        at_least(0, self, "learning_rate", "embedding_rate", "transformer_rate", "weight_decay")
        probability(self, "warmup", "form_dropout", "feature_dropout")


@dataclass(frozen=True)
class AugmentSettings:
    amount: float = 0
    """Sentences to make by re-inflection and noise, for each training sentence."""
    share: float = 0.5
    """The part of them that each epoch takes."""

    def __post_init__(self) -> None:
        at_least(0, self, "amount", "share")


@dataclass(frozen=True)
class DistilledSettings:
    file: str
    """Written by `flexao distil`."""
    share: float = 1
    """The part of it that each epoch takes."""

    def __post_init__(self) -> None:
        at_least(0, self, "share")


@dataclass(frozen=True)
class ExportSettings:
    int8: bool = True
    """Save a network without a transformer for onnxruntime. Off, it is saved for torch."""
    int8_transformer: bool = False
    """The same for a network with a transformer, which then tags without torch, on a CPU."""
    subwords: int = 0
    """With `int8_transformer`, keep only so many: those commonest in Portuguese. 0 keeps all."""
    precomputed_forms: int = 0
    """Store the readings of this many of the language's commonest forms, to tag faster."""

    def __post_init__(self) -> None:
        at_least(0, self, "precomputed_forms", "subwords")


@dataclass(frozen=True)
class NeuralSettings:
    network: NetworkSettings = field(default_factory=NetworkSettings)
    training: TrainingSettings = field(default_factory=TrainingSettings)
    augment: AugmentSettings = field(default_factory=AugmentSettings)
    distilled: tuple[DistilledSettings, ...] = ()
    export: ExportSettings = field(default_factory=ExportSettings)
