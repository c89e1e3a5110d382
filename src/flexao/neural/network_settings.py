"""The `[model.network]` table of a neural config: all that tagging needs of it."""

from dataclasses import dataclass
from typing import Literal


def at_least(minimum: float, settings: object, *names: str) -> None:
    for name in names:
        if not getattr(settings, name) >= minimum:
            raise ValueError(f"{name} must be at least {minimum}")


def probability(settings: object, *names: str) -> None:
    for name in names:
        if not 0 <= getattr(settings, name) < 1:
            raise ValueError(f"{name} must be from 0 up to, and not including, 1")


@dataclass(frozen=True)
class TransformerSettings:
    name: str
    """A Hugging Face model: a hub name or a folder."""
    pooling: Literal["mean", "first", "last"] = "mean"
    """Which of a word's subwords stand for it."""
    window: int = 512
    """Subwords read at once, if the model's own limit is not lower."""
    layers: int | None = None
    """Keep only so many of its layers, counted from the input."""
    attach_punctuation: bool = False
    """Drop the subword that is only the space before a mark, as running text does. It is faster."""
    freeze_embeddings: bool = False
    attention_dropout: float | None = None
    """The model's own when absent."""

    def __post_init__(self) -> None:
        at_least(8, self, "window")
        if self.layers is not None:
            at_least(1, self, "layers")


@dataclass(frozen=True)
class NetworkSettings:
    width: int = 192
    dilations: tuple[int, ...] = (1, 2, 4, 1)
    """One gated convolution for each: it reads a word and the two that far to either side."""
    heads: Literal["factorised", "joint"] = "factorised"
    """`joint` is one softmax over whole tags."""
    mask: bool = True
    """Off, every tag seen in training competes for every word."""
    lexicon_input: bool = True
    """Whether the encoder is told each word's admissible tags."""
    crf: bool = False
    """A CRF over categories."""
    dropout: float = 0.2
    max_features: int = 45_000
    """Rows of the embedding table: the commonest forms, affixes and lexicon tags."""
    transformer: TransformerSettings | None = None

    def __post_init__(self) -> None:
        at_least(8, self, "width", "max_features")
        probability(self, "dropout")
        if any(dilation < 1 for dilation in self.dilations):
            raise ValueError("dilations must be at least 1")
