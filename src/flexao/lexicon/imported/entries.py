"""What every format is read into."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from flexao.words.features import NO_FEATURES, Features


class Label(NamedTuple):
    """A reading without its lemma. A lexicon of millions of lines has a few hundred."""

    upos: str
    feats: Features = NO_FEATURES
    case: str | None = None
    degree: str | None = None
    replaces: bool = False


Entry = tuple[str, str, Sequence[Label]]
"""Form, lemma and labels."""


class Unusable(Exception):
    """A line that gives no reading. Lines are counted by `reason`, so it quotes none of them."""

    def __init__(self, reason: str, detail: str = "") -> None:
        super().__init__(reason)
        self.reason, self.detail = reason, detail


class LineReader(Protocol):
    name: str

    def entries(self, line: str) -> Sequence[Entry]:
        """Of a line without surrounding space; none for a comment or header. Raises Unusable."""
        ...


UNKNOWN_TAG = "unknown tag"
SEVERAL_WORDS = "several words in one form, such as a contraction or a verb with its clitic"


def single_word(form: str, lemma: str, labels: Sequence[Label]) -> list[Entry]:
    form, lemma = form.strip(), lemma.strip()
    if not form or not lemma:
        raise Unusable("no form, or no lemma")
    if " " in form:
        raise Unusable(SEVERAL_WORDS)
    return [(form, lemma, labels)]
