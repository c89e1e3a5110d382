"""What every format is read into, and the report of what could not be."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from flexao.words.features import NO_FEATURES, Features

_EXAMPLE_LENGTH = 80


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


@dataclass
class Report:
    source: str
    formats: list[str] = field(default_factory=list)
    used: int = 0
    """Lines that gave readings."""
    reasons: dict[str, int] = field(default_factory=dict)
    """How many lines were skipped, by reason."""
    examples: dict[str, str] = field(default_factory=dict)
    """The first of them, by reason."""

    @property
    def skipped(self) -> int:
        return sum(self.reasons.values())

    def skip(self, reason: str, place: str, text: str) -> None:
        self.reasons[reason] = self.reasons.get(reason, 0) + 1
        if reason not in self.examples:
            self.examples[reason] = f"{place}: {text[:_EXAMPLE_LENGTH]!r}" if text else place

    def explanations(self) -> list[str]:
        return [
            f"{count:,} × {reason} (first at {self.examples[reason]})"
            for reason, count in sorted(self.reasons.items(), key=lambda item: -item[1])
        ]

    def __str__(self) -> str:
        summary = (
            f"{self.source} ({', '.join(self.formats) or 'empty'}): "
            f"lines used: {self.used:,}, skipped: {self.skipped:,}"
        )
        return "\n  ".join([summary, *self.explanations()])
