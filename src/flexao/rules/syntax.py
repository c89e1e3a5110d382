"""What a rule is made of."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from flexao.words import Reading

ABSENT = "_"
WORD_FIELDS = ("form", "ending", "capital")
READING_FIELDS = ("lemma", "upos", "case", "degree", "source")


@dataclass(frozen=True)
class Test:
    field: str
    """One of `WORD_FIELDS` or `READING_FIELDS`, or else the name of a feature."""
    values: frozenset[str]
    negated: bool

    def passes(self, form: str, reading: Reading) -> bool:
        if self.field == "form":
            found = form.lower() in self.values
        elif self.field == "ending":
            found = form.lower().endswith(tuple(self.values))
        elif self.field == "capital":
            found = ("yes" if form[:1].isupper() else "no") in self.values
        elif self.field in READING_FIELDS:
            found = (getattr(reading, self.field) or ABSENT) in self.values
        else:
            found = reading.feats.get(self.field, ABSENT) in self.values
        return found != self.negated


@dataclass(frozen=True)
class Description:
    """Of a reading: all the tests of any one alternative pass."""

    alternatives: tuple[tuple[Test, ...], ...]

    def fits(self, form: str, reading: Reading) -> bool:
        return any(all(test.passes(form, reading) for test in tests) for tests in self.alternatives)


Quantifier = Literal["all", "some", "no"]


@dataclass(frozen=True, eq=False)
class PatternWord:
    """One word of a rule's pattern."""

    conditions: tuple[tuple[Quantifier, Description], ...] = ()
    optional: bool = False
    edge: bool = False
    """Stands for the start or end of the sentence, not for a word."""

    def matches(self, form: str, readings: Sequence[Reading]) -> bool:
        for quantifier, description in self.conditions:
            fits = (description.fits(form, reading) for reading in readings)
            if not (all(fits) if quantifier == "all" else any(fits) == (quantifier == "some")):
                return False
        return True


@dataclass(frozen=True)
class ContextRule:
    name: str
    on_verbs: bool
    before: tuple[PatternWord, ...]
    """Nearest to the target first."""
    target: PatternWord
    after: tuple[PatternWord, ...]
    keeps: bool
    """Whether the readings that fit `selection` are the ones kept, or the ones removed."""
    selection: Description

    def survivors(self, form: str, readings: Sequence[Reading]) -> tuple[Reading, ...]:
        return tuple(r for r in readings if self.selection.fits(form, r) == self.keeps)
