"""Every reading that a word can have, out of context."""

from flexao.lexicon.lexicon import Lexicon
from flexao.lexicon.public import analyse, conjugate
from flexao.lexicon.tables import fingerprint

__all__ = ["Lexicon", "analyse", "conjugate", "fingerprint"]
