"""The `[model]` table of a VLMC config."""

import math
from dataclasses import dataclass, field
from typing import Literal

from flexao.baselines.hmm import HmmSettings


@dataclass(frozen=True)
class CcmSettings:
    longest: int = 20
    """Constituents are induced from the sentences of at most this many words, less punctuation."""
    iterations: int = 20

    def __post_init__(self) -> None:
        if not 2 <= self.longest <= 100:
            raise ValueError("longest must be between 2 and 100")
        if self.iterations < 1:
            raise ValueError("iterations must be 1 or more")


@dataclass(frozen=True)
class VlmcSettings:
    method: Literal["counts", "chunks", "spans", "perceptron", "guided"] = "counts"
    """`counts`: relative frequencies. `chunks`: the same, with phrases in the contexts.
    `spans`: the same, with constituents that CCM induces.
    `perceptron`: learnt weights on the context tree. `guided`: easiest word first."""
    tags: Literal["category", "full"] = "category"
    """Category and subcategory, or with the inflection too."""
    order: int = 5
    """The longest context."""
    cut: float = 50.0
    """K: a leaf that gains less than this over its parent is pruned."""
    smoothing: float = 4.0
    """The weight of the next shorter context, for each distinct tag seen in a context."""
    right_context: tuple[str, ...] = ()
    """Words that also see the tags of the unambiguous words after them; `*` is every word."""
    right_cut: float = 3.0
    beam: int = 12
    """States kept at each word, or hypotheses for each span in guided learning; 0 keeps all."""
    floor: float = 1e-4
    """A tag this much less likely than the word's best, out of context, does not compete."""
    epochs: int = 4
    hmm: HmmSettings = field(default_factory=HmmSettings)
    span_words: tuple[str, ...] = ("que",)
    """With `spans`, the words whose contexts hold constituents; `*` is every word."""
    span_symbol: Literal["bare", "last"] = "bare"
    """All constituents are one symbol, as in the paper, or each keeps the tag of its last word."""
    ccm: CcmSettings = field(default_factory=CcmSettings)

    def __post_init__(self) -> None:
        for name in ("cut", "right_cut", "beam"):
            if not 0 <= getattr(self, name) < math.inf:
                raise ValueError(f"{name} must be 0 or more")
        if not 1 <= self.order <= 20:
            raise ValueError("order must be between 1 and 20")
        if not 1e-6 <= self.smoothing <= 1e6:
            raise ValueError("smoothing must be between 1e-6 and 1e6")
        if not 0 <= self.floor <= 1:
            raise ValueError("floor must be between 0 and 1")
        if self.epochs < 1:
            raise ValueError("epochs must be 1 or more")
        if self.right_context and self.method not in ("counts", "chunks"):
            raise ValueError("right_context needs the method counts or chunks")
