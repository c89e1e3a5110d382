"""Pinto's (2016) MARv4 chain: an HMM for categories, then classifiers for verbs and pronouns."""

from flexao.baselines.maxent.settings import MaxentSettings
from flexao.baselines.maxent.system import Maxent

__all__ = ["Maxent", "MaxentSettings"]
