"""Branco & Silva's nominal featuriser: gender, number and degree by rule."""

from flexao.baselines.featuriser.settings import FeaturiserSettings
from flexao.baselines.featuriser.system import Featuriser

__all__ = ["Featuriser", "FeaturiserSettings"]
