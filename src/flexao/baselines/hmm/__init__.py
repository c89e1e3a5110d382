"""The trigram hidden Markov tagger, which also completes the other classical methods."""

from flexao.baselines.hmm.settings import HmmSettings
from flexao.baselines.hmm.system import Hmm

__all__ = ["Hmm", "HmmSettings"]
