"""The `[model]` table of an HMM config, and `[model.hmm]` of the methods built on it."""

import math
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class HmmSettings:
    passes: Literal["category", "chain", "joint"] = "chain"
    """`category`: inflection is left to word counts. `chain`: category, then inflection given the
    category. `joint`: both in one pass."""
    inflect: Literal["all", "verbs"] = "all"
    """Whose inflection the states hold. With `verbs`, as in Branco & Nunes, other words share one
    null state in the chain's second pass, and have their category alone in the joint pass."""
    capitals: bool = True
    """Capitalised words have states of their own, as in TnT."""
    beam: float = 1000.0
    """Drop paths this many times less likely than the best; 0 keeps them all."""
    rare: int = 10
    """Words seen at most this often teach the suffix model."""
    suffix_length: int = 4
    suffix_smoothing: float = 1.0
    """The weight of the next shorter suffix; 0 estimates it as TnT does."""
    suffix_floor: float = 0.0005
    """Added to a suffix's probabilities, so that any admissible tag can win."""
    unseen_weight: float = 1.5
    """How many occurrences of a word the suffix model is worth."""
    open_weight: float = 0.2
    """Scales a reading that the lexicon admits without evidence."""

    def __post_init__(self) -> None:
        for name in ("rare", "suffix_length", "suffix_smoothing"):
            if not 0 <= getattr(self, name) < math.inf:
                raise ValueError(f"{name} must be 0 or more")
        for name in ("suffix_floor", "unseen_weight", "open_weight"):
            if not 1e-9 <= getattr(self, name) <= 1e9:
                raise ValueError(f"{name} must be between 1e-9 and 1e9")
        if not (self.beam == 0 or self.beam >= 1):
            raise ValueError("beam must be 0, or 1 or more")
