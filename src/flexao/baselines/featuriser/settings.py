"""The `[model]` table of a featuriser config."""

from dataclasses import dataclass, field
from typing import Literal

from flexao.baselines.hmm import HmmSettings


@dataclass(frozen=True)
class FeaturiserSettings:
    exceptions_from: tuple[Literal["dictionary", "corpus"], ...] = ("dictionary", "corpus")
    """Where to look for words that break their ending's rule. The paper used a dictionary."""
    propagation: Literal["none", "forward", "both"] = "both"
    """The paper's is `forward`; `both` also passes a noun's features to adjectives before it."""
    endings: str | None = None
    """A file to use in place of `data/endings.tsv`; likewise the next two."""
    exceptions: str | None = None
    patterns: str | None = None
    hmm: HmmSettings = field(default_factory=HmmSettings)
