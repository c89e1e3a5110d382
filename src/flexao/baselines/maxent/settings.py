"""The `[model]` table of a MARv4 config."""

import math
from dataclasses import dataclass, field
from typing import Literal

from flexao.baselines.hmm import HmmSettings
from flexao.baselines.maxent.features import GROUPS


@dataclass(frozen=True)
class MaxentSettings:
    staging: str = "mtn_p"
    """The models of verb inflection, in order and joined by `_`: each decides some of mood, tense,
    person and number."""
    lemma: Literal["first", "last"] = "last"
    """Whether a verb's lemma is decided before its inflection or after."""
    classifier: Literal["maxent", "naive-bayes"] = "maxent"
    """For verb inflection; lemma and case are always maximum entropy."""
    rivals: Literal["admissible", "all"] = "admissible"
    """The classes that maximum entropy learns to tell a verb's inflection from. The paper trains
    against `all`. Only admissible classes compete in tagging, either way."""
    features: tuple[str, ...] = tuple(GROUPS)
    select: bool = False
    """Drop each group of features in turn, for good if that helps on held-out text."""
    variance: float = 1.0
    """Of the Gaussian prior on the weights: scikit-learn's C."""
    lemma_examples: int = 3
    """A form with several lemmas gets a model if it was seen at least this often."""
    hmm: HmmSettings = field(default_factory=HmmSettings)

    def __post_init__(self) -> None:
        if sorted(self.staging.replace("_", "")) != sorted("mtpn") or "" in self.staging.split("_"):
            raise ValueError(
                f"staging must hold m, t, p and n once each, as in mtn_p, not {self.staging!r}"
            )
        for name in self.features:
            if name not in GROUPS:
                raise ValueError(f"features has no group {name!r}; known: {', '.join(GROUPS)}")
        if not 0 < self.variance < math.inf:
            raise ValueError("variance must be above 0")
        if self.lemma_examples < 1:
            raise ValueError("lemma_examples must be 1 or more")
