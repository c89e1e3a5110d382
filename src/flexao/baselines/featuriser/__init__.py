"""Branco & Silva's nominal featuriser: gender, number and degree by rule."""

from flexao.baselines.featuriser.system import Featuriser, FeaturiserSettings

__all__ = ["Featuriser", "FeaturiserSettings"]
