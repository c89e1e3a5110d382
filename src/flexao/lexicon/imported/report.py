"""What was read from a lexicon, and what was skipped."""

from dataclasses import dataclass, field

_EXAMPLE_LENGTH = 80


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
