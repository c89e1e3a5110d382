"""Kepler & Finger's variable-length Markov tagger, and their extensions of it."""

from flexao.baselines.vlmc.settings import VlmcSettings
from flexao.baselines.vlmc.system import Vlmc

__all__ = ["Vlmc", "VlmcSettings"]
